using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <summary>What is known of one series at one instant.</summary>
internal sealed record KnownSeries(TimeSeries Measured, TimeSeries Forecast)
{
    public static readonly KnownSeries Nothing = new(TimeSeries.Empty, TimeSeries.Empty);

    /// <summary>
    /// The rows of a history file that were known at an instant: prices from 13:00 on the day before,
    /// and anything measured from 06:00 on the day after.
    /// </summary>
    public static TimeSeries HistoryAt(TimeSeries history, SeriesDefinition series, DateTimeZone zone, Instant at)
    {
        var now = at.InZone(zone).LocalDateTime;
        var hasCome = now.TimeOfDay >= ArrivesAt(series);
        return series.IsPrice
            ? history.StartingBefore(zone.StartOf(now.Date.PlusDays(hasCome ? 2 : 1)))
            : history.EndingBy(zone.StartOf(now.Date.PlusDays(hasCome ? 0 : -1)));
    }

    public static LocalTime ArrivesAt(SeriesDefinition series) => new(series.IsPrice ? 13 : 6, 0);
}

/// <summary>Everything that messages have said of one series.</summary>
internal sealed class SeriesFeed
{
    /// <summary>How long a forecast stands in for a measurement that never came.</summary>
    public static readonly Duration ForecastMemory = Duration.FromDays(60);

    private readonly Revisions measured = new();
    private readonly SortedDictionary<string, Revisions> forecasts = new(StringComparer.Ordinal);

    /// <summary>The end of the last measured value, and of the last forecast one.</summary>
    public (Instant? Measured, Instant? Forecast) Ends => (measured.End, forecasts.Values.Max(member => member.End));

    /// <param name="member">For a forecast, its ensemble member, or empty.</param>
    public void Add(IEnumerable<Sample> samples, Instant issuedAt, bool forecast, string member = "")
    {
        var revisions = !forecast ? measured : forecasts.TryGetValue(member, out var known) ? known : forecasts[member] = new Revisions();
        foreach (var sample in samples)
        {
            revisions.Add(sample, issuedAt);
        }
    }

    /// <summary>Lets go of what no plan from this instant on will use.</summary>
    public void Forget(Instant now, Duration memory)
    {
        measured.DropEndingBy((now - memory).ToUnixTimeSeconds());
        foreach (var member in forecasts.Values)
        {
            member.DropEndingBy((now - ForecastMemory).ToUnixTimeSeconds());
        }
    }

    /// <summary>The messages on top of the rows known from a history file.</summary>
    public KnownSeries Over(TimeSeries history, Instant now, Duration memory) =>
        new(measured.ToSeries().EndingAfter(now - memory).Before(history), Forecast().EndingAfter(now - ForecastMemory));

    // For each instant, the mean over the members of the latest issue that reaches it.
    private TimeSeries Forecast()
    {
        var merged = new Revisions();
        foreach (var issue in forecasts.Values.SelectMany(member => member.Entries).GroupBy(entry => entry.IssuedAt, entry => entry.Sample))
        {
            foreach (var members in issue.GroupBy(sample => (sample.Start, sample.End)))
            {
                merged.Add(new Sample(members.Key.Start, members.Key.End, members.Average(sample => sample.Value)), issue.Key);
            }
        }

        return merged.ToSeries();
    }
}
