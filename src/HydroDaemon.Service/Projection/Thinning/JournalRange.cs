using HydroDaemon.Contracts;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection.Corrections;
using HydroDaemon.Service.Storage.Thinning;
using NodaTime;

namespace HydroDaemon.Service.Projection.Thinning;

/// <summary>Consecutive entries of the journal, which are thinned together.</summary>
/// <param name="after">The position before them.</param>
internal sealed class JournalRange(long after, Withdrawals withdrawals)
{
    /// <summary>Values stay as they came for this long. Plans carry levels and machines' states forward with them.</summary>
    public static readonly Duration KeptByTheMinute = Duration.FromDays(7);

    // These bound the memory that thinning takes, and the part of the journal that waits for it.
    private const int MaxEntries = 20_000;
    private const int MaxValues = 200_000;

    // A range is left alone unless thinning spares its readers this many values.
    private const int MinValuesSaved = 1000;

    private readonly List<DecodedEntry> entries = [];
    private readonly List<MeasuredValues> measurements = [];
    private readonly List<long> emptiedPositions = [];
    private readonly HashSet<long> withdrawnSpans = [];
    private readonly IssueTimes issueTimes = new();
    private int valueCount;

    public long Last => entries.Count > 0 ? entries[^1].Entry.Position : after;

    public bool IsFull =>
        entries.Count >= MaxEntries
        || valueCount >= MaxValues
        || (entries.Count > 0 && LastArrival - FirstArrival >= KeptByTheMinute);

    /// <summary>The entries with measurements, by the name of their series.</summary>
    public ILookup<string, MeasuredValues> Measurements => measurements.ToLookup(values => values.Series);

    private Instant FirstArrival => entries[0].Entry.Time;

    private Instant LastArrival => entries[^1].Entry.Time;

    public void Add(DecodedEntry decoded)
    {
        entries.Add(decoded);
        valueCount += decoded.Samples.Length;
        if (MeasuredValues.Find(decoded) is not { } values)
        {
            return;
        }

        var spans = withdrawals.FindMeasuredSpans(
            values.Series,
            values.Samples[0].Start,
            values.Samples[^1].End,
            after
        );
        withdrawnSpans.UnionWith(spans);
        if (withdrawals.Filter(decoded) is not { } standing)
        {
            measurements.Add(values with { AreWithdrawn = true });
        }
        else if (MeasuredValues.Find(issueTimes.Correct(standing)) is { } standingValues)
        {
            measurements.Add(standingValues);
        }
        else if (values.AreMinuteValues)
        {
            emptiedPositions.Add(decoded.Entry.Position);
        }
    }

    /// <summary>Thins the range, or returns null if that would save too little.</summary>
    /// <param name="cuts">By series, the Unix seconds across which no mean may be taken.</param>
    public ThinningEntry? ThinIfWorthwhile(Instant now, ILookup<string, long> cuts)
    {
        if (entries.Count == 0)
        {
            return null;
        }

        var thinning = Thin(now, cuts);
        var kept = thinning.Kept.ToHashSet();
        var thinnedEntries = entries.Where(decoded => !kept.Contains(decoded.Entry.Position));
        var thinnedValues = thinnedEntries.Sum(decoded => Math.Max(1, decoded.Samples.Length));
        var meanCount = thinning.Series.Sum(series => series.ReadMeans().Count);
        return thinnedValues - meanCount >= MinValuesSaved ? thinning : null;
    }

    /// <summary>Thins the range. While it is recent, that affects only values that were old when they came.</summary>
    /// <param name="cuts">By series, the Unix seconds across which no mean may be taken.</param>
    public ThinningEntry Thin(Instant now, ILookup<string, long> cuts)
    {
        if (entries.Count == 0)
        {
            return new ThinningEntry(after, Last, now, Kept: [], Series: []);
        }

        var isRecent = LastArrival > now - KeptByTheMinute;
        var thinnedUntil = isRecent ? FirstArrival - KeptByTheMinute : Instant.MaxValue;
        var averaged = measurements
            .Where(values => values.AreMinuteValues && values.End <= thinnedUntil)
            .Select(values => values.Source.Entry.Position)
            .ToHashSet();

        List<ThinnedSeries> thinnedSeries = [];
        foreach (var series in measurements.GroupBy(values => (values.Series, values.Unit)))
        {
            if (AverageSeries([.. series], averaged, cuts[series.Key.Series]) is { } thinned)
            {
                thinnedSeries.Add(thinned);
            }
        }

        var positions = entries
            .Where(decoded => decoded.Content is not ThinningEntry)
            .Select(decoded => decoded.Entry.Position);
        var kept = positions
            .Except(averaged)
            .Except(emptiedPositions)
            .Except(FindDispensableLevels(thinnedUntil))
            .ToList();
        // A span may lie between two values, and still within a mean.
        var spansOfMeans = thinnedSeries.SelectMany(series =>
            withdrawals.FindMeasuredSpans(series.Series, series.Start, series.End, after)
        );
        return new ThinningEntry(after, Last, LastArrival, kept, thinnedSeries)
        {
            WithdrawnSpans = [.. withdrawnSpans.Union(spansOfMeans).Order()],
            IsPartial = isRecent && entries.Any(decoded => IsMinuteDataAfter(thinnedUntil, decoded)),
        };
    }

    private static bool IsMinuteDataAfter(Instant time, DecodedEntry decoded) =>
        decoded.Content is ReservoirLevel level
            ? level.Time.ToInstant() > time
            : MeasuredValues.Find(decoded) is { AreMinuteValues: true } values && values.End > time;

    /// <returns>Null if the series has no values to average.</returns>
    private static ThinnedSeries? AverageSeries(
        List<MeasuredValues> series,
        HashSet<long> averaged,
        IEnumerable<long> otherCuts
    )
    {
        var standing = new RevisedSamples();
        List<MeasuredValues> kept = [];
        foreach (var values in series)
        {
            if (averaged.Contains(values.Source.Entry.Position))
            {
                standing.Add(values.Samples, values.IssuedAt);
                continue;
            }

            kept.Add(values);
            if (values.AreInForce)
            {
                // An entry that is kept is read as it is. Here it only blanks out the values that it overrules.
                var blanks = Array.ConvertAll(values.Samples, sample => sample with { Value = double.NaN });
                standing.Add(blanks, values.IssuedAt);
            }
        }

        var minuteValues = standing.Entries.Where(entry => !double.IsNaN(entry.Sample.Value)).ToList();
        if (minuteValues.Count == 0)
        {
            return null;
        }

        List<long> cuts = [.. MeasuredValues.FindEdges(kept).Union(otherCuts).Order()];
        return ThinnedSeries.Create(series[0].Series, series[0].Unit, HourlyMeans.Compute(minuteValues, cuts), cuts);
    }

    /// <summary>Finds the positions of the levels that are not the lowest, the highest or the last of their day.</summary>
    private IEnumerable<long> FindDispensableLevels(Instant until)
    {
        // A level that is held, withdrawn, a correction or corrected is kept, and stands for no other.
        var namedIds = entries.Select(decoded => decoded.Entry.Replaces).ToHashSet();
        var plainEntries = entries.Where(decoded =>
            decoded is { Content: ReservoirLevel, Entry: { Held: null, Replaces: null } }
            && !namedIds.Contains(decoded.Entry.Id)
            && !withdrawals.Ids.Contains(decoded.Entry)
        );
        var days = plainEntries
            .Select(decoded => (decoded.Entry.Position, Level: (ReservoirLevel)decoded.Content))
            .Where(reading => reading.Level.Time.ToInstant() <= until)
            .GroupBy(reading =>
                (reading.Level.Case, reading.Level.Reservoir, reading.Level.Unit, reading.Level.Time.UtcDateTime.Date)
            );

        foreach (var day in days)
        {
            var lowest = day.MinBy(reading => reading.Level.Value);
            var highest = day.MaxBy(reading => reading.Level.Value);
            var last = day.MaxBy(reading => (reading.Level.Time, reading.Position));
            long[] kept = [lowest.Position, highest.Position, last.Position];
            foreach (var position in day.Select(reading => reading.Position).Except(kept))
            {
                yield return position;
            }
        }
    }
}
