using HydroDaemon.Service.Replanning;
using Microsoft.Extensions.Logging;
using NodaTime;
using Quartz;

namespace HydroDaemon.Service.Hosting;

/// <summary>
/// The Quartz job of one case. It never runs twice at once, not even in two instances. It has a trigger for what is due
/// next, and a steady one in case that is ever lost.
/// </summary>
[DisallowConcurrentExecution]
internal sealed partial class ReplanJob(ReplanService replanService, IClock clock, ILogger<ReplanJob> logger) : IJob
{
    /// <summary>
    /// The name under which the job is stored. It is a released format: an instance of another release that shares the
    /// database must be able to load it.
    /// </summary>
    public const string StoredTypeName = "HydroDaemon.Scheduling.CaseTimers+TendJob, hydrodaemon";

    private const string JobGroup = "cases";
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(30);

    public static TriggerKey GetSweepKey(string caseName) => new(caseName, "sweep");

    public static TriggerKey GetDueKey(string caseName) => new(caseName, "due");

    /// <summary>Adds the job of a case with its steady trigger, or replaces them.</summary>
    /// <param name="isStored">Whether Quartz keeps its jobs in the database.</param>
    public static async Task AddAsync(
        IScheduler scheduler,
        string caseName,
        bool isStored,
        CancellationToken cancellation
    )
    {
        // Quartz maps the released name to this class only when it reads a job from the database.
        var type = isStored ? new JobType(StoredTypeName) : new JobType(typeof(ReplanJob));
        var job = JobBuilder
            .Create()
            .OfType(type)
            .DisallowConcurrentExecution()
            .WithIdentity(caseName, JobGroup)
            .StoreDurably()
            .RequestRecovery()
            .Build();
        await scheduler.AddJob(job, AddJobOptions.Replacing, cancellation);

        var sweep = TriggerBuilder
            .Create()
            .WithIdentity(GetSweepKey(caseName))
            .ForJob(job.Key)
            .StartAt(DateTimeOffset.UtcNow + SweepInterval)
            .WithSimpleSchedule(schedule =>
                schedule
                    .WithInterval(SweepInterval)
                    .RepeatForever()
                    .WithMisfireInstruction(SimpleTriggerMisfireInstruction.NextWithRemainingCount)
            );
        await scheduler.ScheduleTrigger(sweep.Build(), TriggerConflict.Replace, cancellation);
    }

    /// <summary>Has the job of a case run at a time, unless it is already due earlier.</summary>
    public static async Task TriggerByAsync(
        IScheduler scheduler,
        string caseName,
        Instant time,
        CancellationToken cancellation
    )
    {
        var due = TriggerBuilder
            .Create()
            .WithIdentity(GetDueKey(caseName))
            .ForJob(caseName, JobGroup)
            .StartAt(time.ToDateTimeOffset())
            .WithSimpleSchedule(schedule =>
                schedule.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires)
            );
        await scheduler.ScheduleTrigger(due.Build(), TriggerConflict.KeepEarlier, cancellation);
    }

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        var caseName = context.JobDetail.Key.Name;
        try
        {
            // A call to a frozen database may not notice the token, and must not keep the daemon from stopping.
            var nextTime = await ProcessAsync(caseName, cancellationToken).WaitAsync(cancellationToken);
            if (nextTime is not null)
            {
                await TriggerByAsync(context.Scheduler, caseName, nextTime.Value, cancellationToken);
            }
        }
        catch (Exception exception)
        {
            var level = cancellationToken.IsCancellationRequested ? LogLevel.Debug : LogLevel.Warning;
            var unexpected = InfrastructureFailures.FilterUnexpected(exception);
            LogBrokenOff(level, unexpected, caseName, exception.Message);
        }
    }

    // After a plan a case is due again at once, and doing that here saves a round through Quartz's tables.
    private async Task<Instant?> ProcessAsync(string caseName, CancellationToken cancellation)
    {
        var nextTime = await replanService.ProcessCaseAsync(caseName, cancellation);
        var isDueAgain = nextTime <= clock.GetCurrentInstant();
        return isDueAgain ? await replanService.ProcessCaseAsync(caseName, cancellation) : nextTime;
    }

    [LoggerMessage(Message = "Work on {Case} was broken off, and will be taken up again: {Cause}")]
    private partial void LogBrokenOff(LogLevel level, Exception? exception, string Case, string cause);
}
