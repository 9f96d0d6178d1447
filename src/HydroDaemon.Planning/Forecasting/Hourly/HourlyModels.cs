using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting.Shapes;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>
/// Fits the hourly models of a case's prices and wind. A series of another kind has none, and nor has one whose history
/// is too short or too coarse.
/// </summary>
internal sealed class HourlyModels
{
    // An hourly model needs four weeks of data, which gives each hour of the week four values.
    private const int MinObservedDays = 28;

    public HourlyModels(IReadOnlyList<SeriesModel> models, ScenarioSettings settings)
    {
        DailyModels = models;
        Winds = [.. models.Select(FitWind)];
        PriceDrivingWind = FindFirstWind();
        Prices = [.. models.Select(model => FitPrice(model, settings))];
    }

    public IReadOnlyList<SeriesModel> DailyModels { get; }

    /// <summary>By series, its hourly price model or null.</summary>
    public IReadOnlyList<HourlyPriceModel?> Prices { get; }

    /// <summary>By series, its hourly wind model or null.</summary>
    public IReadOnlyList<HourlyWindModel?> Winds { get; }

    /// <summary>
    /// The series of the wind that moves all prices: the first with an hourly model, if there is one.
    /// </summary>
    public int? PriceDrivingWind { get; }

    public bool HasModelFor(int series) => Prices[series] is not null || Winds[series] is not null;

    /// <summary>Prepares paths that go on from what is known, around the case's expectation.</summary>
    /// <param name="windFactor">The factor by which the wind that moves the prices has grown since the fit.</param>
    public HourlyPaths CreateForecastPaths(
        Interval time,
        HourlyShapes shapes,
        RandomStreams randomStreams,
        double windFactor = 1
    )
    {
        double Expect(int series, Interval hour, CalendarHour _) =>
            shapes.ExpectedInHour(DailyModels[series], series, hour);

        return new HourlyPaths(this, time, randomStreams, Expect, isForecast: true) { WindFactor = windFactor };
    }

    /// <summary>Prepares paths over the fitted past, which know nothing of it but its trend and its cycles.</summary>
    public HourlyPaths CreateInSamplePaths(Interval time, RandomStreams randomStreams)
    {
        var trends = DailyModels.Select(model => new SeasonalTrend(model.Fit)).ToList();

        double Expect(int series, Interval _, CalendarHour hour)
        {
            var cycle = Prices[series]?.CycleAt(hour) ?? 0;
            return (trends[series].ShiftedValueOn(hour.Date) * (1 + cycle)) - DailyModels[series].Shift;
        }

        return new HourlyPaths(this, time, randomStreams, Expect, isForecast: false);
    }

    private static bool HasHourlyHistory(SeriesModel model)
    {
        var lastSample = model.Fit.Data.Samples[^1];
        return lastSample.Time.Hours() <= SeriesModel.MaxIntradaySampleHours
            && model.Fit.Days.ObservedDays().Count() >= MinObservedDays;
    }

    private static HourlyWindModel? FitWind(SeriesModel model)
    {
        if (model.Definition.Kind != SeriesKind.Wind || !HasHourlyHistory(model))
        {
            return null;
        }

        var key = FitCache.KeyOf(model.Definition, model.Zone);
        return FitCache.GetOrFit(key, [model.Fit.Data], () => new HourlyWindModel(model));
    }

    private int? FindFirstWind()
    {
        foreach (var (series, wind) in Winds.Index())
        {
            if (wind is not null)
            {
                return series;
            }
        }

        return null;
    }

    /// <summary>Fits the hourly model that the case names for a price, or ARMA if it names none.</summary>
    private HourlyPriceModel? FitPrice(SeriesModel model, ScenarioSettings settings)
    {
        if (!model.Definition.IsPrice || !HasHourlyHistory(model))
        {
            return null;
        }

        var namedKind = settings.ModelOf(model.Definition);
        var kind = namedKind.IsHourly() ? namedKind : ModelKind.Arma;

        HourlyWindModel? wind = null;
        List<TimeSeries> fittedData = [model.Fit.Data];
        if (PriceDrivingWind is { } windSeries)
        {
            wind = Winds[windSeries];
            fittedData.Add(DailyModels[windSeries].Fit.Data);
        }

        var key = $"{FitCache.KeyOf(model.Definition, model.Zone)}\n{kind}";
        return FitCache.GetOrFit(key, [.. fittedData], () => new HourlyPriceModel(model, kind, wind));
    }
}
