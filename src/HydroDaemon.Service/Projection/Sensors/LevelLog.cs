using System.Collections.Immutable;
using HydroDaemon.Planning;
using NodaTime;

namespace HydroDaemon.Service.Projection.Sensors;

/// <summary>The recent readings of one lake, by the time of their measurement. A log never changes.</summary>
/// <param name="Accepted">The readings that count.</param>
/// <param name="Suspects">The readings that have been held back since the last of those.</param>
internal sealed record LevelLog(ImmutableList<LevelReading> Accepted, ImmutableList<LevelReading> Suspects)
{
    public static readonly LevelLog Empty = new([], []);

    // Together these keep about a month of a level that stands still, and an hour of one that changes every second.
    private const int MaxReadings = 5000;
    private static readonly Duration SpacingOfRepeats = Duration.FromMinutes(10);

    public LevelReading? LastAccepted => Accepted.IsEmpty ? null : Accepted[^1];

    public LevelReading? LastSuspect => Suspects.IsEmpty ? null : Suspects[^1];

    /// <summary>How many of some readings were measured by a time.</summary>
    public static int CountUpTo(ImmutableList<LevelReading> readings, Instant time)
    {
        if (readings.IsEmpty || readings[^1].Time <= time)
        {
            return readings.Count;
        }

        return Search.FirstIndexWhere(readings.Count, i => readings[i].Time > time);
    }

    public LevelLog WithAccepted(LevelReading reading) =>
        new(Insert(Accepted, reading), Suspects.RemoveRange(0, CountUpTo(Suspects, reading.Time)));

    public LevelLog WithSuspect(LevelReading reading) =>
        reading.Time < LastAccepted?.Time ? this : this with { Suspects = Insert(Suspects, reading) };

    /// <summary>The log without the readings that were measured after a time.</summary>
    public LevelLog Until(Instant time) => new(KeepUpTo(Accepted, time), KeepUpTo(Suspects, time));

    /// <summary>The log without the reading of a message, if one is named.</summary>
    public LevelLog Without(string? messageId)
    {
        if (messageId is null)
        {
            return this;
        }

        return new LevelLog(
            Accepted.RemoveAll(reading => reading.Message.Id == messageId),
            Suspects.RemoveAll(reading => reading.Message.Id == messageId)
        );
    }

    private static ImmutableList<LevelReading> KeepUpTo(ImmutableList<LevelReading> readings, Instant time)
    {
        var count = CountUpTo(readings, time);
        return readings.RemoveRange(count, readings.Count - count);
    }

    private static ImmutableList<LevelReading> Insert(ImmutableList<LevelReading> readings, LevelReading reading)
    {
        var index = CountUpTo(readings, reading.Time);
        if (index == readings.Count && MakesLastNeedless(readings, reading))
        {
            return readings.SetItem(index - 1, reading);
        }

        var longer = readings.Insert(index, reading);
        return longer.Count > MaxReadings ? longer.RemoveAt(0) : longer;
    }

    // The last reading tells nothing if it lies closely between two others of the same value.
    private static bool MakesLastNeedless(ImmutableList<LevelReading> readings, LevelReading next) =>
        readings is [.., var before, { IsReleased: false } last]
        && next.Time - before.Time <= SpacingOfRepeats
        && next.HasSameValueAs(last)
        && next.HasSameValueAs(before);
}
