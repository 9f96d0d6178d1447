using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting.Hourly;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>The models of all series that a case's portfolio uses, in its currency, with their hourly shapes.</summary>
internal sealed class CaseModels
{
    public CaseModels(Case planningCase, IReadOnlyDictionary<string, KnownSeries> known, ParallelOptions parallel)
    {
        var (live, portfolio) = (planningCase.Live, planningCase.Portfolio);
        RandomStreams = new RandomStreams(planningCase.Name, live.Scenarios.Seed);
        var snows = live
            .Series.Where(series => series.Kind == SeriesKind.Snow)
            .Select(series => Known(series).Measured)
            .ToList();
        var used = planningCase.UsedSeries;
        var models = new SeriesModel[used.Count];
        Parallel.For(0, models.Length, parallel, s =>
        {
            var model = new SeriesModel(used[s], Known(used[s]).ScaledBy(live.ExchangeRateOf(used[s])), live.Zone);
            models[s] =
                used[s].Kind == SeriesKind.Inflow ? model with { Snow = SnowEffect.Estimate(model, snows) } : model;
        });
        Warnings =
        [
            .. models.SelectMany(model =>
                model
                    .GetDataWarnings()
                    .Concat(
                        snows.Count > 0 && model is { Definition.Kind: SeriesKind.Inflow, Snow: null }
                            ?
                            [
                                $"Snow does not condition '{model.Definition.Name}': that needs five years of both, and snow measured in the last 45 days.",
                            ]
                            : []
                    )
            ),
        ];

        var gridMatters =
            portfolio.Lines.Count > 0
            || portfolio.Zones.Any(zone => zone.Price is null || (zone.MaxSellMw ?? zone.MaxBuyMw) is not null);
        Shapes = new HourlyShapes(
            models,
            ShapeSources(models, live.Scenarios),
            gridMatters,
            rankByDay: portfolio.Lakes.All(portfolio.CyclesDaily)
        );
        Models =
        [
            .. models.Select(
                (model, s) =>
                    model with
                    {
                        ForwardAdjustment = ForwardCurveAdjustment.Calibrate(model, hour =>
                            Shapes.ExpectedInHour(model, s, hour)
                        ),
                    }
            ),
        ];

        KnownSeries Known(SeriesDefinition series) => known.GetValueOrDefault(series.Name, KnownSeries.Empty);
    }

    public IReadOnlyList<SeriesModel> Models { get; }

    public HourlyShapes Shapes { get; }

    public RandomStreams RandomStreams { get; }

    public IReadOnlyList<string> Warnings { get; }

    // The weeks whose hours shape the blocks: the real ones or, where the case names an hourly model, one run of that over the same weeks.
    private TimeSeries[] ShapeSources(SeriesModel[] models, ScenarioSettings settings)
    {
        TimeSeries[] sources = [.. models.Select(model => model.History)];
        if (models.Where(model => settings.ModelOf(model.Definition).IsHourly()).ToList() is [var first, ..] chosen)
        {
            var (hourly, end) = (
                new HourlyModels(models, settings),
                CalendarStep.Week.PeriodContaining(first.Fit.Data.End, first.Zone).Start
            );
            var paths = hourly.CreateInSamplePaths(
                new Interval(Instant.Max(first.Fit.Data.Start, end - Duration.FromDays(728)), first.Fit.Data.End),
                RandomStreams
            );
            var path = paths.SimulatePath(0);

            // A price and the wind that moves it must come from the same run.
            foreach (
                var (s, _) in models
                    .Index()
                    .Where(model => chosen.Contains(model.Item) || model.Index == hourly.PriceDrivingWind)
            )
            {
                sources[s] = new TimeSeries(
                    paths.Hours.Zip(path[s], (hour, value) => new Sample(hour.Start, hour.End, value)).ToArray()
                );
            }
        }

        return sources;
    }
}
