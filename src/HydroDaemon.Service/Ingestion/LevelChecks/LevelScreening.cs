using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Projection.Sensors;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.LevelChecks;

/// <summary>Compares levels with the readings before them, just before they are stored.</summary>
/// <remarks>
/// The verdict is stored with the entry, so it stands whatever is later removed from the journal.
/// One thread at a time may use this, with the projection's lock.
/// </remarks>
internal sealed class LevelScreening
{
    private readonly Dictionary<string, CachedReach> reachByCase = [];

    /// <summary>Returns the entries, with each level that cannot be true marked as held.</summary>
    /// <param name="batch">Entries that the projection does not have yet, in the order in which they will be stored.</param>
    public List<DecodedEntry> Screen(JournalProjection projection, IEnumerable<DecodedEntry> batch)
    {
        var logsWithBatch = new Dictionary<(string Case, string Lake), LevelLog>();
        var screened = new List<DecodedEntry>();
        foreach (var decoded in batch)
        {
            if (decoded.Content is not ReservoirLevel level)
            {
                screened.Add(decoded);
                continue;
            }

            var lake = (level.Case, level.Reservoir);
            var log = logsWithBatch.GetValueOrDefault(lake) ?? projection.Levels.Get(level.Case, level.Reservoir);
            var reason = decoded.Entry.Held ?? GetQuarantineReason(projection, log, level, decoded.Entry.Time);
            var entry = decoded.Entry with { Held = reason };
            logsWithBatch[lake] = LevelLogs.AddArrival(log, entry, level);
            screened.Add(decoded with { Entry = entry });
        }

        return screened;
    }

    private static long GetHour(Instant time) => time.ToUnixTimeSeconds() / NodaConstants.SecondsPerHour;

    private string? GetQuarantineReason(JournalProjection projection, LevelLog log, ReservoirLevel level, Instant now)
    {
        var planningCase = projection.Catalogue.Find(level.Case);
        var others = log.Without(level.Replaces);
        if (planningCase is null || others.LastAccepted is not { } last)
        {
            return null;
        }

        if (LevelGauge.Find(planningCase.Portfolio, level.Reservoir) is not { } gauge)
        {
            return null;
        }

        // Adding up the flows takes time, so a sensor that passes is trusted for the rest of the hour.
        var reading = new LevelReading(level);
        if (GetHour(reading.Time) > GetHour(last.Time) && Standstill.Find(others, reading) is { } standstill)
        {
            var stuckCheck = new StuckSensorCheck(projection, planningCase, gauge, now);
            if (stuckCheck.IsRefutedByMeters(standstill))
            {
                return $"the sensor has {standstill.Describe()}, although the meters show that the lake has moved";
            }
        }

        return new LevelJumpCheck(gauge, GetReach(projection, planningCase, now), others).GetQuarantineReason(reading);
    }

    // Finding the record inflows reads years of values, so they are kept for the rest of the hour.
    private LakeReach GetReach(JournalProjection projection, Case planningCase, Instant now)
    {
        var cached = reachByCase.GetValueOrDefault(planningCase.Name);
        if (cached is null || cached.Case != planningCase || cached.Hour != GetHour(now))
        {
            var reach = new LakeReach(planningCase.Portfolio, RecordInflows.Find(projection, planningCase, now));
            cached = new CachedReach(planningCase, GetHour(now), reach);
            reachByCase[planningCase.Name] = cached;
        }

        return cached.Reach;
    }

    private sealed record CachedReach(Case Case, long Hour, LakeReach Reach);
}
