using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Projection.Thinning;

/// <summary>The measurements of a series in one journal entry.</summary>
/// <param name="Unit">The unit, as <see cref="Units.Canonicalize"/> spells it.</param>
internal sealed record MeasuredValues(DecodedEntry Source, string Series, string Unit, Instant IssuedAt)
{
    // Markets trade quarter hours, so only values that are shorter are thinned.
    private const long QuarterHourSeconds = 15 * NodaConstants.SecondsPerMinute;

    public Sample[] Samples => Source.Samples;

    public Instant End => Samples[^1].Time.End;

    /// <summary>Whether they are withdrawn by their id. That may be undone, so they stay apart from the means.</summary>
    public bool AreWithdrawn { get; init; }

    /// <summary>Whether they are neither held back nor withdrawn by their id.</summary>
    public bool AreInForce => Source.Entry.Held is null && !AreWithdrawn;

    /// <summary>Whether they are a message's values of under a quarter of an hour, and are in force.</summary>
    public bool AreMinuteValues =>
        Source.Content is SeriesMessage
        && AreInForce
        && Array.TrueForAll(Samples, sample => sample.End - sample.Start < QuarterHourSeconds);

    /// <summary>Returns null if the entry has no measurements of a series.</summary>
    public static MeasuredValues? Find(DecodedEntry decoded)
    {
        if (decoded.Samples.Length == 0)
        {
            return null;
        }

        return decoded.Content switch
        {
            SeriesMessage { Forecast: false } message => new MeasuredValues(
                decoded,
                message.Series,
                Units.Canonicalize(message.Unit),
                message.IssuedAt?.ToInstant() ?? decoded.Entry.Time
            ),
            ImportEntry { Forecast: false } import => new MeasuredValues(
                decoded,
                import.Series,
                Units.Canonicalize(import.Unit),
                decoded.Entry.Time
            ),
            _ => null,
        };
    }

    /// <summary>The Unix seconds at which the time that some entries cover begins or ends, in order.</summary>
    public static List<long> FindEdges(IEnumerable<MeasuredValues> entries)
    {
        List<long> edges = [];
        foreach (var sample in entries.SelectMany(entry => entry.Samples).OrderBy(sample => sample.Start))
        {
            if (edges.Count > 0 && sample.Start <= edges[^1])
            {
                edges[^1] = Math.Max(edges[^1], sample.End);
            }
            else
            {
                edges.AddRange(sample.Start, sample.End);
            }
        }

        return edges;
    }
}
