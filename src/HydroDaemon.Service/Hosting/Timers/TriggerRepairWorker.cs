using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage.Databases;
using Microsoft.Extensions.Logging;
using NodaTime;
using Quartz;

namespace HydroDaemon.Service.Hosting.Timers;

/// <summary>Sets the timers of a case going again if Quartz has given them up, or if they are gone.</summary>
/// <remarks>Quartz never fires a trigger again after it has once failed to load or to create the job.</remarks>
internal sealed partial class TriggerRepairWorker(
    JournalProjector projector,
    ISchedulerFactory schedulers,
    Database database,
    IClock clock,
    ILogger<TriggerRepairWorker> logger
) : PeriodicWorker("Checking the timers", TimeSpan.FromSeconds(5), logger)
{
    // A new case has no triggers for a moment, so they count as gone only in the second round.
    private readonly HashSet<string> knownCases = [];

    public override async Task RunOnceAsync(CancellationToken cancellation)
    {
        var scheduler = await schedulers.GetScheduler(cancellation);
        foreach (var caseName in projector.Catalogue.Cases.Select(planningCase => planningCase.Name))
        {
            var isNew = knownCases.Add(caseName);
            if (!isNew && await IsStoppedAsync(scheduler, caseName, cancellation))
            {
                await RepairAsync(scheduler, caseName, cancellation);
            }
        }
    }

    private static async Task<bool> IsStoppedAsync(
        IScheduler scheduler,
        string caseName,
        CancellationToken cancellation
    )
    {
        var sweepState = await scheduler.GetTriggerState(ReplanJob.GetSweepKey(caseName), cancellation);
        var dueState = await scheduler.GetTriggerState(ReplanJob.GetDueKey(caseName), cancellation);
        return sweepState is TriggerState.Error or TriggerState.Complete or TriggerState.None
            || dueState is TriggerState.Error;
    }

    // The job is stored afresh too, since its row may be what Quartz could not load.
    private async Task RepairAsync(IScheduler scheduler, string caseName, CancellationToken cancellation)
    {
        await ReplanJob.AddAsync(scheduler, caseName, isStored: database.IsShared, cancellation);
        await scheduler.ResetTriggerFromErrorState(ReplanJob.GetDueKey(caseName), cancellation);
        await ReplanJob.TriggerByAsync(scheduler, caseName, clock.GetCurrentInstant(), cancellation);
        LogRepaired(caseName);
    }

    [LoggerMessage(LogLevel.Warning, "The timers of {Case} had stopped, and run again")]
    private partial void LogRepaired(string Case);
}
