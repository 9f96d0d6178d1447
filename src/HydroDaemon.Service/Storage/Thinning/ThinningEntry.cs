using NodaTime;

namespace HydroDaemon.Service.Storage.Thinning;

/// <summary>
/// The body of a journal entry that stands for a range of earlier entries, with their minute values thinned. Whoever
/// reads the journal up to it or beyond reads it in their place. Its names are a released format.
/// </summary>
/// <param name="After">The position before the range.</param>
/// <param name="Last">The last position of the range.</param>
/// <param name="LastArrival">The time of the range's last entry.</param>
/// <param name="Kept">The positions of the entries in the range that are read as they are.</param>
internal sealed record ThinningEntry(
    long After,
    long Last,
    Instant LastArrival,
    IReadOnlyList<long> Kept,
    IReadOnlyList<ThinnedSeries> Series
)
{
    public const string Type = "thinning";

    /// <summary>The last position of the journal when the range was read.</summary>
    public long KnownUntil { get; init; }

    /// <summary>The positions of the withdrawals whose spans the means leave out.</summary>
    public IReadOnlyList<long> WithdrawnSpans { get; init; } = [];

    /// <summary>The position of the entry that stood for the same range until this one, or 0.</summary>
    public long Supersedes { get; init; }

    /// <summary>Whether some entries were kept only because they were too recent to be thinned.</summary>
    public bool IsPartial { get; init; }
}
