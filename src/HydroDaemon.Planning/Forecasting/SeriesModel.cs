using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>
/// One series as <c>log(value + shift) = level + seasons + spread · (fast + slow)</c> by day, fitted on what is known
/// and conditioned on the latest values. As those grow old, the expectation fades into the seasonal pattern.
/// </summary>
internal sealed class SeriesModel
{
    private readonly DateTimeZone zone;
    private readonly TimeSeries known;
    private readonly double level;
    private readonly LocalDate lastDay;
    private readonly (double Fast, double Slow) latest;

    public SeriesModel(SeriesDefinition definition, KnownSeries data, DateTimeZone zone)
    {
        (Definition, this.zone) = (definition, zone);
        History = data.Measured.IsEmpty ? data.Forecast : data.Measured;
        if (History.IsEmpty)
        {
            throw new InputException($"nothing is known of the series '{definition.Name}'. Give it a history file that reaches back before the plan, "
                + "or send values for it.");
        }

        var (harmonics, halfLifeDays) = definition.Kind switch
        {
            SeriesKind.Price or SeriesKind.ReservePrice => (2, 182),
            SeriesKind.Inflow or SeriesKind.Snow => (6, 3650),
            _ => (2, 550),
        };
        var days = DailyValues.Of(History, zone, definition.Memory.Days);
        Shift = Math.Max(1e-9, (definition.IsPrice ? 0.2 : 0.02) * days.Present().Average(day => Math.Abs(day.Value)));
        var logs = days.Map((_, value) => Log(value));
        Seasons = new Seasons(logs, harmonics, hasWeeklyCycle: definition.IsPrice || definition.Kind == SeriesKind.Demand);
        var meanLog = logs.Present().Average(day => day.Value - Seasons.Cycle(day.Day));
        Deviations = logs.Map((day, log) => (log - meanLog - Seasons.Cycle(day)) / Seasons.Spread(day));
        Persistence = Persistence.Fit(Deviations.Values);
        level = Level(days, halfLifeDays);

        MeasuredUntil = data.Measured.IsEmpty ? History.Start : data.Measured.End;
        known = data.Forecast.IsEmpty ? History : data.Measured.Before(data.Forecast);
        var recent = DailyValues.Of(known, zone, 400).Map((day, value) => (Log(value) - Median(day)) / Seasons.Spread(day));
        (lastDay, latest) = (recent.Last, Persistence.Filter(recent.Values));
    }

    public SeriesDefinition Definition { get; }

    public TimeSeries History { get; }

    /// <summary>Where certainty ends.</summary>
    public Instant MeasuredUntil { get; }

    /// <summary>Keeps the logarithm defined at zero, and for mildly negative prices.</summary>
    public double Shift { get; }

    public Seasons Seasons { get; }

    public Persistence Persistence { get; }

    /// <summary>The past of the two factors' sum.</summary>
    public DailyValues Deviations { get; }

    /// <summary>The mean over an interval: what was measured, else what is forecast, else the model's.</summary>
    public double Expected(Interval time) => Days(time).Sum(day =>
    {
        var (mean, coverage) = known.Over(day.Time);
        return day.Time.Hours() * (coverage >= 1 ? mean : double.Lerp(Modelled(day.Date), mean, coverage));
    }) / time.Hours();

    /// <summary>Whether measurements or a forecast give the course of the day there, not only its mean.</summary>
    public bool IsKnownByTheHour(Interval time) => known.Over(time).Coverage > 0.99 && known.EndingAfter(time.Start).Samples[0].Time.Hours() <= 5;

    public IEnumerable<(LocalDate Date, Interval Time)> Days(Interval time)
    {
        for (var (day, start) = (zone.DayOf(time.Start), time.Start); start < time.End; day = day.PlusDays(1))
        {
            var end = Instant.Min(time.End, zone.StartOf(day.PlusDays(1)));
            if (end > start)
            {
                yield return (day, new Interval(start, end));
            }

            start = end;
        }
    }

    private double Log(double value) => Math.Log(Math.Max(value + Shift, 0.2 * Shift));

    // The logarithm of the seasonal mean, up to the level.
    private double Pattern(LocalDate day) => Seasons.Cycle(day) + (Math.Pow(Seasons.Spread(day), 2) * Persistence.Fast.Variance / 2);

    private double Median(LocalDate day) => level + Seasons.Cycle(day);

    // A ratio of sums, so that the mean is right however skewed the series is.
    private double Level(DailyValues days, int halfLifeDays)
    {
        double seen = 0, pattern = 0, keep = Math.Pow(0.5, 1.0 / halfLifeDays);
        foreach (var (i, value) in days.Values.Index())
        {
            (seen, pattern) = (seen * keep, pattern * keep);
            if (!double.IsNaN(value))
            {
                (seen, pattern) = (seen + Math.Max(value + Shift, 0.2 * Shift), pattern + Math.Exp(Pattern(days.First.PlusDays(i))));
            }
        }

        return Math.Log(seen / pattern);
    }

    private double Modelled(LocalDate day)
    {
        var (ahead, spread) = (Math.Abs(Period.DaysBetween(lastDay, day)), Seasons.Spread(day));
        var deviation = (latest.Fast * Persistence.Fast.Left(ahead)) + (latest.Slow * Persistence.Slow.Left(ahead));
        var mean = Math.Exp(Median(day) + (spread * deviation) + (spread * spread * Persistence.Fast.VarianceAfter(ahead) / 2)) - Shift;
        return Definition.IsPrice ? mean : Math.Max(0, mean);
    }
}
