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
    public Plan Solve(PlanWithInputs live, SolveOptions options) =>
        Planner.Solve(
            live.Case,
            live.Inputs with
            {
                Levels =
                [
                    .. live.Plan.Reservoirs.Select(lake => new MeasuredLevel(
                        lake.Name,
                        live.Inputs.At,
                        Levels.GetValueOrDefault(lake.Name, lake.Level)
                    )),
                ],
                Outages = Outage is null ? live.Inputs.Outages : [.. live.Inputs.Outages, Outage],
                Series = live.Inputs.Series.ToDictionary(
                    series => series.Key,
                    series =>
                        series.Value.ScaledBy(
                            live.Case.Live.FindSeries(series.Key)!.Kind switch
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
