using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Service.Projection.Norms;

/// <summary>Keeps a summary of each day of a series: the values that count, and apart from them those held back.</summary>
/// <remarks>It is for one thread at a time.</remarks>
internal sealed class DayLog
{
    // Feeds send for a day or two at a time.
    private const int MaxCachedNorms = 8;

    private readonly Dictionary<int, DaySummary> accepted = [];
    private readonly Dictionary<int, DaySummary> held = [];
    private readonly Dictionary<int, SeriesNorm> normByDay = [];
    private Dictionary<int, DaySummary> history = [];
    private int firstDay = int.MaxValue;
    private int lastDay = int.MinValue;

    public DayLog() { }

    /// <summary>Makes a copy, which can be read and added to while the original changes.</summary>
    public DayLog(DayLog original)
    {
        accepted = new Dictionary<int, DaySummary>(original.accepted);
        held = new Dictionary<int, DaySummary>(original.held);
        history = original.history;
        firstDay = original.firstDay;
        lastDay = original.lastDay;
    }

    public bool IsEmpty => history.Count == 0 && accepted.Count == 0;

    public void SetHistory(List<DaySummary> days)
    {
        history = [];
        foreach (var day in days)
        {
            history[day.Day] = day;
            NoteChangeOf(day.Day);
        }

        normByDay.Clear();
    }

    /// <summary>Sums up samples by day. They may continue a run of earlier messages, whether held or not.</summary>
    public List<DaySummary> Summarize(ReadOnlySpan<Sample> samples, DateTimeZone zone) =>
        samples.IsEmpty ? [] : DaySummary.SummarizeByDay(samples, zone, FindRunEndingAt(samples[0].Start, zone));

    public void Accept(DaySummary values)
    {
        accepted[values.Day] = accepted.GetValueOrDefault(values.Day)?.CombineWith(values) ?? values;
        held.Remove(values.Day);
        NoteChangeOf(values.Day);
    }

    public void Hold(DaySummary values) =>
        held[values.Day] = held.GetValueOrDefault(values.Day)?.CombineWith(values) ?? values;

    public void Discard(DaySummary values) => held.Remove(values.Day);

    /// <summary>What counts for a day: the messages, unless the history file covers more of it.</summary>
    public DaySummary? Find(int day)
    {
        var sent = accepted.GetValueOrDefault(day);
        var filed = history.GetValueOrDefault(day);
        return sent is null || filed?.Seconds > sent.Seconds ? filed : sent;
    }

    /// <summary>What the feed has last said of a day, whether it counts or not.</summary>
    public DaySummary? FindReported(int day) => held.GetValueOrDefault(day) ?? Find(day);

    public DaySummary? FindLatestBefore(int day)
    {
        for (var earlier = Math.Min(day - 1, lastDay); earlier >= firstDay; earlier--)
        {
            if (Find(earlier) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>Lists the days that count from one day to another, both included.</summary>
    public List<DaySummary> ListDays(int from, int to)
    {
        var days = new List<DaySummary>();
        for (var day = Math.Max(from, firstDay); day <= Math.Min(to, lastDay); day++)
        {
            if (Find(day) is { } found)
            {
                days.Add(found);
            }
        }

        return days;
    }

    /// <summary>The norm of a day. It is measured once, however many messages the day brings.</summary>
    public SeriesNorm GetNorm(int day)
    {
        if (normByDay.TryGetValue(day, out var norm))
        {
            return norm;
        }

        if (normByDay.Count >= MaxCachedNorms)
        {
            normByDay.Clear();
        }

        norm = SeriesNorm.Measure(this, day);
        normByDay[day] = norm;
        return norm;
    }

    private FlatRun FindRunEndingAt(long second, DateTimeZone zone)
    {
        var before = FindReported(DaySummary.GetDayNumber(second - 1, zone));
        return before?.End == second ? before.LastRun : default;
    }

    private void NoteChangeOf(int day)
    {
        firstDay = Math.Min(firstDay, day);
        lastDay = Math.Max(lastDay, day);
        foreach (var cachedDay in normByDay.Keys)
        {
            if (cachedDay > day)
            {
                normByDay.Remove(cachedDay);
            }
        }
    }
}
