using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Ingestion;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>All that the journal says of one series.</summary>
internal sealed class SeriesProjection
{
    private readonly SeriesFeed feed = new();
    private Lazy<TimeSeries> history = new(TimeSeries.Empty);
    private Lazy<Magnitude> ofHistory = new(Magnitude.Unknown);
    private Magnitude ofMessages = Magnitude.Unknown;

    /// <summary>Any thread may read this.</summary>
    public Magnitude Magnitude => ofHistory.Value.With(ofMessages);

    /// <summary>The entry that set the history, and its digest.</summary>
    public (long Position, string Digest)? Source { get; private set; }

    /// <param name="load">Called only if a plan needs it: an old entry is soon followed by a newer one.</param>
    public void SetHistory(long position, string digest, Func<TimeSeries> load)
    {
        var loaded = new Lazy<TimeSeries>(load, LazyThreadSafetyMode.PublicationOnly);
        (Source, history) = ((position, digest), loaded);
        ofHistory = new Lazy<Magnitude>(() => Magnitude.Of(loaded.Value.Samples), LazyThreadSafetyMode.PublicationOnly);
    }

    public void Add(Sample[] samples, Instant issuedAt, bool forecast, string member)
    {
        feed.Add(samples, issuedAt, forecast, member);
        ofMessages = forecast ? ofMessages : ofMessages.With(Magnitude.Of(samples));
    }

    public void Add(ForwardQuote[] products, Instant issuedAt) => feed.Add(products, issuedAt);

    public KnownSeries KnownAt(SeriesDefinition series, DateTimeZone zone, Instant at)
    {
        // A day late, since another case may plan for a slightly earlier instant.
        feed.DropExpired(at - Duration.FromDays(1), series.HistoryWindow);
        var known = feed.KnownAt(KnownSeries.HistoryKnownAt(history.Value, series, zone, at), at, series.HistoryWindow);
        return known.Measured.IsEmpty
            ? known
            : known with
            {
                Measured = known.Measured.EndingAfter(known.Measured.End - series.HistoryWindow),
            };
    }

    public (InputAge Age, Instant? StaleFrom) AgeAt(SeriesDefinition series, DateTimeZone zone, Instant at)
    {
        var (fromFile, (measured, forecast)) = (KnownSeries.HistoryKnownAt(history.Value, series, zone, at), feed.Ends);
        measured = fromFile.IsEmpty || measured > fromFile.End ? measured : fromFile.End;
        return (InputAge.Create(series, measured, forecast, at), InputAge.StaleFrom(series, measured, forecast));
    }
}
