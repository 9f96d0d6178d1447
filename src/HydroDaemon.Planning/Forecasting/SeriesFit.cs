using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting.Factors;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Holds the parameters of a series' daily model, fitted to its history.</summary>
/// <remarks>
/// <code>
/// log(value + shift) = level + cycle + volatility · deviation,   deviation = fast + slow + lasting
/// </code>
/// Cycle and volatility follow the calendar (<see cref="Seasonality"/>), and the three factors are autoregressions
/// (<see cref="ThreeFactorModel"/>). A fit changes only once a month; <see cref="SeriesModel"/> adds the latest days.
/// </remarks>
internal sealed class SeriesFit
{
    /// <summary>The days of two years, less the month that the fit may leave out at the end of a history.</summary>
    public const int DaysInTwoFittedYears = (2 * 365) - MaxDaysPerMonth;

    private const int MaxDaysPerMonth = 31;

    // Weeks are numbered from this day, which is a Monday.
    private static readonly LocalDate WeekEpoch = new(1, 1, 1);

    private readonly DateTimeZone zone;
    private readonly Tuning tuning;
    private readonly ShiftedLogarithm logarithm;
    private readonly LevelSums fittedLevelSums;

    private SeriesFit(SeriesDefinition definition, TimeSeries data, DateTimeZone zone)
    {
        this.zone = zone;
        tuning = Tuning.For(definition);
        Data = data;
        Capacity = definition.Kind is SeriesKind.Wind or SeriesKind.Solar ? new InstalledCapacity(data) : null;
        var allDays = ToDailyValues(data, maxDays: definition.HistoryWindow.Days);
        Trimmer = new OddDayTrimmer(allDays, ShiftedLogarithm.For(allDays, tuning.ShiftShareOfMean));
        Days = Trimmer.Trim(allDays);
        logarithm = ShiftedLogarithm.For(Days, tuning.ShiftShareOfMean);
        var logs = Days.Map((_, value) => ShiftedLog(value));

        var hasWeeklyCycle = definition.IsPrice || definition.Kind == SeriesKind.Demand;
        Seasons = new Seasonality(logs, tuning.Harmonics, isMarket: definition.IsPrice, hasWeeklyCycle);

        var meanLog = logs.ObservedDays().Average(observed => observed.Value - Seasons.CycleOn(observed.Day));
        Deviations = logs.Map((day, log) => (log - meanLog - Seasons.CycleOn(day)) / Seasons.VolatilityOn(day));
        Factors = ThreeFactorModel.Fit(Deviations.Values, isMarket: definition.IsPrice);
        WeeklyChanges = ComputeWeeklyChanges(Deviations);

        var noDays = new LevelSums(Observed: 0, Seasonal: 0, LastDay: Days.First.PlusDays(-1));
        fittedLevelSums = AddLaterDays(noDays, Days);
    }

    /// <summary>The part of the history that was fitted.</summary>
    public TimeSeries Data { get; }

    /// <summary>
    /// The daily means of <see cref="Data"/>, with odd days trimmed. Wind and solar output is scaled to today's capacity.
    /// </summary>
    public DailyValues Days { get; }

    public OddDayTrimmer Trimmer { get; }

    /// <summary>The capacity of a wind or solar series, and null for any other.</summary>
    public InstalledCapacity? Capacity { get; }

    /// <summary>What is added to a value so that zero and mildly negative prices have a logarithm.</summary>
    public double Shift => logarithm.Shift;

    public Seasonality Seasons { get; }

    public ThreeFactorModel Factors { get; }

    /// <summary>The sum of the three factors on each fitted day.</summary>
    public DailyValues Deviations { get; }

    /// <summary>
    /// By the number of a week, its mean deviation less that of the week before. All series number their weeks alike.
    /// Weeks that would need a missing day are left out.
    /// </summary>
    public IReadOnlyDictionary<int, double> WeeklyChanges { get; }

    /// <summary>Fits a history, or returns the cached fit if the part that is fitted has not changed.</summary>
    public static SeriesFit GetOrFit(SeriesDefinition definition, TimeSeries history, DateTimeZone zone)
    {
        var window = SelectFitWindow(definition, history, zone);
        var key = FitCache.KeyOf(definition, zone);
        return FitCache.GetOrFit(key, [window], () => new SeriesFit(definition, window, zone));
    }

    /// <summary>Computes <c>log(value + shift)</c>, with a floor for values that are too far below zero.</summary>
    public double ShiftedLog(double value) => logarithm.Of(value);

    /// <summary>Computes <c>value + shift</c>, with the floor of <see cref="ShiftedLog"/>.</summary>
    public double ShiftedValue(double value) => Math.Exp(ShiftedLog(value));

    /// <summary>The daily means of the last days of a series, scaled to today's capacity if it has one.</summary>
    public DailyValues ToDailyValues(TimeSeries series, int maxDays)
    {
        var days = DailyValues.FromSeries(series, zone, maxDays);
        if (Capacity is null)
        {
            return days;
        }

        return days.Map((day, value) => value * Capacity.Today / Capacity.At(zone.StartOfDay(day)));
    }

    /// <summary>Estimates the model's level from the fitted days, and from those that have come since.</summary>
    /// <remarks>
    /// The level is the logarithm of a ratio of sums, rather than a mean of logarithms, so that the model's mean is
    /// right however skewed the series is. The weights w fall exponentially with a day's age:
    /// <code>
    /// level = log(Σ w · (value + shift) / Σ w · exp(cycle + volatility² · Var(fast) / 2))
    /// </code>
    /// </remarks>
    public double EstimateLogLevel(DailyValues recent)
    {
        var sums = AddLaterDays(fittedLevelSums, Trimmer.Trim(recent));
        return Math.Log(sums.Observed / sums.Seasonal);
    }

    /// <summary>
    /// Selects the history up to the start of its last month, so that the window stays the same for a whole month.
    /// If that leaves less than a year, the last month is needed too.
    /// </summary>
    private static TimeSeries SelectFitWindow(SeriesDefinition series, TimeSeries history, DateTimeZone zone)
    {
        var end = CalendarStep.Month.PeriodContaining(history.End, zone).Start;

        // The oldest values expire during the month, so the window starts late enough not to lose any.
        var start = end - series.HistoryWindow + Duration.FromDays(MaxDaysPerMonth);
        var wholeMonths = history.EndingBy(end).EndingAfter(start);
        var spansAYear = !wholeMonths.IsEmpty && wholeMonths.End - wholeMonths.Start >= Duration.FromDays(365);
        return spansAYear ? wholeMonths : history.EndingAfter(history.End - series.HistoryWindow);
    }

    private static Dictionary<int, double> ComputeWeeklyChanges(DailyValues deviations)
    {
        var firstDayNumber = Period.DaysBetween(WeekEpoch, deviations.First);
        var meanByWeek = deviations
            .Values.Index()
            .GroupBy(day => (firstDayNumber + day.Index) / 7, day => day.Item)
            .ToDictionary(week => week.Key, week => week.Mean());

        var changes = new Dictionary<int, double>();
        foreach (var (week, mean) in meanByWeek)
        {
            if (meanByWeek.TryGetValue(week - 1, out var previousMean) && double.IsFinite(mean - previousMean))
            {
                changes[week] = mean - previousMean;
            }
        }

        return changes;
    }

    /// <summary>Adds to the sums the observed days that come after their last day.</summary>
    private LevelSums AddLaterDays(LevelSums sums, DailyValues days)
    {
        foreach (var (day, value) in days.ObservedDays())
        {
            if (day <= sums.LastDay)
            {
                continue;
            }

            var decay = Math.Pow(0.5, Period.DaysBetween(sums.LastDay, day) / tuning.LevelHalfLifeDays);
            var fastVariance = Math.Pow(Seasons.VolatilityOn(day), 2) * Factors.Fast.Variance;
            var seasonalMean = Math.Exp(Seasons.CycleOn(day) + (fastVariance / 2));
            sums = new LevelSums(
                Observed: (decay * sums.Observed) + ShiftedValue(value),
                Seasonal: (decay * sums.Seasonal) + seasonalMean,
                LastDay: day
            );
        }

        return sums;
    }

    /// <summary>Holds the numerator and the denominator of <see cref="EstimateLogLevel"/>, up to a day.</summary>
    private readonly record struct LevelSums(double Observed, double Seasonal, LocalDate LastDay);

    /// <summary>Holds the constants that differ by kind of series. See docs/scenarios.md for their choice.</summary>
    /// <param name="Harmonics">More harmonics follow sharper seasons, but need more years of data.</param>
    /// <param name="LevelHalfLifeDays">A shorter half-life follows a change of level sooner, and noise too.</param>
    /// <param name="ShiftShareOfMean">The shift over the mean absolute value. Only prices need room below zero.</param>
    private sealed record Tuning(int Harmonics, double LevelHalfLifeDays, double ShiftShareOfMean)
    {
        private static readonly Tuning Price = new(Harmonics: 1, LevelHalfLifeDays: 182, ShiftShareOfMean: 0.2);
        private static readonly Tuning Water = new(Harmonics: 6, LevelHalfLifeDays: 3650, ShiftShareOfMean: 0.02);
        private static readonly Tuning Other = new(Harmonics: 2, LevelHalfLifeDays: 550, ShiftShareOfMean: 0.02);

        public static Tuning For(SeriesDefinition series) =>
            series switch
            {
                { IsPrice: true } => Price,
                { IsWater: true } => Water,
                _ => Other,
            };
    }
}
