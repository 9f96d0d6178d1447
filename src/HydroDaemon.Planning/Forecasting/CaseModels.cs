using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting.Hourly;
using HydroDaemon.Planning.Forecasting.Shapes;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>
/// Fits the daily models of all series that a case uses, in the case's currency, and their hourly shapes.
/// Inflows are then conditioned on snow, and prices on their forward curves.
/// </summary>
internal sealed class CaseModels
{
    // A series whose daily means stray less than 1 % from its model repeats itself, but for the rounding of the fit.
    private const double NegligibleVariance = 1e-4;

    /// <param name="known">What is known of each series, by its name.</param>
    public CaseModels(Case planningCase, IReadOnlyDictionary<string, KnownSeries> known, ParallelOptions parallel)
    {
        var live = planningCase.Live;
        var portfolio = planningCase.Portfolio;
        RandomStreams = new RandomStreams(planningCase.Name, live.Scenarios.Seed);

        var snowSeries = live
            .Series.Where(series => series.Kind == SeriesKind.Snow)
            .Select(series => known.GetValueOrDefault(series.Name, KnownSeries.Empty).Measured)
            .ToList();
        var models = FitDailyModels(planningCase, known, snowSeries, parallel);
        Warnings = CollectWarnings(models, hasSnowSeries: snowSeries.Count > 0);

        Shapes = new HourlyShapes(
            models,
            ChooseShapeSources(models, live.Scenarios),
            splitBySecondSeries: HasGridLimits(portfolio)
        );

        // This comes last, because the expected price of a peak product depends on the hourly shapes.
        Models = [.. models.Select(FitToForwardCurve)];
    }

    /// <summary>The daily models. A series' place in this list is its index in all paths and shapes.</summary>
    public IReadOnlyList<SeriesModel> Models { get; }

    public HourlyShapes Shapes { get; }

    /// <summary>Whether nothing is uncertain, because the case has no series or only such as repeat themselves.</summary>
    public bool IsCertain => Models.All(IsPredictable);

    public RandomStreams RandomStreams { get; }

    /// <summary>What the user should know about thin or missing data.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private static bool IsPredictable(SeriesModel model)
    {
        var factors = model.Factors;
        var variance = factors.Fast.Variance + factors.Slow.Variance + factors.Lasting.Variance;
        return variance < NegligibleVariance && model.Data.EnsembleMembers.Count == 0;
    }

    private static SeriesModel[] FitDailyModels(
        Case planningCase,
        IReadOnlyDictionary<string, KnownSeries> known,
        List<TimeSeries> snowSeries,
        ParallelOptions parallel
    )
    {
        var live = planningCase.Live;
        var definitions = planningCase.UsedSeries;

        // Checking in order first means that the error always names the same series, whichever thread is quicker.
        foreach (var definition in definitions)
        {
            SeriesModel.RequireData(definition, known.GetValueOrDefault(definition.Name, KnownSeries.Empty));
        }

        var models = new SeriesModel[definitions.Count];
        Parallel.For(0, models.Length, parallel, series =>
        {
            var definition = definitions[series];
            var data = known.GetValueOrDefault(definition.Name, KnownSeries.Empty);
            var model = new SeriesModel(definition, data.ScaledBy(live.ExchangeRateOf(definition)), live.TimeZone);
            if (definition.Kind == SeriesKind.Inflow)
            {
                model = model with { Snow = SnowEffect.Estimate(model, snowSeries) };
            }

            models[series] = model;
        });
        return models;
    }

    private static List<string> CollectWarnings(SeriesModel[] models, bool hasSnowSeries)
    {
        var warnings = new List<string>();
        foreach (var model in models)
        {
            warnings.AddRange(model.GetDataWarnings());
            if (hasSnowSeries && model.Definition.Kind == SeriesKind.Inflow && model.Snow is null)
            {
                warnings.Add(
                    $"Snow does not condition '{model.Definition.Name}': that needs five years of both, "
                        + "and snow measured in the last 45 days."
                );
            }
        }

        return warnings;
    }

    /// <summary>
    /// Whether some zone cannot trade freely at a market price. The best operation in an hour then depends on that
    /// hour's wind or demand too.
    /// </summary>
    private static bool HasGridLimits(Portfolio portfolio) =>
        portfolio.Lines.Count > 0
        || portfolio.Zones.Any(zone => zone.Price is null || zone.MaxSellMw is not null || zone.MaxBuyMw is not null);

    /// <summary>
    /// Chooses, by series, the hours from which the shapes are learnt. These are the real ones unless the case names an
    /// hourly model for the series; then they are one run of that model over the same weeks.
    /// </summary>
    private TimeSeries[] ChooseShapeSources(SeriesModel[] models, ScenarioSettings settings)
    {
        bool NamesHourlyModel(SeriesModel model) => settings.ModelOf(model.Definition).IsHourly();

        var sources = Array.ConvertAll(models, OrdinaryHours.Of);
        var firstHourly = Array.Find(models, NamesHourlyModel);
        if (firstHourly is null)
        {
            return sources;
        }

        var hourlyModels = new HourlyModels(models, settings);
        var paths = hourlyModels.CreateInSamplePaths(GetLastFittedWeeks(firstHourly), RandomStreams);
        var path = paths.SimulatePath(number: 0);
        foreach (var (series, model) in models.Index())
        {
            // A price and the wind that moves it must come from the same run.
            if (NamesHourlyModel(model) || series == hourlyModels.PriceDrivingWind)
            {
                var samples = paths.Hours.Zip(path[series], (hour, value) => new Sample(hour.Start, hour.End, value));
                sources[series] = new TimeSeries(samples.ToArray());
            }
        }

        return sources;
    }

    /// <summary>The end of a model's fitted data, as far back as the shapes look.</summary>
    private static Interval GetLastFittedWeeks(SeriesModel model)
    {
        var data = model.Fit.Data;
        var lastMonday = CalendarStep.Week.PeriodContaining(data.End, model.Zone).Start;
        var earliest = lastMonday - Duration.FromDays(7 * HourlyShapes.LookBackWeeks);
        return new Interval(Instant.Max(data.Start, earliest), data.End);
    }

    private SeriesModel FitToForwardCurve(SeriesModel model, int series)
    {
        var adjustment = ForwardCurveAdjustment.Calibrate(model, hour => Shapes.ExpectedInHour(model, series, hour));
        return model with { ForwardAdjustment = adjustment };
    }
}
