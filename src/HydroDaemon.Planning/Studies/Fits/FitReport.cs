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

/// <param name="ReductionError">How far the paths lie from their nodes, as a share of how far they lie from the stages' means.</param>
internal sealed record GraphReport(GraphKind Kind, int Stages, int Nodes, double ReductionError);

/// <summary>The scenarios of a case at one instant: fitted, simulated and checked against the past.</summary>
internal sealed class FitReport
{
    private readonly Case planningCase;
    private readonly LiveScenarioBuilder scenarios;
    private readonly HourlyModels hourly;

    /// <param name="histories">By series, its whole history, where that is longer than what is known to the models.</param>
    public FitReport(
        Case planningCase,
        Plans.PlanningInputs inputs,
        IReadOnlyDictionary<string, TimeSeries> histories,
        ParallelOptions parallel
    )
    {
        var (live, settings) = (planningCase.Live, planningCase.Live.Scenarios);
        (this.planningCase, scenarios) = (planningCase, new LiveScenarioBuilder(planningCase, inputs.Series, parallel));
        hourly =
            Models.Count > 0
                ? new HourlyModels(Models, settings)
                : throw new InputException($"the portfolio of '{planningCase.Name}' uses no series.");
        Scenarios = scenarios.BuildWithPaths(Timetable.Create(planningCase, inputs.At), GraphShape.Lattice);
        Graph = new GraphReport(
            settings.Graph,
            Scenarios.Graph.Stages.Count,
            Scenarios.Graph.Stages.Sum(stage => stage.Nodes.Count),
            Scenarios.ComputeReductionError()
        );
        var whole = inputs.Series.ToDictionary(
            one => one.Key,
            one =>
                one.Value with
                {
                    Measured = one.Value.Measured.IsEmpty
                        ? one.Value.Measured
                        : one.Value.Measured.FillGapsFrom(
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
                            ? planningCase.Currency + model.Definition.Unit[3..]
                            : model.Definition.Unit,
                        settings.ModelOf(model.Definition),
                        Parameters(model, s).ToDictionary(),
                        [
                            .. Scenarios.Graph.Stages.Select(
                                (stage, t) => Fan(stage.Time!.Value, StageMeansByPath(t, s))
                            ),
                        ],
                        model.Data.Measured.IsEmpty
                            ? []
                            : ForecastScores.Compute(
                                model,
                                whole[model.Definition.Name].Measured.ScaledBy(live.ExchangeRateOf(model.Definition)),
                                settings,
                                scenarios.CaseModels.RandomStreams,
                                parallel
                            ),
                        HourlyCheck.InSample(hourly, s, scenarios.CaseModels.RandomStreams, parallel),
                        hourly.HasModelFor(s)
                            ? HourlyCheck.OutOfSample(planningCase, scenarios.CaseModels, s, whole, parallel)
                            : null
                    )
            ),
        ];
    }

    public IReadOnlyList<SeriesModel> Models => scenarios.Models;

    public IReadOnlyList<string> Warnings => scenarios.CaseModels.Warnings;

    public SampledScenarios Scenarios { get; }

    public GraphReport Graph { get; }

    public IReadOnlyList<SeriesReport> Series { get; }

    /// <summary>By path, a series' mean over a stage.</summary>
    public double[] StageMeansByPath(int stage, int series)
    {
        var (model, time) = (Models[series], Scenarios.Graph.Stages[stage].Time!.Value);
        var mean = model.ExpectedOver(time);
        return Array.ConvertAll(Scenarios.Factors[stage][series], factor => model.ApplyFactor(mean, factor));
    }

    /// <summary>Over the horizon, from the hour that it starts in.</summary>
    public HourlyPaths CreateHourlyPaths()
    {
        var (start, end) = (Scenarios.Graph.Stages[0].Time!.Value.Start, Scenarios.Graph.Stages[^1].Time!.Value.End);
        return hourly.CreateForecastPaths(
            new Interval(CalendarStep.Hour.PeriodContaining(start, planningCase.Live.Zone).Start, end),
            scenarios.CaseModels.Shapes,
            scenarios.CaseModels.RandomStreams
        );
    }

    private static FanPoint Fan(Interval time, double[] values) =>
        new(time.Start, time.End, values.Average(), values.Quantile(0.1), values.Quantile(0.5), values.Quantile(0.9));

    private List<(string, double)> Parameters(SeriesModel model, int s)
    {
        List<(string, double)> all =
        [
            ("days", model.Fit.Days.ObservedDays().Count()),
            ("level", model.AnnualLevel),
            ("yearlySwing", model.Seasons.YearlySwing),
        ];
        foreach (
            var (f, name) in ((string[])["fast", "slow", "lasting"])
                .Index()
                .Where(factor => model.Factors[factor.Index].Variance > 0)
        )
        {
            all.AddRange(
                ($"{name}Sigma", Math.Sqrt(model.Factors[f].Variance)),
                ($"{name}HalfLifeDays", model.Factors[f].HalfLifeDays)
            );
        }

        all.AddRange(model.Fit.Capacity is { } capacity ? [("capacity", capacity.Today)] : []);
        all.AddRange(
            hourly.Winds[s]?.Walk.TypicalStep is { } step
                ? [("riseAfterRise", step.RiseProbability), ("meanRise", step.MeanRise), ("meanFall", step.MeanFall)]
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
                noise.Variance.Alpha > 0
                    ? [("garchShock", noise.Variance.Alpha), ("garchMemory", noise.Variance.Beta)]
                    : []
            );
            all.AddRange(
                (
                    "hoursInJumpUp",
                    noise.Regimes.ObservedRegimes.Average(regime => regime == RegimeSwitching.Up ? 1.0 : 0)
                ),
                (
                    "hoursInJumpDown",
                    noise.Regimes.ObservedRegimes.Average(regime => regime == RegimeSwitching.Down ? 1.0 : 0)
                )
            );
            all.AddRange(hourly.PriceDrivingWind is null ? [] : [("meritOrder", price.MeritOrderEffect)]);
        }

        return all;
    }
}
