using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Studies;

/// <summary>Changes to what a plan knew.</summary>
/// <param name="Levels">By reservoir.</param>
/// <param name="PriceFactor">On all energy prices, past and to come.</param>
internal sealed record WhatIf(
    IReadOnlyDictionary<string, double> Levels,
    double PriceFactor,
    double InflowFactor,
    Outage? Outage
)
{
    public Plan Plan(KnownPlan live, SolveOptions options) =>
        Planner.Solve(
            live.Case,
            live.Known with
            {
                Levels =
                [
                    .. live.Plan.Reservoirs.Select(lake => new MeasuredLevel(
                        lake.Name,
                        live.Known.At,
                        Levels.GetValueOrDefault(lake.Name, lake.Level)
                    )),
                ],
                Outages = Outage is null ? live.Known.Outages : [.. live.Known.Outages, Outage],
                Series = live.Known.Series.ToDictionary(
                    series => series.Key,
                    series =>
                        series.Value.Times(
                            live.Case.Live.Find(series.Key)!.Kind switch
                            {
                                SeriesKind.Price => PriceFactor,
                                SeriesKind.Inflow => InflowFactor,
                                _ => 1,
                            }
                        )
                ),
            },
            options
        );
}
