using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage.Databases;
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

    public override async Task RunOnceAsync(CancellationToken cancellation)
    {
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
