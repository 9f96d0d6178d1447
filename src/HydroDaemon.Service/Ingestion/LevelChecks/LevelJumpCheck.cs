using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection.Sensors;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.LevelChecks;

/// <summary>Tells whether a lake can have reached a level from its good ones, or later readings bear the jump out.</summary>
internal sealed class LevelJumpCheck(LevelGauge gauge, LakeReach reach, LevelLog log)
{
    // The times of two readings may be off by this much, which matters for a basin that fills within hours.
    private static readonly Duration TimingError = Duration.FromMinutes(2);

    // A glitch is over within minutes. Where readings are rare, a second one is all that can be waited for.
    private static readonly Duration TimeToConfirmByThree = Duration.FromMinutes(30);
    private static readonly Duration TimeToConfirmByTwo = Duration.FromHours(6);

    /// <summary>Why the reading should be held back, or null.</summary>
    public string? GetQuarantineReason(LevelReading reading)
    {
        if (log.LastAccepted is not { } last)
        {
            return null;
        }

        var value = LevelLimits.Describe(reading.Message);
        if (StaysAtEmpty(reading, last))
        {
            return $"the sensor still reads {value}, as one without a signal does, after {Describe(last)}";
        }

        if (FindContradiction(reading) is not { } good || IsConfirmed(reading))
        {
            return null;
        }

        return $"{value} is out of the lake's reach from {Describe(good)}";
    }

    private static string Describe(LevelReading reading) =>
        $"{LevelLimits.Describe(reading.Message)} at {WireJson.FormatTime(reading.Time)}";

    // Given time, any lake could run empty. That does not make a sensor right that dropped there at once.
    private bool StaysAtEmpty(LevelReading reading, LevelReading lastAccepted) =>
        log.LastSuspect is { } suspect
        && suspect.Time <= reading.Time
        && gauge.ReadsEmpty(suspect)
        && gauge.ReadsEmpty(reading)
        && !gauge.ReadsEmpty(lastAccepted);

    /// <summary>Finds a good reading that does not go together with this one.</summary>
    private LevelReading? FindContradiction(LevelReading reading)
    {
        var nearestIndex = FindNearestAccepted(reading.Time);
        var nearest = log.Accepted[nearestIndex];
        if (!AreCompatible(nearest, reading) && !IsStepOfCoarseSensor(nearestIndex, reading))
        {
            return nearest;
        }

        // A sensor that fades stays within the noise at each step, so ever older readings are asked too.
        // Those that the nearest one contradicts lie before a jump that was accepted.
        for (var distance = 1; distance <= nearestIndex; distance *= 2)
        {
            var older = log.Accepted[nearestIndex - distance];
            if (!older.HasSameValueAs(nearest) && !AreCompatible(older, reading) && AreCompatible(older, nearest))
            {
                return older;
            }
        }

        return null;
    }

    private int FindNearestAccepted(Instant time)
    {
        var next = LevelLog.CountUpTo(log.Accepted, time);
        if (next == 0 || next == log.Accepted.Count)
        {
            return Math.Max(0, next - 1);
        }

        return log.Accepted[next].Time - time < time - log.Accepted[next - 1].Time ? next : next - 1;
    }

    // A coarse sensor repeats its value, and then moves by a whole step at once.
    private bool IsStepOfCoarseSensor(int index, LevelReading reading)
    {
        var before = log.Accepted[index];
        var hasRepeated = index > 0 && before.HasSameValueAs(log.Accepted[index - 1]);
        return hasRepeated && gauge.FindSmallestStep(log) is { } step && AreCompatible(before, reading, step);
    }

    /// <summary>Whether the readings that were held back just before this one agree with it for long enough.</summary>
    private bool IsConfirmed(LevelReading reading)
    {
        if (!CanVouch(reading))
        {
            return false;
        }

        var times = new HashSet<Instant> { reading.Time };
        for (var i = LevelLog.CountUpTo(log.Suspects, reading.Time) - 1; i >= 0; i--)
        {
            var suspect = log.Suspects[i];
            if (!CanVouch(suspect) || !AreCompatible(suspect, reading))
            {
                return false;
            }

            times.Add(suspect.Time);
            if (reading.Time - suspect.Time >= (times.Count > 2 ? TimeToConfirmByThree : TimeToConfirmByTwo))
            {
                return true;
            }
        }

        return false;
    }

    private bool CanVouch(LevelReading reading) =>
        QualityFlags.ReadWorst(reading.Message.Quality) == Quality.Good
        && gauge.GetContent(reading) > 0
        && !gauge.ReadsEmpty(reading);

    private bool AreCompatible(LevelReading first, LevelReading second) =>
        AreCompatible(first, second, step: Math.Min(gauge.GetRounding(first), gauge.GetRounding(second)));

    private bool AreCompatible(LevelReading first, LevelReading second, double step)
    {
        if (second.Time < first.Time)
        {
            return AreCompatible(second, first, step);
        }

        var rise = gauge.GetContent(second) - gauge.GetContent(first);
        var hours = (second.Time - first.Time + TimingError).TotalHours;
        var maxMove = rise > 0 ? reach.GetMaxRise(gauge.Index, hours) : reach.GetMaxFall(gauge.Index, hours);
        return double.IsNaN(rise) || Math.Abs(rise) <= maxMove + gauge.GetNoise(first) + step;
    }
}
