using HydroDaemon.Planning.Plans.Limits;

namespace HydroDaemon.Planning.Plans;

/// <summary>A plan says which levels to aim for, what stored water is worth, and how much reserve to offer.</summary>
public sealed class Plan
{
    internal Plan() { }

    /// <summary>The name of the case that was planned.</summary>
    public string Case { get; internal init; } = "";

    /// <summary>The name of the solver, such as <c>dp</c> or <c>benders</c>.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>
    /// It is <c>optimal</c> where objective and bound meet within the gap, and otherwise <c>feasible</c> or
    /// <c>time-limit</c>.
    /// </summary>
    public string Status { get; internal init; } = "";

    /// <summary>
    /// What the plan achieves: the case's risk measure of the discounted profit, less any penalties for violated
    /// limits.
    /// </summary>
    public double Objective { get; internal init; }

    /// <summary>The most that <see cref="Objective"/> can be off or, where it is sampled, its 95 % interval.</summary>
    public double ObjectiveError { get; internal init; }

    /// <summary>An objective that no plan can exceed, or null if the method proves none.</summary>
    public double? Bound { get; internal init; }

    /// <summary>The mean discounted profit, with the end value of the water. Of the penalties, only those count that the case gives in money.</summary>
    public double ExpectedProfit => Profit.Mean;

    /// <summary>One target for each reservoir and stage, ordered by reservoir and then by stage.</summary>
    public IReadOnlyList<StageTarget> Targets { get; internal init; } = [];

    /// <summary>One offer for each reserve product and stage, ordered by product and then by stage.</summary>
    public IReadOnlyList<StageOffer> Offers { get; internal init; } = [];

    internal IReadOnlyList<WaterValueCurve> WaterValues { get; init; } = [];

    /// <summary>The marginal prices, for those zones and stages where the method can tell them.</summary>
    internal IReadOnlyList<ZonePrice> Prices { get; init; } = [];

    /// <summary>Cost, emissions and loads, or null for a case of plain hydro.</summary>
    internal Production? Production { get; init; }

    internal ProfitDistribution Profit { get; init; } = ProfitDistribution.Empty;

    /// <summary>The penalties in <see cref="Objective"/>, by limit.</summary>
    internal IReadOnlyList<ExpectedPenalty> Penalties { get; init; } = [];

    /// <summary>Why the method was chosen, warnings about the data, and what the plan had to assume.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The plan in calendar time, or null for an explicit case.</summary>
    internal LivePlan? Live { get; init; }
}

/// <summary>A zone price is what one more MWh costs in a zone, on average over the hours of a stage.</summary>
internal sealed record ZonePrice(string Zone, int Stage, double Mean, double P10, double P90);

/// <summary>
/// A water value curve gives the value of one more unit at the end of a stage, for each of several levels.
/// </summary>
internal sealed record WaterValueCurve(string Reservoir, int Stage, double[] Levels, double[] Values);
