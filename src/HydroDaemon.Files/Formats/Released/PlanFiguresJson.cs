using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Limits;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>The profit of the whole horizon, over the scenarios.</summary>
/// <param name="ValueAtRisk">The profit that the worst <paramref name="Alpha"/> share of scenarios does not exceed.</param>
/// <param name="Cvar">The mean of that share.</param>
/// <param name="Sampled">Whether the scenarios are a sample, or all that there are.</param>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
internal sealed record ProfitDistributionJson(
    double Mean,
    double StandardDeviation,
    double P10,
    double P50,
    double P90,
    double Alpha,
    double ValueAtRisk,
    double Cvar,
    int Scenarios,
    bool Sampled
)
{
    public static ProfitDistributionJson Of(ProfitDistribution distribution) =>
        new(
            distribution.Mean,
            distribution.StandardDeviation,
            distribution.P10,
            distribution.P50,
            distribution.P90,
            distribution.Alpha,
            distribution.ValueAtRisk,
            distribution.Cvar,
            distribution.ScenarioCount,
            distribution.IsSampled
        );
}

/// <summary>What the violations of one limit take off the objective, on average.</summary>
/// <param name="Money">Whether the case set the penalty, so that it lowers the profit too.</param>
internal sealed record ExpectedPenaltyJson(string Limit, double Amount, bool Money)
{
    public static ExpectedPenaltyJson Of(ExpectedPenalty penalty) =>
        new(penalty.Limit, penalty.Amount, penalty.IsMoney);
}

/// <summary>The value of one more unit at the end of a stage, by level.</summary>
internal sealed record WaterValueCurveJson(string Reservoir, int Stage, double[] Levels, double[] Values)
{
    public static WaterValueCurveJson Of(WaterValueCurve curve) =>
        new(curve.Reservoir, curve.Stage, curve.Levels, curve.Values);
}

/// <summary>What one more MWh costs in a zone, on average over the hours of a stage.</summary>
internal sealed record ZonePriceJson(string Zone, int Stage, double Mean, double P10, double P90)
{
    public static ZonePriceJson Of(ZonePrice price) => new(price.Zone, price.Stage, price.Mean, price.P10, price.P90);
}

/// <summary>What the plants make over the horizon, on average over the scenarios and not discounted.</summary>
/// <param name="Cost">Their running costs or, where they have one, their full cost. Trade is not in it.</param>
/// <param name="Mwh">By machine. For a pump, what it uses.</param>
/// <param name="Loads">Of the machines that have a commitment.</param>
internal sealed record ProductionJson(
    double Cost,
    double Co2Tonnes,
    IReadOnlyDictionary<string, double> Mwh,
    IReadOnlyList<StageLoadJson> Loads
)
{
    public static ProductionJson Of(Production production) =>
        new(production.Cost, production.Co2Tonnes, production.Mwh, [.. production.Loads.Select(StageLoadJson.Of)]);
}

/// <summary>The mean load of a machine over a stage.</summary>
/// <param name="Online">For one with a commitment, the mean share of it that is on.</param>
internal sealed record StageLoadJson(string Machine, int Stage, double Mw, double? Online)
{
    public static StageLoadJson Of(StageLoad load) => new(load.Machine, load.Stage, load.Mw, load.Online);
}
