using System.Collections.Concurrent;
using HydroDaemon.Service.Storage;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;
using Quartz;

namespace HydroDaemon.Service.Hosting;

/// <summary>
/// One Quartz job for each case, which never runs twice at once. It has a trigger for what is due next,
/// and a steady one in case that is ever lost.
/// </summary>
internal sealed class CaseTimers(ISchedulerFactory schedulers, Station station)
{
    private static readonly TimeSpan Sweep = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<string, Instant> asked = [];
    private readonly Dictionary<string, Duration> unwoken = [];

    public static void AddTo(IServiceCollection services, int workers, PostgresDatabase? shared)
    {
        services.AddSingleton<CaseTimers>();
        services.AddQuartz(quartz =>
        {
            quartz
                .UseDefaultThreadPool(workers)
                .ConfigureScheduler(scheduler =>
                {
                    (scheduler.InstanceName, scheduler.InstanceId) = (
                        "hydrodaemon",
                        $"{Environment.MachineName}-{Guid.NewGuid():N}"
                    );
                    scheduler.IdleWaitTime = TimeSpan.FromSeconds(1);
                    scheduler.ShutdownJobInterruption = ShutdownJobInterruption.Always;
                });
            if (shared is not null)
            {
                // An instance wrongly taken for dead costs only a solve: of two plans for one sequence, one is stored.
                quartz.UsePersistentStore(store =>
                    store
                        .UsePostgres(Npgsql.NpgsqlFactory.Instance, PostgresSettings.ForTimers(shared.ConnectionString))
                        .UseClustering(cluster =>
                            (cluster.CheckinInterval, cluster.CheckinMisfireThreshold) = (
                                TimeSpan.FromSeconds(2),
                                TimeSpan.FromSeconds(6)
                            )
                        )
                        .ProvisionSchema()
                        .ConfigureStore(options =>
                            (options.DbRetryInterval, options.MaxConsecutiveFireFailures) = (TimeSpan.FromSeconds(2), 0)
                        )
                );
            }
        });
        services.AddQuartzHostedService(hosted => hosted.WaitForJobsToComplete = true);
    }

    /// <summary>Wakes the cases for which the journal has news. Under a stream of messages, each is asked once for each pause that it waits.</summary>
    public async Task WakeForNews(CancellationToken cancellation)
    {
        station
            .Follower.TakeNews()
            .ForEach(news =>
                unwoken[news.Key] = Duration.Min(news.Value, unwoken.GetValueOrDefault(news.Key, news.Value))
            );
        var scheduler = await schedulers.GetScheduler(cancellation);
        foreach (var (name, wait) in unwoken.ToList())
        {
            var now = station.Clock.GetCurrentInstant();
            if (!asked.TryGetValue(name, out var already))
            {
                await Enrol(scheduler, name, cancellation);
            }

            if (already <= now || now + wait < already)
            {
                await Wake(scheduler, name, now + wait, cancellation);
                asked[name] = now + wait;
            }

            unwoken.Remove(name);
        }
    }

    private static async Task Enrol(IScheduler scheduler, string name, CancellationToken cancellation)
    {
        var job = JobBuilder.Create<TendJob>().WithIdentity(name, "cases").StoreDurably().RequestRecovery().Build();
        await scheduler.AddJob(job, AddJobOptions.Replacing, cancellation);
        var sweep = TriggerBuilder
            .Create()
            .WithIdentity(name, "sweep")
            .ForJob(job.Key)
            .StartAt(DateTimeOffset.UtcNow + Sweep)
            .WithSimpleSchedule(schedule =>
                schedule
                    .WithInterval(Sweep)
                    .RepeatForever()
                    .WithMisfireInstruction(SimpleTriggerMisfireInstruction.NextWithRemainingCount)
            );
        await scheduler.ScheduleTrigger(sweep.Build(), TriggerConflict.Replace, cancellation);
    }

    private static async Task Wake(IScheduler scheduler, string name, Instant time, CancellationToken cancellation)
    {
        var due = TriggerBuilder
            .Create()
            .WithIdentity(name, "due")
            .ForJob(name, "cases")
            .StartAt(time.ToDateTimeOffset())
            .WithSimpleSchedule(schedule =>
                schedule.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires)
            );
        await scheduler.ScheduleTrigger(due.Build(), TriggerConflict.KeepEarlier, cancellation);
    }

    [DisallowConcurrentExecution]
    internal sealed class TendJob(Station station) : IJob
    {
        public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
        {
            var name = context.JobDetail.Key.Name;
            try
            {
                var next = await Task
                    .Factory.StartNew(
                        () => Tend(name, cancellationToken),
                        cancellationToken,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                    .WaitAsync(cancellationToken);
                if (next is { } time)
                {
                    await Wake(context.Scheduler, name, time, cancellationToken);
                }
            }
            catch (Exception error)
            {
                station.Log.Write(
                    cancellationToken.IsCancellationRequested
                        ? Serilog.Events.LogEventLevel.Debug
                        : Serilog.Events.LogEventLevel.Warning,
                    "Work on {Case} was broken off, and will be taken up again: {Cause}",
                    name,
                    error.Message
                );
            }
        }

        private Instant? Tend(string name, CancellationToken cancellation)
        {
            var next = station.Keeper.Tend(name, cancellation);
            return next <= station.Clock.GetCurrentInstant() ? station.Keeper.Tend(name, cancellation) : next;
        }
    }
}
