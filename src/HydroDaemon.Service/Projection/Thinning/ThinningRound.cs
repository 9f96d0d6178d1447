using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Service.Projection.Corrections;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;
using HydroDaemon.Service.Storage.Thinning;
using NodaTime;

namespace HydroDaemon.Service.Projection.Thinning;

/// <summary>One pass over the entries of the journal that are not thinned, which thins those that are due.</summary>
/// <remarks>
/// It only appends entries, each of which is right by itself, so it may be broken off at any time. Where a later value
/// begins or ends within a mean, it thins that range again with a cut there. A correction then replaces exactly the
/// values that it would have replaced without thinning.
/// </remarks>
internal sealed class ThinningRound(Journal journal, JournalLookup lookup, HistoryStore histories, Instant now)
{
    // Each commit makes the daemons read the journal anew, and what is not committed is lost in a crash.
    private const int MaxRangesPerCommit = 50;

    // No series has a longer history window, so by then nothing in a range is of use to a new plan.
    private static readonly Duration Lifetime = Duration.FromDays(21 * 365);

    private readonly ThinnedJournal reader = new(journal, lookup, histories);

    // These two are keyed by the position before the range. The second lists every range that is to be thinned again.
    private readonly SortedDictionary<long, ThinningEntry> unsaved = [];
    private readonly Dictionary<long, HashSet<Cut>> missingCuts = [];

    private List<ThinnedRange> saved = [];
    private Withdrawals withdrawals = Withdrawals.None;
    private long knownUntil;
    private int savedCount;

    /// <returns>The number of ranges that were thinned.</returns>
    public async Task<int> RunAsync(CancellationToken cancellation)
    {
        knownUntil = await journal.GetLastPositionAsync(cancellation);
        saved = await ThinnedRange.ListAsync(journal, knownUntil, cancellation);
        var rangeWithdrawals = await RangeWithdrawals.ReadAsync(lookup, knownUntil, cancellation);
        withdrawals = rangeWithdrawals.Withdrawals;

        long position = 0;
        foreach (var thinning in saved.ConvertAll(range => range.Thinning))
        {
            var rest = await ThinFullRangesAsync(position, thinning.After, cancellation);
            ThinIfWorthwhile(rest);
            var canBeCompleted = thinning.IsPartial && thinning.LastArrival <= now - JournalRange.KeptByTheMinute;
            if (canBeCompleted || rangeWithdrawals.Outdate(thinning))
            {
                missingCuts.TryAdd(thinning.After, []);
            }

            position = thinning.Last;
        }

        // The end of the journal is thinned once it fills a range, but it may correct earlier values already.
        var end = await ThinFullRangesAsync(position, knownUntil, cancellation);
        FindCuts(end);
        await SaveAsync(cancellation);
        return savedCount;
    }

    private static List<long> FindEdgesWithinMeans(ThinnedSeries series, List<long> edges)
    {
        if (series.End <= edges[0] || series.Start >= edges[^1])
        {
            return [];
        }

        var means = series.ReadMeans();
        return edges.FindAll(edge =>
        {
            var index = Search.FirstIndexWhere(means.Count, i => means[i].End > edge);
            return index < means.Count && means[index].Start < edge;
        });
    }

    /// <returns>The entries that are left over, since they do not fill a range.</returns>
    private async Task<JournalRange> ThinFullRangesAsync(long after, long last, CancellationToken cancellation)
    {
        var range = new JournalRange(after, withdrawals);
        await foreach (var decoded in reader.ReadWholeAsync(after, last, cancellation))
        {
            range.Add(decoded);
            if (range.IsFull)
            {
                ThinIfWorthwhile(range);
                range = new JournalRange(range.Last, withdrawals);
            }

            if (unsaved.Count >= MaxRangesPerCommit)
            {
                await SaveAsync(cancellation);
            }
        }

        return range;
    }

    private void ThinIfWorthwhile(JournalRange range)
    {
        if (range.ThinIfWorthwhile(now, FindCuts(range)) is { } thinning)
        {
            unsaved[thinning.After] = thinning;
        }
    }

    /// <summary>Finds where a range's values begin or end among those of thinned ranges, and notes who lacks a cut.</summary>
    private ILookup<string, long> FindCuts(JournalRange range)
    {
        List<Cut> cuts = [];
        foreach (var values in range.Measurements)
        {
            var edges = MeasuredValues.FindEdges(values);
            foreach (var thinning in ListThinnings())
            {
                foreach (var series in thinning.Series.Where(series => series.Series == values.Key))
                {
                    var within = FindEdgesWithinMeans(series, edges);
                    cuts.AddRange(within.Select(edge => new Cut(series.Series, edge)));
                    foreach (var edge in within.Except(series.Cuts))
                    {
                        missingCuts.TryAdd(thinning.After, []);
                        missingCuts[thinning.After].Add(new Cut(series.Series, edge));
                    }
                }
            }
        }

        return cuts.ToLookup(cut => cut.Series, cut => cut.Second);
    }

    private List<ThinningEntry> ListThinnings() => [.. saved.Select(range => range.Thinning), .. unsaved.Values];

    private async Task SaveAsync(CancellationToken cancellation)
    {
        foreach (var thinning in ListThinnings())
        {
            if (missingCuts.Remove(thinning.After, out var cuts))
            {
                unsaved[thinning.After] = await ThinAgainAsync(thinning, cuts, cancellation);
            }
        }

        if (unsaved.Count == 0)
        {
            return;
        }

        await journal.AppendAsync([.. unsaved.Values.Select(CreateEntry)], cancellation);
        savedCount += unsaved.Count;
        unsaved.Clear();
        saved = await ThinnedRange.ListAsync(journal, long.MaxValue, cancellation);
    }

    private async Task<ThinningEntry> ThinAgainAsync(
        ThinningEntry earlier,
        HashSet<Cut> newCuts,
        CancellationToken cancellation
    )
    {
        var range = new JournalRange(earlier.After, withdrawals);
        await foreach (var decoded in reader.ReadWholeAsync(earlier.After, earlier.Last, cancellation))
        {
            range.Add(decoded);
        }

        var earlierCuts = earlier.Series.SelectMany(series => series.Cuts.Select(cut => new Cut(series.Series, cut)));
        var cuts = earlierCuts.Concat(newCuts).ToLookup(cut => cut.Series, cut => cut.Second);
        return range.Thin(now, cuts) with
        {
            Last = earlier.Last,
            LastArrival = earlier.LastArrival,
            Supersedes = saved.Find(stored => stored.Thinning.After == earlier.After)?.Position ?? 0,
        };
    }

    // The tabs keep these ids apart from those of messages, which hold no control characters.
    private JournalEntry CreateEntry(ThinningEntry thinning)
    {
        var id = $"{ThinningEntry.Type}\t{thinning.After}\t{thinning.Supersedes}\t{knownUntil}";
        var body = WireJson.Write(thinning with { KnownUntil = knownUntil });
        return new JournalEntry(now, ThinningEntry.Type, id, body) { Expires = now + Lifetime };
    }

    private readonly record struct Cut(string Series, long Second);
}
