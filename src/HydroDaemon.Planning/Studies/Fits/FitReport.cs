using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Fits;

/// <summary>A stage's mean over the paths.</summary>
internal sealed record FanPoint(Instant Start, Instant End, double Mean, double P10, double P50, double P90);

/// <summary>One series' model and how good it is. Money is in the case's currency.</summary>
internal sealed record SeriesReport(
    string Name,
    string Unit,
    ModelKind Model,
    IReadOnlyDictionary<string, double> Parameters,
    IReadOnlyList<FanPoint> Fan,
    IReadOnlyList<ForecastScore> Scores,
    HourlyCheck? InSample,
    HourlyCheck? OutOfSample
);

/// <param name="Distance">How far the paths lie from their nodes, as a share of how far they lie from the stages' means.</param>
internal sealed record GraphReport(GraphKind Kind, int Stages, int Nodes, double Distance);

/// <summary>The scenarios of a case at one instant: fitted, simulated and checked against the past.</summary>
internal sealed class FitReport
{
    private readonly Case planned;
    private readonly LiveScenarios scenarios;
    private readonly HourlyModels hourly;

    /// <param name="histories">By series, its whole history, where that is longer than what is known to the models.</param>
    public FitReport(
        Case planned,
        Plans.Knowledge known,
        IReadOnlyDictionary<string, TimeSeries> histories,
        ParallelOptions parallel
    )
    {
        var (live, settings) = (planned.Live, planned.Live.Scenarios);
        (this.planned, scenarios) = (planned, new LiveScenarios(planned, known.Series, parallel));
        hourly =
            Models.Count > 0
                ? new HourlyModels(Models, settings)
                : throw new InputException($"the portfolio of '{planned.Name}' uses no series.");
        Drawn = scenarios.Draw(Timetable.From(planned, known.At), GraphShape.Lattice);
        Graph = new GraphReport(
            settings.Graph,
            Drawn.Graph.Stages.Count,
            Drawn.Graph.Stages.Sum(stage => stage.Nodes.Count),
            Drawn.Distance()
        );
        var whole = known.Series.ToDictionary(
            one => one.Key,
            one =>
                one.Value with
                {
                    Measured = one.Value.Measured.IsEmpty
                        ? one.Value.Measured
                        : one.Value.Measured.Before(
                            histories.GetValueOrDefault(one.Key, TimeSeries.Empty).EndingBy(one.Value.Measured.Start)
                        ),
                }
        );
        Series =
        [
            .. Models.Select(
                (model, s) =>
                    new SeriesReport(
                        model.Definition.Name,
                        model.Definition.IsPrice
                            ? planned.Currency + model.Definition.Unit[3..]
                            : model.Definition.Unit,
                        settings.ModelOf(model.Definition),
                        Parameters(model, s).ToDictionary(),
                        [.. Drawn.Graph.Stages.Select((stage, t) => Fan(stage.Time!.Value, Paths(t, s)))],
                        model.Data.Measured.IsEmpty
                            ? []
                            : ForecastScores.Of(
                                model,
                                whole[model.Definition.Name].Measured.Times(live.RateOf(model.Definition)),
                                settings,
                                scenarios.Fitted.Seeds,
                                parallel
                            ),
                        HourlyCheck.InSample(hourly, s, scenarios.Fitted.Seeds, parallel),
                        hourly.Has(s) ? HourlyCheck.OutOfSample(planned, scenarios.Fitted, s, whole, parallel) : null
                    )
            ),
        ];
    }

    public IReadOnlyList<SeriesModel> Models => scenarios.Models;

    public IReadOnlyList<string> Warnings => scenarios.Fitted.Warnings;

    public DrawnScenarios Drawn { get; }

    public GraphReport Graph { get; }

    public IReadOnlyList<SeriesReport> Series { get; }

    /// <summary>By path, a series' mean over a stage.</summary>
    public double[] Paths(int stage, int series)
    {
        var (model, time) = (Models[series], Drawn.Graph.Stages[stage].Time!.Value);
        var mean = model.Expected(time);
        return Array.ConvertAll(Drawn.Factors[stage][series], factor => model.Scaled(mean, factor));
    }

    /// <summary>Over the horizon, from the hour that it starts in.</summary>
    public HourlyPaths Hours()
    {
        var (start, end) = (Drawn.Graph.Stages[0].Time!.Value.Start, Drawn.Graph.Stages[^1].Time!.Value.End);
        return hourly.Ahead(
            new Interval(CalendarStep.Hour.Around(start, planned.Live.Zone).Start, end),
            scenarios.Fitted.Shapes,
            scenarios.Fitted.Seeds
        );
    }

    private static FanPoint Fan(Interval time, double[] values) =>
        new(time.Start, time.End, values.Average(), values.Quantile(0.1), values.Quantile(0.5), values.Quantile(0.9));

    private List<(string, double)> Parameters(SeriesModel model, int s)
    {
        List<(string, double)> all =
        [
            ("days", model.Fit.Days.Present().Count()),
            ("level", model.Level),
            ("yearlySwing", model.Seasons.YearlySwing),
        ];
        foreach (
            var (f, name) in ((string[])["fast", "slow", "lasting"])
                .Index()
                .Where(factor => model.Persistence[factor.Index].Variance > 0)
        )
        {
            all.AddRange(
                ($"{name}Sigma", Math.Sqrt(model.Persistence[f].Variance)),
                ($"{name}HalfLifeDays", model.Persistence[f].HalfLifeDays)
            );
        }

        all.AddRange(model.Fit.Capacity is { } capacity ? [("capacity", capacity.Today)] : []);
        all.AddRange(
            hourly.Winds[s]?.Walk.Typical is { } step
                ? [("riseAfterRise", step.ChanceOfRise), ("meanRise", step.MeanRise), ("meanFall", step.MeanFall)]
                : []
        );
        if (hourly.Prices[s] is { Noise: var noise } price)
        {
            all.AddRange(
                noise
                    .Process.Ar.Select((ar, i) => ($"ar{i + 1}", ar))
                    .Append(("ma1", noise.Process.Ma))
                    .Append(("sigma", noise.Process.Sigma))
            );
            all.AddRange(
                noise.Variance.Shock > 0
                    ? [("garchShock", noise.Variance.Shock), ("garchMemory", noise.Variance.Memory)]
                    : []
            );
            all.AddRange(
                ("hoursInJumpUp", noise.Regimes.Seen.Average(regime => regime == Regimes.Up ? 1.0 : 0)),
                ("hoursInJumpDown", noise.Regimes.Seen.Average(regime => regime == Regimes.Down ? 1.0 : 0))
            );
            all.AddRange(hourly.Wind is null ? [] : [("meritOrder", price.MeritOrder)]);
        }

        return all;
    }
}
