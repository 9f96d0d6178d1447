using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection.Norms;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>All that the journal says of one series: a history from a file, and the messages on top of it.</summary>
internal sealed class SeriesProjection
{
    // Another case with this series may be planning for a slightly earlier instant.
    private static readonly Duration ExpiryMargin = Duration.FromDays(1);

    private readonly SeriesFeed feed = new();
    private TimeSeries history = TimeSeries.Empty;

    /// <summary>What new values are judged by. Any thread may use this.</summary>
    public SeriesPast Past { get; } = new();

    public HistorySource? HistorySource { get; private set; }

    /// <summary>Whether <see cref="HistorySource"/> names a history that is yet to be loaded.</summary>
    public bool AwaitsHistory { get; private set; }

    /// <summary>Only notes the source, since a later entry may replace it before anyone needs its values.</summary>
    public void SetHistorySource(HistorySource source)
    {
        HistorySource = source;
        AwaitsHistory = true;
    }

    public void SetHistory(TimeSeries values)
    {
        history = values;
        Past.SetHistory(values);
        AwaitsHistory = false;
    }

    public void AddValues(Sample[] samples, Instant issuedAt, bool isForecast, string ensembleMember) =>
        feed.Add(samples, issuedAt, isForecast, ensembleMember);

    public void AddForwardCurve(ForwardQuote[] products, Instant issuedAt) => feed.Add(products, issuedAt);

    public KnownSeries GetKnownAt(SeriesDefinition series, DateTimeZone zone, Instant at)
    {
        feed.DropExpired(at - ExpiryMargin, series.HistoryWindow);
        var knownHistory = KnownSeries.HistoryKnownAt(history, series, zone, at);
        var known = feed.KnownAt(knownHistory, at, series.HistoryWindow);
        if (known.Measured.IsEmpty)
        {
            return known;
        }

        var windowStart = known.Measured.End - series.HistoryWindow;
        return known with { Measured = known.Measured.EndingAfter(windowStart) };
    }

    public SeriesAge GetAgeAt(SeriesDefinition series, DateTimeZone zone, Instant at)
    {
        var (measuredUntil, forecastUntil) = feed.Ends;
        var knownHistory = KnownSeries.HistoryKnownAt(history, series, zone, at);
        if (!knownHistory.IsEmpty && (measuredUntil is null || measuredUntil < knownHistory.End))
        {
            measuredUntil = knownHistory.End;
        }

        var age = InputAge.Create(series, measuredUntil, forecastUntil, at);
        return new SeriesAge(age, InputAge.StaleFrom(series, measuredUntil, forecastUntil));
    }
}
