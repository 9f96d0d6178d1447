using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>The parameters of a series' daily model, <c>log(value + shift) = level + seasons + spread · (fast + slow + lasting)</c>.</summary>
internal sealed class SeriesFit
{
    private readonly DateTimeZone zone;
    private readonly (double Seen, double Pattern) levelSums;

    private SeriesFit(SeriesDefinition definition, TimeSeries data, DateTimeZone zone)
    {
        (Data, this.zone) = (data, zone);
        (var harmonics, LevelHalfLifeDays) =
            definition.IsPrice ? (1, 182)
            : definition.IsWater ? (6, 3650)
            : (2, 550);
        Capacity = definition.Kind is SeriesKind.Wind or SeriesKind.Solar ? new InstalledCapacity(data) : null;
        Days = ToDailyValues(data, definition.HistoryWindow.Days);
        Shift = Math.Max(
            1e-9,
            (definition.IsPrice ? 0.2 : 0.02) * Days.ObservedDays().Average(day => Math.Abs(day.Value))
        );
        var logs = Days.Map((_, value) => ShiftedLog(value));
        Seasons = new Seasonality(
            logs,
            harmonics,
            definition.IsPrice,
            hasWeeklyCycle: definition.IsPrice || definition.Kind == SeriesKind.Demand
        );
        var meanLog = logs.ObservedDays().Average(day => day.Value - Seasons.CycleOn(day.Day));
        Deviations = logs.Map((day, log) => (log - meanLog - Seasons.CycleOn(day)) / Seasons.VolatilityOn(day));
        Factors = ThreeFactorModel.Fit(Deviations.Values, definition.IsPrice);
        levelSums = Summed((0, 0), Days.First.PlusDays(-1), Days);

        var offset = Period.DaysBetween(new LocalDate(1, 1, 1), Days.First);
        var weeks = Deviations
            .Values.Index()
            .GroupBy(day => (offset + day.Index) / 7, day => day.Item)
            .ToDictionary(week => week.Key, week => week.Mean());
        WeeklyChanges = weeks
            .Where(week => weeks.TryGetValue(week.Key - 1, out var before) && double.IsFinite(week.Value - before))
            .ToDictionary(week => week.Key, week => week.Value - weeks[week.Key - 1]);
    }

    /// <summary>What was fitted.</summary>
    public TimeSeries Data { get; }

    /// <summary>The same by day, and at today's capacity.</summary>
    public DailyValues Days { get; }

    public InstalledCapacity? Capacity { get; }

    /// <summary>Keeps the logarithm defined at zero, and for mildly negative prices.</summary>
    public double Shift { get; }

    public int LevelHalfLifeDays { get; }

    public Seasonality Seasons { get; }

    public ThreeFactorModel Factors { get; }

    /// <summary>The past of the factors' sum.</summary>
    public DailyValues Deviations { get; }

    /// <summary>By the number of the week, how its mean deviation differs from that of the week before.</summary>
    public IReadOnlyDictionary<int, double> WeeklyChanges { get; }

    public static SeriesFit GetOrFit(SeriesDefinition definition, TimeSeries history, DateTimeZone zone)
    {
        var window = FitCache.SelectFitWindow(definition, history, zone);
        return FitCache.GetOrFit($"{definition.Name}\n{definition.Kind}\n{zone.Id}", [window], () =>
            new SeriesFit(definition, window, zone)
        );
    }

    public double ShiftedLog(double value) => Math.Log(Math.Max(value + Shift, 0.2 * Shift));

    /// <summary>The last days of a series, at today's capacity.</summary>
    public DailyValues ToDailyValues(TimeSeries series, int most) =>
        DailyValues.FromSeries(series, zone, most) is var days && Capacity is null
            ? days
            : days.Map((day, value) => value * Capacity!.Today / Capacity.At(zone.StartOfDay(day)));

    /// <summary>The level, with the days that have come since the fit. It is a ratio of sums, so that the mean is right however skewed the series is.</summary>
    public double EstimateLogLevel(DailyValues recent) =>
        Summed(levelSums, Days.Last, recent) is var (seen, pattern) ? Math.Log(seen / pattern) : 0;

    private (double Seen, double Pattern) Summed((double Seen, double Pattern) sums, LocalDate until, DailyValues days)
    {
        foreach (var (day, value) in days.ObservedDays().Where(day => day.Day > until))
        {
            var keep = Math.Pow(0.5, (double)Period.DaysBetween(until, day) / LevelHalfLifeDays);
            var pattern = Seasons.CycleOn(day) + (Math.Pow(Seasons.VolatilityOn(day), 2) * Factors.Fast.Variance / 2);
            (sums, until) = (
                ((keep * sums.Seen) + Math.Exp(ShiftedLog(value)), (keep * sums.Pattern) + Math.Exp(pattern)),
                day
            );
        }

        return sums;
    }
}
