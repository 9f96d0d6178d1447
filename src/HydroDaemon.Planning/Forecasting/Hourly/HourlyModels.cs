using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>The hourly models of a case's prices and wind. A series with too few hours, or of another kind, has none.</summary>
internal sealed class HourlyModels
{
    private const int LeastHours = 28 * 24;

    public HourlyModels(IReadOnlyList<SeriesModel> models, ScenarioSettings settings)
    {
        Daily = models;
        Winds =
        [
            .. models.Select(model =>
                model.Definition.Kind == SeriesKind.Wind && IsHourly(model)
                    ? FitMemory.Recall(Key(model), [model.Fit.Data], () => new WindHours(model))
                    : null
            ),
        ];
        Wind = Winds.ToList().FindIndex(wind => wind is not null) is var first and >= 0 ? first : null;
        Prices =
        [
            .. models.Select(model =>
            {
                var kind = settings.ModelOf(model.Definition) is var named && named.IsHourly() ? named : ModelKind.Arma;
                var wind = Wind is { } w ? Winds[w] : null;
                return !model.Definition.IsPrice || !IsHourly(model)
                    ? null
                    : FitMemory.Recall(
                        $"{Key(model)}\n{kind}",
                        [model.Fit.Data, .. wind is null ? [] : (Series.TimeSeries[])[models[Wind!.Value].Fit.Data]],
                        () =>
                            new PriceHours(
                                model,
                                kind,
                                wind is null ? null : (hour, clock) => wind.Use(hour) - wind.Usual(clock)
                            )
                    );
            }),
        ];
    }

    public IReadOnlyList<SeriesModel> Daily { get; }

    /// <summary>By series.</summary>
    public IReadOnlyList<PriceHours?> Prices { get; }

    /// <summary>By series.</summary>
    public IReadOnlyList<WindHours?> Winds { get; }

    /// <summary>The wind that moves the prices.</summary>
    public int? Wind { get; }

    public bool Has(int series) => Prices[series] is not null || Winds[series] is not null;

    /// <summary>Paths from what is known on. Their mean is the case's expectation.</summary>
    public HourlyPaths Ahead(Interval time, HourlyShapes shapes, Seeds seeds, double windFactor = 1) =>
        new(this, time, seeds, (s, hour, _) => shapes.Expected(Daily[s], s, hour), isAhead: true)
        {
            WindFactor = windFactor,
        };

    /// <summary>Paths over the fitted past that know only its trend and cycles.</summary>
    public HourlyPaths InSample(Interval time, Seeds seeds)
    {
        var trends = Daily.Select(Trend).ToList();
        return new(
            this,
            time,
            seeds,
            (s, _, clock) => (trends[s](clock.Date) * (1 + (Prices[s]?.Cycle(clock) ?? 0))) - Daily[s].Shift,
            isAhead: false
        );
    }

    // Keles 4.1, scaled to the mean of the data.
    private static Func<LocalDate, double> Trend(SeriesModel model)
    {
        var (fit, days) = (model.Fit, model.Fit.Days.Present().ToList());
        var slope =
            days.Count < 2 * 365 - 31
                ? 0
                : MathNet
                    .Numerics.Fit.Line(
                        [.. days.Select(day => Number(day.Day))],
                        [.. days.Select(day => fit.Log(day.Value) - fit.Seasons.Cycle(day.Day))]
                    )
                    .B;
        var scale = days.Sum(day => day.Value + fit.Shift) / days.Sum(day => Shape(day.Day));
        return day => scale * Shape(day);

        double Number(LocalDate day) => Period.DaysBetween(fit.Days.First, day);

        double Shape(LocalDate day) => Math.Exp((slope * Number(day)) + fit.Seasons.Cycle(day));
    }

    private static string Key(SeriesModel model) =>
        $"{model.Definition.Name}\n{model.Definition.Kind}\n{model.Zone.Id}";

    private static bool IsHourly(SeriesModel model) =>
        model.Fit.Data.Samples[^1].Time.Hours() <= 5 && model.Fit.Days.Present().Count() * 24 >= LeastHours;
}
