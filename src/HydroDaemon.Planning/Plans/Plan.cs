namespace HydroDaemon.Planning.Plans;

/// <summary>A reservoir's level at the end of a stage, over the scenarios.</summary>
public sealed record StageTarget
{
    internal StageTarget(
        string reservoir,
        int stage,
        double mean,
        double p10,
        double p50,
        double p90,
        double waterValue
    ) => (Reservoir, Stage, Mean, P10, P50, P90, WaterValue) = (reservoir, stage, mean, p10, p50, p90, waterValue);

    public string Reservoir { get; }

    public int Stage { get; }

    public double Mean { get; }

    public double P10 { get; }

    public double P50 { get; }

    public double P90 { get; }

    /// <summary>The undiscounted value of one more unit then, at the mean level.</summary>
    public double WaterValue { get; }
}

/// <summary>The reserve held in a stage. After the next offer, it is an expectation.</summary>
public sealed record StageOffer
{
    internal StageOffer(string product, int stage, double mw) => (Product, Stage, Mw) = (product, stage, mw);

    public string Product { get; }

    public int Stage { get; }

    public double Mw { get; }
}

/// <summary>What to aim for, what water is worth and what to offer.</summary>
public sealed class Plan
{
    internal Plan() { }

    public string Case { get; internal init; } = "";

    public string Method { get; internal init; } = "";

    /// <summary><c>optimal</c> where objective and bound meet within the gap, else <c>feasible</c> or <c>time-limit</c>.</summary>
    public string Status { get; internal init; } = "";

    /// <summary>What the plan achieves, give or take <see cref="ObjectiveError"/>.</summary>
    public double Objective { get; internal init; }

    public double ObjectiveError { get; internal init; }

    /// <summary>What no plan can exceed, where the method proves it.</summary>
    public double? Bound { get; internal init; }

    public double ExpectedProfit => Profit.Mean;

    public IReadOnlyList<StageTarget> Targets { get; internal init; } = [];

    public IReadOnlyList<StageOffer> Offers { get; internal init; } = [];

    internal IReadOnlyList<WaterValueCurve> WaterValues { get; init; } = [];

    internal IReadOnlyList<ZonePrice> Prices { get; init; } = [];

    internal Production? Production { get; init; }

    internal ProfitDistribution Profit { get; init; } = new(0, 0, 0, 0, 0, 0, 0, 0, 0, false);

    internal IReadOnlyList<string> Notes { get; init; } = [];

    internal LivePlan? Live { get; init; }
}

/// <summary>What one more MWh costs in a zone, on average over the hours of a stage.</summary>
internal sealed record ZonePrice(string Zone, int Stage, double Mean, double P10, double P90);

/// <summary>The value of one more unit at the end of a stage, by level.</summary>
internal sealed record WaterValueCurve(string Reservoir, int Stage, double[] Levels, double[] Values);

/// <param name="ValueAtRisk">The profit that the worst <paramref name="Alpha"/> share of scenarios does not exceed.</param>
/// <param name="Cvar">The mean of that share.</param>
/// <param name="IsSampled">Whether the scenarios are a sample, or all that there are.</param>
internal sealed record ProfitDistribution(
    double Mean,
    double StandardDeviation,
    double P10,
    double P50,
    double P90,
    double Alpha,
    double ValueAtRisk,
    double Cvar,
    int Scenarios,
    bool IsSampled
);
