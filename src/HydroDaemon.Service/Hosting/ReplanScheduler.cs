using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Service.Storage.Recovery;
using Microsoft.Extensions.Logging;
using NodaTime;
using Quartz;

namespace HydroDaemon.Service.Hosting;

/// <summary>Sets the Quartz trigger of each case for which the journal has new entries.</summary>
/// <remarks>This instance's own entries wake it at once. It polls for those of other instances and of commands.</remarks>
internal sealed class ReplanScheduler(
    JournalProjector projector,
    ISchedulerFactory schedulers,
    Database database,
    IClock clock,
    ILogger<ReplanScheduler> logger
) : PeriodicWorker("Following the journal", TimeSpan.FromSeconds(1), logger, projector.Changed)
{
    // Setting a trigger is a transaction, so a stream of messages must not set it again while it has not fired.
    private readonly Dictionary<string, Instant> triggerTimes = [];
    private long scheduledPosition;
    private Instant lastRoundTime = Instant.MaxValue;
    private ClockEntry? lastCorrection;

    public override async Task RunOnceAsync(CancellationToken cancellation)
    {
        await ForgetTimersIfClockWentBackAsync(cancellation);
        var wakeUps = await projector.ReadAsync(
            projection => WakeUps.FindAfter(projection, scheduledPosition),
            cancellation
        );
        var scheduler = await schedulers.GetScheduler(cancellation);
        foreach (var wakeUp in wakeUps.Cases)
        {
            await ScheduleAsync(scheduler, wakeUp, cancellation);
        }

        scheduledPosition = wakeUps.Position;
    }

    // Triggers that were set while the clock was ahead would not fire for as long, so all are set again.
    private async Task ForgetTimersIfClockWentBackAsync(CancellationToken cancellation)
    {
        var now = clock.GetCurrentInstant();
        var correction = await projector.ReadAsync(projection => projection.Clock.LastCorrection, cancellation);
        if (lastRoundTime > now + ClockEntry.Tolerance || correction != lastCorrection)
        {
            triggerTimes.Clear();
            scheduledPosition = 0;
            await CorrectCheckInsAsync(now, cancellation);
        }

        lastRoundTime = now;
        lastCorrection = correction;
    }

    // An instance that last checked in ahead of the clock would count as alive, and keep its cases after its death.
    private async Task CorrectCheckInsAsync(Instant now, CancellationToken cancellation)
    {
        const string CorrectCheckIns =
            "update qrtz_scheduler_state set last_checkin_time = @now where last_checkin_time > @limit";

        if (database.IsShared)
        {
            var limit = now + ClockEntry.Tolerance;
            var ticks = new { now = now.ToDateTimeUtc().Ticks, limit = limit.ToDateTimeUtc().Ticks };
            await database.ExecuteAsync(CorrectCheckIns, ticks, cancellation);
        }
    }

    private async Task ScheduleAsync(IScheduler scheduler, WakeUp wakeUp, CancellationToken cancellation)
    {
        var now = clock.GetCurrentInstant();
        var time = now + wakeUp.Delay;
        if (!triggerTimes.TryGetValue(wakeUp.CaseName, out var triggerTime))
        {
            await ReplanJob.AddAsync(scheduler, wakeUp.CaseName, isStored: database.IsShared, cancellation);
        }
        else if (triggerTime > now && triggerTime <= time)
        {
            return;
        }

        await ReplanJob.TriggerByAsync(scheduler, wakeUp.CaseName, time, cancellation);
        triggerTimes[wakeUp.CaseName] = time;
    }
}
