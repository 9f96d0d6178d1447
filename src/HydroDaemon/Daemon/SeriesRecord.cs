using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Daemon;

/// <summary>All that the journal says of one series.</summary>
internal sealed class SeriesRecord
{
    private Lazy<TimeSeries> history = new(TimeSeries.Empty);

    public SeriesFeed Feed { get; } = new();

    /// <summary>The entry that set the history, and its digest.</summary>
    public (long Position, string Digest)? Source { get; private set; }

    /// <param name="load">Called only if a plan needs it: an old entry is soon followed by a newer one.</param>
    public void SetHistory(long position, string digest, Func<TimeSeries> load) =>
        (Source, history) = ((position, digest), new Lazy<TimeSeries>(load, LazyThreadSafetyMode.PublicationOnly));

    public KnownSeries KnownAt(SeriesDefinition series, DateTimeZone zone, Instant at)
    {
        Feed.Forget(at, series.Memory);
        var known = Feed.Over(KnownSeries.HistoryAt(history.Value, series, zone, at));
        return known.Measured.IsEmpty ? known : known with { Measured = known.Measured.EndingAfter(known.Measured.End - series.Memory) };
    }

    public (InputAge Age, Instant? StaleFrom) AgeAt(SeriesDefinition series, DateTimeZone zone, Instant at)
    {
        var (fromFile, (measured, forecast)) = (KnownSeries.HistoryAt(history.Value, series, zone, at), Feed.Ends);
        measured = fromFile.IsEmpty || measured > fromFile.End ? measured : fromFile.End;
        return (InputAge.Of(series, measured, forecast, at), InputAge.StaleFrom(series, measured, forecast));
    }
}
