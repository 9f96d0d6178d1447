using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Studies;

/// <summary>A what-if question changes some of a plan's inputs, to see what would be planned then.</summary>
/// <param name="Levels">By the name of a reservoir, another level. Those left out keep the plan's.</param>
/// <param name="PriceFactor">Scales all energy prices, past and to come.</param>
/// <param name="InflowFactor">Scales all inflow series in the same way.</param>
/// <param name="Outage">One more outage, if any.</param>
internal sealed record WhatIf(
    IReadOnlyDictionary<string, double> Levels,
    double PriceFactor,
    double InflowFactor,
    Outage? Outage
)
{
    /// <summary>Makes a plan again, with these changes to its inputs.</summary>
    public Plan Solve(PlanWithInputs original, SolveOptions options)
    {
        var changedInputs = original.Inputs with
        {
            Levels = ChangeLevels(original),
            Outages = Outage is null ? original.Inputs.Outages : [.. original.Inputs.Outages, Outage],
            Series = ScaleSeries(original),
        };
        return Planner.Solve(original.Case, changedInputs, options);
    }

    /// <summary>Gives every level as just measured, so that scaled inflow does not move those that stay.</summary>
    private List<MeasuredLevel> ChangeLevels(PlanWithInputs original)
    {
        var levels = new List<MeasuredLevel>();
        foreach (var reservoir in original.Plan.Reservoirs)
        {
            var level = Levels.GetValueOrDefault(reservoir.Name, reservoir.Level);
            levels.Add(new MeasuredLevel(reservoir.Name, original.Inputs.At, level));
        }

        return levels;
    }

    private Dictionary<string, KnownSeries> ScaleSeries(PlanWithInputs original)
    {
        var scaled = new Dictionary<string, KnownSeries>();
        foreach (var (name, series) in original.Inputs.Series)
        {
            var factor = original.Case.Live.FindSeries(name)!.Kind switch
            {
                SeriesKind.Price => PriceFactor,
                SeriesKind.Inflow => InflowFactor,
                _ => 1,
            };
            scaled.Add(name, series.ScaledBy(factor));
        }

        return scaled;
    }
}
