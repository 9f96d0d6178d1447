using HydroDaemon.Service.Storage.Databases;
using NodaTime;

namespace HydroDaemon.Service.Storage.Recovery;

/// <summary>Gives the time from which the age of data is counted, which a jump of the clock does not move.</summary>
/// <remarks>
/// A running site plans every day. After a longer gap, which may be downtime or a jump, the time before the gap counts
/// until the site has planned for some days again.
/// </remarks>
internal sealed class RetentionClock(Database database, IClock clock)
{
    /// <summary>A running site never goes without a plan for longer.</summary>
    public static readonly Duration MaxGapBetweenPlans = Duration.FromDays(2);

    private static readonly Duration TrustedAfter = Duration.FromDays(3);

    public async Task<Instant> ReadAsync(CancellationToken cancellation)
    {
        const string SelectTimes = "select time from plans where time <= @now order by time desc";
        var now = clock.GetCurrentInstant();
        var parameters = new { now = now.ToUnixTimeMilliseconds() };
        var times = await database.QueryListAsync<long>(SelectTimes, parameters, cancellation);

        var endOfRun = now;
        var startOfRun = now;
        foreach (var time in times.Select(Instant.FromUnixTimeMilliseconds))
        {
            if (endOfRun - startOfRun >= TrustedAfter)
            {
                break;
            }

            if (startOfRun - time > MaxGapBetweenPlans)
            {
                endOfRun = time;
            }

            startOfRun = time;
        }

        return endOfRun;
    }
}
