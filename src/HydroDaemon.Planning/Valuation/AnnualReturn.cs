using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Says where the mean annual return comes from. The parts are those of <see cref="CashFlows"/>.</summary>
internal sealed record Breakdown(double Spot, double Reserve, double Support, double Expenses);

/// <summary>A machine's mean annual energy, and the capacity against which it is measured.</summary>
internal readonly record struct MachineEnergy(string Name, double? CapacityMw, double Mwh)
{
    public double FullLoadHours => CapacityMw > 0 ? Mwh / CapacityMw.Value : 0;
}

/// <summary>The annual return of a strategy on each path, with the figures that sum those up.</summary>
internal sealed record Earnings(AnnualReturn Figures, double[] ByPath);

/// <summary>The distribution of what a strategy earns in a year, before the yearly cost of keeping the plant.</summary>
/// <param name="Strategy">The name of the strategy in reports.</param>
/// <param name="Error">Half the width of the 95 % confidence interval of the mean.</param>
/// <param name="Percentiles">Evenly spaced quantiles of the return, from which its distribution can be drawn.</param>
/// <param name="FullLoadHours">By name of a machine, its mean annual energy divided by its capacity.</param>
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
    // 95 % of a normal distribution lie within so many standard deviations of its mean.
    private const double NormalQuantile95 = 1.96;

    // So many points draw a smooth enough curve, and keep the report small.
    private const int MaxPercentiles = 50;

    /// <summary>The parts of the mean, or null if the planner valued the plant.</summary>
    public Breakdown? Breakdown { get; init; }

    /// <summary>The investment's internal rate of return with this strategy, over the default lifetime.</summary>
    public double? Irr { get; init; }

    /// <summary>Sums up the annual returns of equally likely paths.</summary>
    /// <param name="machines">The machines to report. Of those that share a name, the first is taken.</param>
    public static AnnualReturn FromPaths(
        string strategy,
        IReadOnlyList<double> byPath,
        IEnumerable<MachineEnergy> machines
    )
    {
        var returns = new Distribution(byPath, byPath.Select(_ => 1.0 / byPath.Count));

        // The standard deviation is that of the paths themselves, so n − 1 makes the error that of a sample.
        var error = NormalQuantile95 * returns.StandardDeviation / Math.Sqrt(Math.Max(1, byPath.Count - 1));
        var fullLoadHours = machines
            .DistinctBy(machine => machine.Name)
            .ToDictionary(machine => machine.Name, machine => machine.FullLoadHours);
        return new AnnualReturn(
            strategy,
            returns.Mean,
            error,
            P10: returns.Quantile(0.1),
            P50: returns.Quantile(0.5),
            P90: returns.Quantile(0.9),
            returns.Percentiles(Math.Min(MaxPercentiles, byPath.Count)),
            fullLoadHours
        );
    }
}
