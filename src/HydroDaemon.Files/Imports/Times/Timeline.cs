using System.Runtime.InteropServices;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>The times of one series' rows: from the clock's digits to instants, and from instants to intervals.</summary>
internal sealed class Timeline(Sheet sheet, bool countsQuarters)
{
    private const long Hour = 3600;
    private const long Skipped = long.MinValue;

    private readonly List<Moment> starts = [];
    private readonly List<int> lines = [];
    private readonly Dictionary<int, Moment> oddEnds = [];
    private readonly List<int> lengths = [];
    private readonly List<double> counts = [];
    private bool hasClock,
        hasHour24,
        hasHour0;

    public int Count => starts.Count;

    /// <summary>Whether the times run up to 24:00 and never start at 0:00, so that each is the end of its interval.</summary>
    public bool RunsToHour24 => hasHour24 && !hasHour0;

    /// <summary>The step, where local times start one step after midnight and stop at a midnight, as the ends of whole days' intervals do.</summary>
    public long? StepToMidnight =>
        starts is [{ IsAbsolute: false } first, var second, .., var last]
        && lengths[0] == 0
        && counts.Count == 0
        && last.Seconds % Stamp.Day == 0
        && second.Seconds - first.Seconds is > 0 and var step
        && first.Seconds % Stamp.Day == step
            ? step
            : null;

    public bool NeedsZone { get; private set; }

    /// <summary>Whether two rows had one time and different values.</summary>
    public bool HasConflict { get; private set; }

    public void Add(in Stamp stamp, int line, double? count)
    {
        var length =
            stamp.End is { } end && end.IsAbsolute == stamp.Start.IsAbsolute ? end.Seconds - stamp.Start.Seconds : 0;

        // An end such as 23:59 means the full hour.
        length +=
            (length + 1) % 60 == 0 ? 1
            : (length + 60) % 900 == 0 ? 60
            : 0;
        if (stamp.End is { Fold: not Fold.Unknown } named)
        {
            oddEnds[starts.Count] = named;
        }

        starts.Add(stamp.Start);
        lines.Add(line);
        lengths.Add(length is > 0 and < 400 * Stamp.Day ? (int)length : 0);
        counts.AddRange(count is { } number ? [number] : ReadOnlySpan<double>.Empty);
        (hasClock, hasHour24, hasHour0) = (
            hasClock || stamp.Clock is not null || count is not null,
            hasHour24 || stamp.Clock == Stamp.Day,
            hasHour0 || stamp.Clock == 0
        );
        NeedsZone |= !stamp.Start.IsAbsolute;
    }

    /// <param name="text">The time in a line, as it was written.</param>
    /// <returns>For each column its samples, and how many intervals have no value.</returns>
    public (Sample[] Samples, int Missing)[] Intervals(
        List<List<double>> columns,
        DateTimeZone zone,
        bool stampsEnd,
        Func<int, string> text
    )
    {
        PlaceCounted(zone);
        if (!hasClock && starts.Count > 1 && starts.TrueForAll(start => Local(start.Seconds + Stamp.Day).Day == 1))
        {
            // The last day of a month stands for that month.
            foreach (ref var start in CollectionsMarshal.AsSpan(starts))
            {
                (start, stampsEnd) = (start with { Seconds = start.Seconds + Stamp.Day }, true);
            }
        }

        stampsEnd &= !lengths.Exists(length => length > 0);
        var seconds = Instants(zone, stampsEnd, i => columns.TrueForAll(values => double.IsNaN(values[i])), text);
        var rows = Ordered(seconds, columns, text);
        var (spans, absent) = Spans(rows, seconds, zone, stampsEnd);
        return
        [
            .. columns.Select(values =>
            {
                var (samples, next) = (new Sample[rows.Count(row => !double.IsNaN(values[row]))], 0);
                for (var k = 0; k < rows.Count; k++)
                {
                    if (!double.IsNaN(values[rows[k]]))
                    {
                        samples[next++] = new Sample(spans[k].Start, spans[k].End, values[rows[k]]);
                    }
                }

                return (samples, absent + rows.Count - samples.Length);
            }),
        ];
    }

    // Days and months differ in length.
    private static bool Alike(long a, long b) =>
        a != long.MaxValue && (a == b || (Math.Min(a, b) >= 23 * Hour && Math.Abs(a - b) <= 0.11 * Math.Min(a, b)));

    private static LocalDateTime Local(long seconds) => Instant.FromUnixTimeSeconds(seconds).InUtc().LocalDateTime;

    private static long Calendar(long from, long step, int sign, DateTimeZone zone)
    {
        if (step < 23 * Hour)
        {
            return step;
        }

        var (local, days) = (
            Instant.FromUnixTimeSeconds(from).InZone(zone).LocalDateTime,
            (int)Math.Round((double)step / Stamp.Day)
        );
        var other = days >= 28 ? local.PlusMonths(sign * (int)Math.Round(days / 30.4)) : local.PlusDays(sign * days);
        return Math.Abs(zone.AtLeniently(other).ToInstant().ToUnixTimeSeconds() - from);
    }

    // Hours count from 1 unless one is 0. On a day of 23 or 25 that has just so many, they count elapsed time and not the clock.
    private void PlaceCounted(DateTimeZone zone)
    {
        var (most, first) = (counts.DefaultIfEmpty().Max(), counts.Contains(0) ? 0 : 1);
        var step =
            most > 50 || countsQuarters ? 900
            : most > 25 ? 1800
            : 3600;
        var isShare = counts.Exists(count => count % 1 != 0);
        foreach (var day in counts.Index().GroupBy(row => starts[row.Index].Seconds).ToList())
        {
            var span = CalendarStep.Day.PeriodContaining(zone.StartOfDay(Local(day.Key).Date), zone);
            var isElapsed =
                span.Hours() != 24 && (day.Max(row => row.Item) + 1 - first) * step == span.Duration.TotalSeconds;
            foreach (var (i, count) in day)
            {
                var since = isShare ? 60 * (long)Math.Round(1440 * count) : (long)(count - first) * step;
                starts[i] =
                    isElapsed ? new Moment(span.Start.ToUnixTimeSeconds() + since, true)
                    : since < Stamp.Day + (isShare ? 1 : 0) ? new Moment(day.Key + since)
                    : new Moment(Skipped, false, Fold.First);
                lengths[i] = isShare ? 0 : step;
            }
        }

        counts.Clear();
    }

    private long[] Instants(DateTimeZone zone, bool stampsEnd, Func<int, bool> isEmpty, Func<int, string> text)
    {
        var (seconds, seen) = (new long[starts.Count], new Dictionary<long, int>());
        var (from, until, offset) = (0L, 0L, 0L);
        for (var i = 0; i < seconds.Length; i++)
        {
            var (local, isAbsolute, fold) = starts[i];
            if (isAbsolute || (local > from && local + lengths[i] < until))
            {
                seconds[i] = isAbsolute ? local : local - offset;
                continue;
            }

            if (local == Skipped)
            {
                seconds[i] = isEmpty(i)
                    ? Skipped
                    : throw sheet.Error(lines[i], $"'{text(lines[i])}' is beyond the end of its day in {zone.Id}.");
                continue;
            }

            // An end may be written by the clock that ran until then: 3:00 twice in autumn, and 2:00 in spring.
            var early =
                stampsEnd
                && (
                    IsBeside(i, local) ? zone.MapLocal(Local(local)).Count != 2 : zone.MapLocal(Local(local)).Count == 0
                )
                    ? 1
                    : 0;
            var map = zone.MapLocal(Local(local - early));
            if (map.Count == 2 && fold == Fold.Unknown)
            {
                // The hour that comes twice is told apart by its order.
                fold =
                    (seen[local] = seen.GetValueOrDefault(local) + 1) % 2 == 1 == RunsForward(i, zone)
                        ? Fold.First
                        : Fold.Second;
            }

            seconds[i] =
                map.Count > 0 ? (fold == Fold.Second ? map.Last() : map.First()).ToInstant().ToUnixTimeSeconds() + early
                : local % Stamp.Day == 0 ? zone.StartOfDay(Local(local).Date).ToUnixTimeSeconds()
                : isEmpty(i) ? Skipped
                : throw sheet.Error(
                    lines[i],
                    $"'{text(lines[i])}' does not exist in {zone.Id}, where the clock jumps. "
                        + FileHints.DescribeHowToSpecify("timeZone", "UTC, or UTC+1 for winter time all year")
                );
            lengths[i] = seconds[i] == Skipped ? 0 : TrueLength(i, seconds[i], zone);
            var period = map.LateInterval;
            (from, until, offset) = (
                period.HasStart ? period.Start.ToUnixTimeSeconds() + Stamp.Day : long.MinValue,
                period.HasEnd ? period.End.ToUnixTimeSeconds() - Stamp.Day : long.MaxValue,
                period.WallOffset.Seconds
            );
        }

        return seconds;
    }

    private bool IsBeside(int i, long local) =>
        (i > 0 && starts[i - 1].Seconds == local)
        || (i + 1 < starts.Count && starts[i + 1].Seconds == local)
        || starts[Math.Max(0, i - 4)..Math.Min(starts.Count, i + 5)].Count(start => start.Seconds == local) > 1;

    private int TrueLength(int i, long start, DateTimeZone zone)
    {
        var isNamed = oddEnds.TryGetValue(i, out var end);
        if (lengths[i] == 0 && !isNamed)
        {
            return 0;
        }

        // Up to an hour, the digits tell the length, whatever the clock does meanwhile.
        var map = zone.MapLocal(Local(isNamed ? end.Seconds : starts[i].Seconds + lengths[i]));
        var length = (
                map.Count == 0 ? zone.AtLeniently(map.LocalDateTime)
                : end.Fold == Fold.Second ? map.Last()
                : map.First()
            ).ToInstant().ToUnixTimeSeconds() - start;
        return !isNamed && lengths[i] <= Hour ? lengths[i] : (int)Math.Clamp(length, 0, 400 * Stamp.Day);
    }

    // By the nearest row outside the doubled hour, since days may be newest first and their hours in order.
    private bool RunsForward(int i, DateTimeZone zone) =>
        Enumerable
            .Range(1, 130)
            .SelectMany(distance => (int[])[i - distance, i + distance])
            .Where(k =>
                k >= 0
                && k < starts.Count
                && Math.Abs((double)starts[k].Seconds - starts[i].Seconds) is > 0 and < 12 * Hour
            )
            .Where(k => zone.MapLocal(Local(starts[k].Seconds)).Count == 1)
            .Select(k => k < i == starts[k].Seconds < starts[i].Seconds)
            .FirstOrDefault(true);

    private List<int> Ordered(long[] seconds, List<List<double>> columns, Func<int, string> text)
    {
        var (order, rows) = (Enumerable.Range(0, seconds.Length).ToArray(), new List<int>(seconds.Length));
        if (order.Any(i => i > 0 && seconds[i] < seconds[i - 1]))
        {
            Array.Sort((long[])seconds.Clone(), order);
        }

        foreach (var i in order.Where(i => seconds[i] != Skipped))
        {
            if (rows.Count == 0 || seconds[rows[^1]] != seconds[i])
            {
                rows.Add(i);
            }
            else if (HasConflict = columns.Exists(values => Math.Abs(values[rows[^1]] - values[i]) > 0))
            {
                var (first, second) = (Math.Min(lines[i], lines[rows[^1]]), Math.Max(lines[i], lines[rows[^1]]));
                throw sheet.Error(second, $"'{text(second)}' is also in line {first}, with another value.");
            }
            else
            {
                columns.ForEach(values => values[rows[^1]] = double.IsNaN(values[i]) ? values[rows[^1]] : values[i]);
            }
        }

        return rows;
    }

    // A row lasts until the next where that step is the usual one there. After it, rows are missing.
    private ((long Start, long End)[] Spans, int Absent) Spans(
        List<int> rows,
        long[] seconds,
        DateTimeZone zone,
        bool stampsEnd
    )
    {
        var (spans, absent) = (new (long Start, long End)[rows.Count], 0.0);
        var early = Enumerable.Range(0, Math.Clamp(rows.Count - 1, 0, 50)).ToList();
        var usual = early
            .Where(k => Alike(Step(k), Step(k + 1)))
            .Select(Step)
            .FirstOrDefault(early.Select(Step).DefaultIfEmpty(hasClock ? Hour : Stamp.Day).Min());
        for (var k = 0; k < rows.Count; k++)
        {
            var (time, at) = (seconds[rows[k]], stampsEnd ? k - 1 : k);
            var step = at < 0 ? long.MaxValue : Step(at);
            var isRegular =
                Alike(step, usual)
                || (
                    Alike(step, Step(at + 1))
                    && Alike(step, Step(at + 2))
                    && (step < usual || Alike(step, Step(at + 8)))
                );
            usual =
                lengths[rows[k]] > 0 ? Math.Min(step, lengths[rows[k]])
                : isRegular ? step
                : usual;
            var length =
                step == usual
                    ? step
                    : Math.Min(step, lengths[rows[k]] > 0 ? usual : Calendar(time, usual, stampsEnd ? -1 : 1, zone));
            spans[k] = stampsEnd ? (time - length, time) : (time, time + length);
            absent += step == long.MaxValue ? 0 : Math.Round((double)(step - length) / length);
        }

        return (spans, (int)Math.Min(absent, 1e9));

        long Step(int k) => k + 1 < rows.Count ? seconds[rows[k + 1]] - seconds[rows[k]] : long.MaxValue;
    }
}
