using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Thinning;

namespace HydroDaemon.Service.Projection.Thinning;

/// <summary>A range of the journal, and the entry that stands for it.</summary>
/// <param name="Position">The position of that entry.</param>
internal sealed record ThinnedRange(long Position, ThinningEntry Thinning)
{
    /// <summary>Lists the ranges that are thinned as of a position, in order and without overlap.</summary>
    /// <remarks>
    /// Two instances may thin the same entries at once. Then the first to store its work counts: an entry for a range
    /// that is thinned already counts only if it names the entry that it supersedes.
    /// </remarks>
    public static async Task<List<ThinnedRange>> ListAsync(
        Journal journal,
        long lastPosition,
        CancellationToken cancellation
    )
    {
        List<ThinnedRange> ranges = [];
        foreach (var entry in await journal.ReadThinningsAsync(lastPosition, cancellation))
        {
            var thinning = WireJson.Read<ThinningEntry>(entry.Body);
            var overlapped = ranges.Find(range => range.Overlaps(thinning));
            if (overlapped is null || overlapped.Position == thinning.Supersedes)
            {
                ranges.RemoveAll(range => range.Position == thinning.Supersedes);
                ranges.Add(new ThinnedRange(entry.Position, thinning));
            }
        }

        return [.. ranges.OrderBy(range => range.Thinning.After)];
    }

    /// <summary>Finds the range's means of a series, in each of its units.</summary>
    public IEnumerable<ThinnedSeries> FindMeans(string series) =>
        Thinning.Series.Where(thinned => thinned.Series == series);

    private bool Overlaps(ThinningEntry other) => Thinning.After < other.Last && other.After < Thinning.Last;
}
