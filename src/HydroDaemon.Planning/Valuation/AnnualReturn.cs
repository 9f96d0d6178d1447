using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Where a year's return comes from.</summary>
/// <param name="Expenses">Power bought, charges, fuel and running costs.</param>
internal sealed record Breakdown(double Spot, double Reserve, double Support, double Expenses);

/// <summary>What a strategy earns in a year, before the yearly cost.</summary>
/// <param name="Error">Half the 95 % interval of the mean.</param>
/// <param name="FullLoadHours">By machine.</param>
internal sealed record AnnualReturn(
    string Strategy,
    double Mean,
    double Error,
    double P10,
    double P50,
    double P90,
    double[] Percentiles,
    IReadOnlyDictionary<string, double> FullLoadHours
)
{
    public Breakdown? Breakdown { get; init; }

    /// <summary>Over the usual lifetime.</summary>
    public double? Irr { get; init; }

    public static AnnualReturn FromPaths(
        string strategy,
        IReadOnlyList<double> byPath,
        IEnumerable<KeyValuePair<string, double>> fullLoadHours
    )
    {
        var all = new Distribution(byPath, byPath.Select(_ => 1.0 / byPath.Count));
        return new AnnualReturn(
            strategy,
            all.Mean,
            1.96 * all.StandardDeviation / Math.Sqrt(Math.Max(1, byPath.Count - 1)),
            all.Quantile(0.1),
            all.Quantile(0.5),
            all.Quantile(0.9),
            all.Percentiles(Math.Min(50, byPath.Count)),
            fullLoadHours.DistinctBy(machine => machine.Key).ToDictionary()
        );
    }
}

/// <summary>The return of a strategy on each path.</summary>
internal sealed record Earnings(AnnualReturn Figures, double[] ByPath);
