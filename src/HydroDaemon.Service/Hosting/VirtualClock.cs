using NodaTime;

namespace HydroDaemon.Service.Hosting;

/// <summary>A clock that stands still until it is set. Any thread may read it.</summary>
internal sealed class VirtualClock(Instant start) : IClock
{
    // An instant is too large to be read and written atomically.
    private readonly Lock timeLock = new();
    private Instant now = start;

    public Instant GetCurrentInstant()
    {
        lock (timeLock)
        {
            return now;
        }
    }

    public void Set(Instant time)
    {
        lock (timeLock)
        {
            now = time;
        }
    }
}
