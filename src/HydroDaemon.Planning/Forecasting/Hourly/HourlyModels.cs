using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>The hourly models of a case's prices and wind. A series with too few hours, or of another kind, has none.</summary>
internal sealed class HourlyModels
{
    private const int LeastHours = 28 * 24;

    public HourlyModels(IReadOnlyList<SeriesModel> models, ScenarioSettings settings)
    {
        DailyModels = models;
        Winds =
        [
            .. models.Select(model =>
                model.Definition.Kind == SeriesKind.Wind && IsHourly(model)
                    ? FitCache.GetOrFit(Key(model), [model.Fit.Data], () => new HourlyWindModel(model))
                    : null
            ),
        ];
        PriceDrivingWind = Winds.ToList().FindIndex(wind => wind is not null) is var first and >= 0 ? first : null;
        Prices =
        [
            .. models.Select(model =>
            {
                var kind = settings.ModelOf(model.Definition) is var named && named.IsHourly() ? named : ModelKind.Arma;
                var wind = PriceDrivingWind is { } w ? Winds[w] : null;
                return !model.Definition.IsPrice || !IsHourly(model)
                    ? null
                    : FitCache.GetOrFit(
                        $"{Key(model)}\n{kind}",
                        [
                            model.Fit.Data,
                            .. wind is null ? [] : (Series.TimeSeries[])[models[PriceDrivingWind!.Value].Fit.Data],
                        ],
                        () =>
                            new HourlyPriceModel(
                                model,
                                kind,
                                wind is null
                                    ? null
                                    : (hour, clock) => wind.CapacityFactorIn(hour) - wind.MeanCapacityFactorAt(clock)
                            )
                    );
            }),
        ];
    }

    public IReadOnlyList<SeriesModel> DailyModels { get; }

    /// <summary>By series.</summary>
    public IReadOnlyList<HourlyPriceModel?> Prices { get; }

    /// <summary>By series.</summary>
    public IReadOnlyList<HourlyWindModel?> Winds { get; }

    /// <summary>The wind that moves the prices.</summary>
    public int? PriceDrivingWind { get; }

    public bool HasModelFor(int series) => Prices[series] is not null || Winds[series] is not null;

    /// <summary>Paths from what is known on. Their mean is the case's expectation.</summary>
    public HourlyPaths CreateForecastPaths(
        Interval time,
        HourlyShapes shapes,
        RandomStreams seeds,
        double windFactor = 1
    ) =>
        new(this, time, seeds, (s, hour, _) => shapes.ExpectedInHour(DailyModels[s], s, hour), isAhead: true)
        {
            WindFactor = windFactor,
        };

    /// <summary>Paths over the fitted past that know only its trend and cycles.</summary>
    public HourlyPaths CreateInSamplePaths(Interval time, RandomStreams seeds)
    {
        var trends = DailyModels.Select(Trend).ToList();
        return new(
            this,
            time,
            seeds,
            (s, _, clock) => (trends[s](clock.Date) * (1 + (Prices[s]?.CycleAt(clock) ?? 0))) - DailyModels[s].Shift,
            isAhead: false
        );
    }

    // Keles 4.1, scaled to the mean of the data.
    private static Func<LocalDate, double> Trend(SeriesModel model)
    {
        var (fit, days) = (model.Fit, model.Fit.Days.ObservedDays().ToList());
        var slope =
            days.Count < 2 * 365 - 31
                ? 0
                : MathNet
                    .Numerics.Fit.Line(
                        [.. days.Select(day => Number(day.Day))],
                        [.. days.Select(day => fit.ShiftedLog(day.Value) - fit.Seasons.CycleOn(day.Day))]
                    )
                    .B;
        var scale = days.Sum(day => day.Value + fit.Shift) / days.Sum(day => Shape(day.Day));
        return day => scale * Shape(day);

        double Number(LocalDate day) => Period.DaysBetween(fit.Days.First, day);

        double Shape(LocalDate day) => Math.Exp((slope * Number(day)) + fit.Seasons.CycleOn(day));
    }

    private static string Key(SeriesModel model) =>
        $"{model.Definition.Name}\n{model.Definition.Kind}\n{model.Zone.Id}";

    private static bool IsHourly(SeriesModel model) =>
        model.Fit.Data.Samples[^1].Time.Hours() <= 5 && model.Fit.Days.ObservedDays().Count() * 24 >= LeastHours;
}
