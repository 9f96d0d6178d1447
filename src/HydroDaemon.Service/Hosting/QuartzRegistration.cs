using HydroDaemon.Service.Hosting.Timers;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Quartz;

namespace HydroDaemon.Service.Hosting;

/// <summary>Sets up Quartz, which runs each <see cref="ReplanJob"/> when it is due, and in one instance only.</summary>
internal static class QuartzRegistration
{
    // An instance that misses its check-ins loses its cases after about eight seconds. Taking one for dead by mistake
    // costs only a solve: of two plans with the same sequence number, one is stored.
    private static readonly TimeSpan CheckInInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan CheckInTolerance = TimeSpan.FromSeconds(6);

    // A trigger that another instance has set is noticed within this time.
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan DatabaseRetryInterval = TimeSpan.FromSeconds(2);

    /// <param name="workers">How many cases are processed at once.</param>
    /// <param name="postgres">The database that the instances share. Without one, the triggers are kept in memory.</param>
    public static void AddReplanScheduling(
        this IServiceCollection services,
        int workers,
        NpgsqlConnectionStringBuilder? postgres
    )
    {
        services.AddQuartz(quartz =>
        {
            quartz.UseDefaultThreadPool(workers);
            quartz.UseTypeLoader(loader => loader.Map(ReplanJob.StoredTypeName, typeof(ReplanJob)));
            quartz.ConfigureScheduler(scheduler =>
            {
                scheduler.InstanceName = "hydrodaemon";
                scheduler.InstanceId = $"{Environment.MachineName}-{Guid.NewGuid():N}";
                scheduler.IdleWaitTime = PollInterval;
                scheduler.ShutdownJobInterruption = ShutdownJobInterruption.Always;
            });
            if (postgres is not null)
            {
                UseClusteredStore(quartz, postgres.ConnectionString);
            }
        });
        services.AddQuartzHostedService(hosted => hosted.WaitForJobsToComplete = true);
        services.AddHostedService<ReplanScheduler>();
        services.AddHostedService<TriggerRepairWorker>();
    }

    private static void UseClusteredStore(IQuartzBuilder quartz, string connectionString) =>
        quartz.UsePersistentStore(store =>
        {
            // Of two dialects the first counts, so this one comes before the one that UsePostgres brings.
            store.UseDriverDelegate<IdleLimitingDelegate>();
            store.UsePostgres(NpgsqlFactory.Instance, connectionString);
            store.ProvisionSchema();
            store.UseClustering(cluster =>
            {
                cluster.CheckinInterval = CheckInInterval;
                cluster.CheckinMisfireThreshold = CheckInTolerance;
            });
            store.ConfigureStore(options =>
            {
                options.DbRetryInterval = DatabaseRetryInterval;
                options.SelectWithLockSql = IdleLimitingDelegate.SelectLockSql;

                // Zero means that a trigger is never given up, however long the database is away.
                options.MaxConsecutiveFireFailures = 0;
            });
        });
}
