using HydroDaemon.Files.Imports.Times.Stamps;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;
using NodaTime.TimeZones;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Turns the local times of rows into instants, with care for the days on which the clock changes.</summary>
/// <param name="rows">The rows in the order of the file. A stated length across a clock change is corrected.</param>
/// <param name="endsWithSeason">The ends that name their season, such as "02:00 CET", by row.</param>
/// <param name="timesAreEnds">Whether a row's time is the end of its interval.</param>
internal sealed class LocalTimeResolver(
    List<RowTime> rows,
    Dictionary<int, Moment> endsWithSeason,
    DateTimeZone zone,
    bool timesAreEnds
)
{
    // With quarter hours, a time comes again four rows later.
    private const int MaxRowsToRepeat = 4;

    // This reaches out of the doubled hour even with a row for each minute, of which it has 120.
    private const int MaxRowsToUnambiguousTime = 130;

    // Rows that are further apart may belong to different days, whose order says nothing about that of the hours.
    private const long MaxSecondsToUnambiguousTime = 12 * Seconds.PerHour;

    // How often each local time of a doubled hour has come so far.
    private readonly Dictionary<long, int> occurrences = [];

    // Asking the zone is slow, so the last answer is kept for as long as it is sure to hold.
    private SteadyOffset steadyOffset;

    /// <summary>Returns the Unix time of each row, or <see cref="RowTime.Nonexistent"/>.</summary>
    public long[] ResolveAll()
    {
        var instants = new long[rows.Count];
        for (var row = 0; row < rows.Count; row++)
        {
            var time = rows[row].Time;
            if (time.IsAbsolute || time.Seconds == RowTime.Nonexistent)
            {
                instants[row] = time.Seconds;
            }
            else if (steadyOffset.CoversRow(time.Seconds, rows[row].StatedLength))
            {
                instants[row] = time.Seconds - steadyOffset.OffsetSeconds;
            }
            else
            {
                instants[row] = ResolveWithZone(row);
                CorrectLength(row, instants[row]);
            }
        }

        return instants;
    }

    private long ResolveWithZone(int row)
    {
        // One second before such an end, the clock by which it was written is still running.
        var localSeconds = rows[row].Time.Seconds;
        var lookBack = timesAreEnds && IsEndByPreviousClock(row) ? 1 : 0;
        var mapping = MapLocal(localSeconds - lookBack);
        steadyOffset = SteadyOffset.FromInterval(mapping.LateInterval);
        if (mapping.Count == 0)
        {
            return ResolveSkippedTime(localSeconds);
        }

        var fold = rows[row].Time.Fold;
        if (mapping.Count == 2 && fold == Fold.Unknown)
        {
            fold = InferFoldFromOrder(row);
        }

        return ChooseInstant(mapping, fold) + lookBack;
    }

    /// <summary>
    /// Whether an end is written by the clock that ran until then. In Central Europe that gives 2:00 in spring, a time
    /// that does not exist, and 3:00 twice in autumn, although it exists only once.
    /// </summary>
    private bool IsEndByPreviousClock(int row)
    {
        var instantCount = MapLocal(rows[row].Time.Seconds).Count;
        return instantCount == 0 || (instantCount == 1 && IsRepeatedNearby(row));
    }

    private bool IsRepeatedNearby(int row)
    {
        var first = Math.Max(0, row - MaxRowsToRepeat);
        var last = Math.Min(rows.Count - 1, row + MaxRowsToRepeat);
        for (var other = first; other <= last; other++)
        {
            if (other != row && rows[other].Time.Seconds == rows[row].Time.Seconds)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Where the clock jumps at midnight, 0:00 still stands for the start of its day.</summary>
    private long ResolveSkippedTime(long localSeconds)
    {
        if (localSeconds % Stamp.SecondsPerDay != 0)
        {
            return RowTime.Nonexistent;
        }

        return zone.StartOfDay(Seconds.ToLocalDateTime(localSeconds).Date).ToUnixTimeSeconds();
    }

    /// <summary>
    /// Tells the two runs of the doubled hour apart: in a file that runs forward, the earlier comes first.
    /// </summary>
    private Fold InferFoldFromOrder(int row)
    {
        var localSeconds = rows[row].Time.Seconds;
        var earlierOccurrences = occurrences.GetValueOrDefault(localSeconds);
        occurrences[localSeconds] = earlierOccurrences + 1;

        var isFirstOfPair = int.IsEvenInteger(earlierOccurrences);
        return isFirstOfPair == RunsForwardAt(row) ? Fold.First : Fold.Second;
    }

    /// <summary>
    /// Whether time rises from row to row here. The nearest row outside the doubled hour decides, because a file may
    /// list its days newest first and yet their hours in order.
    /// </summary>
    private bool RunsForwardAt(int row)
    {
        var localSeconds = rows[row].Time.Seconds;
        for (var distance = 1; distance <= MaxRowsToUnambiguousTime; distance++)
        {
            if (FindUnambiguousTimeNear(localSeconds, row - distance) is { } above)
            {
                return above < localSeconds;
            }

            if (FindUnambiguousTimeNear(localSeconds, row + distance) is { } below)
            {
                return below > localSeconds;
            }
        }

        return true;
    }

    /// <summary>
    /// The local time of a row, if the row exists, is close to a given time and has exactly one instant.
    /// </summary>
    private long? FindUnambiguousTimeNear(long localSeconds, int row)
    {
        if (row < 0 || row >= rows.Count || rows[row].Time.Seconds == RowTime.Nonexistent)
        {
            return null;
        }

        var candidate = rows[row].Time.Seconds;
        var isNear = Math.Abs(candidate - localSeconds) is > 0 and < MaxSecondsToUnambiguousTime;
        return isNear && MapLocal(candidate).Count == 1 ? candidate : null;
    }

    /// <summary>Replaces the difference between the digits of a row's start and end by the time that passes.</summary>
    private void CorrectLength(int row, long start)
    {
        if (start == RowTime.Nonexistent)
        {
            return;
        }

        if (!endsWithSeason.TryGetValue(row, out var end))
        {
            // Up to an hour, the digits tell the length, whatever the clock does meanwhile.
            if (rows[row].StatedLength <= Seconds.PerHour)
            {
                return;
            }

            end = new Moment(rows[row].Time.Seconds + rows[row].StatedLength);
        }

        var length = Math.Clamp(ResolveEnd(end) - start, 0, RowTime.MaxLength);
        rows[row] = rows[row] with { StatedLength = (int)length };
    }

    private long ResolveEnd(Moment end)
    {
        var mapping = MapLocal(end.Seconds);
        return mapping.Count == 0
            ? zone.AtLeniently(mapping.LocalDateTime).ToInstant().ToUnixTimeSeconds()
            : ChooseInstant(mapping, end.Fold);
    }

    private static long ChooseInstant(ZoneLocalMapping mapping, Fold fold)
    {
        var time = fold == Fold.Second ? mapping.Last() : mapping.First();
        return time.ToInstant().ToUnixTimeSeconds();
    }

    /// <summary>
    /// Finds the instants at which the zone's clock shows a time: none in spring's gap, two in autumn.
    /// </summary>
    private ZoneLocalMapping MapLocal(long localSeconds) => zone.MapLocal(Seconds.ToLocalDateTime(localSeconds));

    /// <summary>A span of local times in which the offset from UTC does not change.</summary>
    private readonly record struct SteadyOffset(long From, long Until, long OffsetSeconds)
    {
        /// <summary>
        /// The time between two clock changes, less a day at each end, which is more than any offset.
        /// </summary>
        public static SteadyOffset FromInterval(ZoneInterval interval) =>
            new(
                From: interval.HasStart ? interval.Start.ToUnixTimeSeconds() + Stamp.SecondsPerDay : long.MinValue,
                Until: interval.HasEnd ? interval.End.ToUnixTimeSeconds() - Stamp.SecondsPerDay : long.MaxValue,
                OffsetSeconds: interval.WallOffset.Seconds
            );

        public bool CoversRow(long localStart, int length) => localStart > From && localStart + length < Until;
    }
}
