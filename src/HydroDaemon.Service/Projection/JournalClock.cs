using HydroDaemon.Service.Storage.Recovery;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>What the journal says of the daemon's own clock.</summary>
internal sealed class JournalClock
{
    /// <summary>The latest time of any entry.</summary>
    public Instant LatestTime { get; private set; } = Instant.MinValue;

    /// <summary>The last return from a clock that was ahead, if there was any.</summary>
    public ClockEntry? LastCorrection { get; private set; }

    public void Add(DecodedEntry decoded)
    {
        LatestTime = Instant.Max(LatestTime, decoded.Entry.Time);
        if (decoded.Content is ClockEntry correction)
        {
            LatestTime = correction.Time;
            LastCorrection = correction;
        }
    }
}
