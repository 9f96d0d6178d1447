using HydroDaemon.Contracts;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Projection.Sensors;

/// <summary>Keeps the <see cref="LevelLog"/> of each lake up with the journal.</summary>
internal sealed class LevelLogs
{
    private readonly Dictionary<(string Case, string Lake), LevelLog> logs = [];
    private readonly HashSet<(string Case, string Id)> replacedMessages = [];

    /// <summary>Adds a level that has just arrived, and either counts or is held back.</summary>
    public static LevelLog AddArrival(LevelLog log, JournalEntry entry, ReservoirLevel level)
    {
        // Readings from the future were stored while the clock was ahead, and would outrank all that follow.
        var past = log.Until(entry.Time + CaseProjection.ClockSkew);
        if (IsFromTheFuture(level, entry.Time))
        {
            return past;
        }

        var reading = new LevelReading(level, entry.Position);
        if (entry.Held is null)
        {
            return past.Without(level.Replaces).WithAccepted(reading);
        }

        return QualityFlags.ReadWorst(level.Quality) == Quality.Bad ? past : past.WithSuspect(reading);
    }

    public LevelLog Get(string caseName, string lake) => logs.GetValueOrDefault((caseName, lake), LevelLog.Empty);

    /// <param name="entry">The entry of the level itself, or that of the release that decides on it.</param>
    /// <param name="isIgnored">Whether the level is held back or discarded.</param>
    public void Apply(JournalEntry entry, ReservoirLevel level, bool isIgnored)
    {
        if (!isIgnored && level.Replaces is { } replacedId)
        {
            RemoveReplaced(level.Case, replacedId);
        }

        if (replacedMessages.Contains((level.Case, level.Id)))
        {
            return;
        }

        var log = Get(level.Case, level.Reservoir);
        var isArrival = entry.Id == level.Id;
        logs[(level.Case, level.Reservoir)] = isArrival
            ? AddArrival(log, entry, level)
            : AddDecision(log, entry, level, isIgnored);
    }

    /// <summary>Whether a later level counts, so that no plan would use a held one even if it were released.</summary>
    public bool IsSuperseded(JournalEntry heldEntry, ReservoirLevel held)
    {
        if (Get(held.Case, held.Reservoir).LastAccepted is not { } last)
        {
            return false;
        }

        // A level cannot have been measured after its arrival, whatever it says.
        var time = Instant.Min(held.Time.ToInstant(), heldEntry.Time);
        return last.Position > heldEntry.Position ? last.Time >= time : last.Time > held.Time.ToInstant();
    }

    private static bool IsFromTheFuture(ReservoirLevel level, Instant now) =>
        level.Time.ToInstant() > now + CaseProjection.ClockSkew;

    private static LevelLog AddDecision(LevelLog log, JournalEntry release, ReservoirLevel level, bool isDiscarded)
    {
        var rest = log.Without(level.Id);
        if (isDiscarded || IsFromTheFuture(level, release.Time))
        {
            return rest;
        }

        return rest.WithAccepted(new LevelReading(level, release.Position, IsReleased: true));
    }

    // A correction may name another lake than the message that it corrects.
    private void RemoveReplaced(string caseName, string messageId)
    {
        replacedMessages.Add((caseName, messageId));
        foreach (var key in logs.Keys.Where(key => key.Case == caseName).ToList())
        {
            logs[key] = logs[key].Without(messageId);
        }
    }
}
