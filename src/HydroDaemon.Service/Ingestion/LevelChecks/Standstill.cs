using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Projection.Sensors;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.LevelChecks;

/// <summary>A time in which a sensor has given exactly the same value again and again.</summary>
/// <param name="Log">The readings of its lake.</param>
internal sealed record Standstill(LevelReading First, LevelReading Last, LevelLog Log)
{
    // Two equal readings may be chance, as when a basin is back at the same level a day later.
    private const int MinReadings = 3;
    private static readonly Duration MinDuration = Duration.FromHours(1);

    /// <summary>The standstill that lasts up to a lake's latest reading, or null if there is none.</summary>
    public static Standstill? Find(LevelLog log)
    {
        if (log.LastAccepted is not { } last)
        {
            return null;
        }

        return Find(log, log.LastSuspect is { } suspect && suspect.HasSameValueAs(last) ? suspect : last);
    }

    /// <summary>The standstill that a reading continues. One that an operator has released begins a new one.</summary>
    public static Standstill? Find(LevelLog log, LevelReading last)
    {
        var first = last;
        var count = 1;
        for (var i = log.Accepted.Count - 1; i >= 0 && !first.IsReleased; i--)
        {
            var earlier = log.Accepted[i];
            if (!earlier.HasSameValueAs(last))
            {
                break;
            }

            count += earlier.Time < first.Time ? 1 : 0;
            first = earlier;
        }

        return count >= MinReadings && last.Time - first.Time >= MinDuration ? new Standstill(first, last, log) : null;
    }

    public string Describe() => $"read {LevelLimits.Describe(Last.Message)} since {WireJson.FormatTime(First.Time)}";
}
