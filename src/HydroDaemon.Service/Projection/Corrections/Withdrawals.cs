using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;

namespace HydroDaemon.Service.Projection.Corrections;

/// <summary>All that operators have withdrawn up to a position of the journal. It never changes.</summary>
/// <remarks>
/// A projection forgets a value once another has replaced it. So a withdrawal does not undo anything in a projection:
/// a new one is built, which knows the withdrawals from the start and never sees what they name.
/// </remarks>
internal sealed class Withdrawals
{
    public static readonly Withdrawals None = new([]);

    private readonly Dictionary<string, List<WithdrawnSpan>> spansBySeries = [];

    /// <param name="entries">The entries of withdrawals, in the order of the journal.</param>
    public Withdrawals(IReadOnlyList<JournalEntry> entries)
    {
        Ids = new WithdrawnIds(entries);
        var spanEntries = entries.Where(entry => entry.Replaces is null).ToList();
        SpanPositions = spanEntries.ConvertAll(entry => entry.Position);
        foreach (var entry in spanEntries.Where(entry => !Ids.Contains(entry)))
        {
            var content = WireJson.Read<WithdrawalEntry>(entry.Body);
            spansBySeries.TryAdd(content.Series!, []);
            spansBySeries[content.Series!].Add(new(entry.Position, content.Message.Forecast, content.Values!));
        }
    }

    public WithdrawnIds Ids { get; }

    /// <summary>Where the withdrawals of spans are. They are kept for good, since a history file may outlast all else.</summary>
    public IReadOnlyList<long> SpanPositions { get; }

    /// <summary>Whether the withdrawal at a position takes out a span, and has not been undone.</summary>
    public bool HasSpanAt(long position) =>
        spansBySeries.Values.Any(spans => spans.Exists(span => span.Position == position));

    /// <summary>Finds the positions of the withdrawals of a series' measurements between two Unix seconds.</summary>
    /// <param name="after">Only withdrawals after this position are found.</param>
    public IEnumerable<long> FindMeasuredSpans(string series, long start, long end, long after) =>
        spansBySeries
            .GetValueOrDefault(series, [])
            .Where(span => !span.IsForecast && span.Position > after)
            .Where(span => span.Values[0].Start < end && span.Values[^1].End > start)
            .Select(span => span.Position);

    /// <summary>Returns an entry without its withdrawn values, or null if it is withdrawn as a whole.</summary>
    public DecodedEntry? Filter(DecodedEntry decoded)
    {
        if (Ids.Contains(decoded.Entry))
        {
            return null;
        }

        return decoded.Content switch
        {
            SeriesMessage message => CutSpans(decoded, message.Series, message.Forecast),
            ImportEntry import => CutSpans(decoded, import.Series, import.Forecast),
            _ => decoded,
        };
    }

    /// <summary>Returns a history without its withdrawn values. They stay out of later versions of the file too.</summary>
    public TimeSeries FilterHistory(string series, TimeSeries history)
    {
        if (!spansBySeries.TryGetValue(series, out var spans))
        {
            return history;
        }

        var samples = history.Samples.ToArray();
        foreach (var span in spans.Where(span => !span.IsForecast))
        {
            samples = span.CutFrom(samples);
        }

        return new TimeSeries(samples);
    }

    private DecodedEntry CutSpans(DecodedEntry decoded, string series, bool isForecast)
    {
        if (!spansBySeries.TryGetValue(series, out var spans))
        {
            return decoded;
        }

        var samples = decoded.Samples;
        foreach (var span in spans)
        {
            if (span.Position > decoded.Entry.Position && span.IsForecast == isForecast)
            {
                samples = span.CutFrom(samples);
            }
        }

        return decoded with
        {
            Samples = samples,
        };
    }
}
