using HydroDaemon.Service.Hosting.Outages;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Ingestion.Requests;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Service.Storage.Decisions;
using HydroDaemon.Service.Storage.Recovery;
using HydroDaemon.Service.Telemetry;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace HydroDaemon.Service.Hosting;

/// <summary>
/// The registrations of the daemon. Every host adds <see cref="AddDaemon"/>, a <see cref="Database"/>, and either real
/// or virtual time.
/// </summary>
internal static class DaemonServices
{
    /// <summary>Adds all that the daemon knows and decides. None of it starts any work by itself.</summary>
    public static IServiceCollection AddDaemon(this IServiceCollection services)
    {
        services.AddLogging();
        services.AddMetrics();
        services.AddSingleton<DaemonMetrics>();
        services.AddSingleton<DaemonTracing>();

        // The stores.
        services.AddSingleton<Journal>();
        services.AddSingleton<JournalLookup>();
        services.AddSingleton<HistoryStore>();
        services.AddSingleton<RefusedMessageStore>();
        services.AddSingleton<PlanStore>();
        services.AddSingleton<BidStore>();
        services.AddSingleton<Outbox>();
        services.AddSingleton<WriteHealth>();
        services.AddSingleton<RetentionClock>();
        services.AddSingleton<ClockRecovery>();

        // The way in.
        services.AddSingleton<MessageIngestor>();
        services.AddSingleton<RequestChecker>();
        services.AddSingleton<FileImporter>();
        services.AddSingleton<CaseInstaller>();
        services.AddSingleton<JournalWriter>();
        services.AddSingleton<JournalProjector>();
        services.AddSingleton<ProjectionBuilder>();

        // Planning.
        services.AddSingleton<ReplanService>();
        services.AddSingleton<CasePlanner>();
        services.AddSingleton<SequenceNumbers>();
        services.AddSingleton<OutboxSignal>();

        // People's questions.
        services.AddSingleton<LowPrioritySolveQueue>();
        services.AddSingleton<PlanArchive>();
        services.AddSingleton<PlanChangeExplainer>();
        services.AddSingleton<WhatIfPlanner>();
        services.AddSingleton<JournalRecorder>();
        return services;
    }

    public static IServiceCollection AddRealTime(this IServiceCollection services) =>
        services.AddSingleton<IClock>(SystemClock.Instance);

    /// <summary>Adds a clock that only the <see cref="VirtualDaemon"/> moves.</summary>
    public static IServiceCollection AddVirtualTime(this IServiceCollection services, Instant start)
    {
        var clock = new VirtualClock(start);
        services.AddSingleton(clock);
        services.AddSingleton<IClock>(clock);
        services.AddSingleton<VirtualDaemon>();
        return services;
    }

    /// <summary>Adds a SQLite database that is deleted with the container.</summary>
    public static IServiceCollection AddTemporaryDatabase(this IServiceCollection services) =>
        services.AddSingleton<Database>(_ => SqliteDatabase.CreateTemporary());

    /// <summary>Adds the bus, and the worker that publishes to it.</summary>
    /// <param name="broker">Without one, the bus is in this process.</param>
    public static IServiceCollection AddMessaging(this IServiceCollection services, BrokerAddress? broker)
    {
        services.AddSingleton<IMessageSink>(provider => provider.GetRequiredService<MessageIngestor>());
        services.AddMessageBus(broker);
        services.AddHostedService<OutboxPublisher>();
        return services;
    }

    /// <summary>Adds the workers that notice a database without room, a jump of the clock and a lost binding.</summary>
    public static IServiceCollection AddWatchdogs(this IServiceCollection services, BrokerAddress? broker)
    {
        services.AddSingleton<RestartRequest>();
        services.AddSingleton<WriteProbe>();
        services.AddSingleton<DatabaseWatchdog>();
        services.AddHostedService(provider => provider.GetRequiredService<DatabaseWatchdog>());
        services.AddSingleton<ClockWatchdog>();
        services.AddHostedService(provider => provider.GetRequiredService<ClockWatchdog>());
        if (broker is not null)
        {
            services.AddSingleton(provider => ActivatorUtilities.CreateInstance<InboundBindings>(provider, broker));
            services.AddHostedService<BindingWatchdog>();
        }

        return services;
    }

    /// <summary>Adds the workers that watch files, and thin and remove old data.</summary>
    public static IServiceCollection AddHousekeeping(this IServiceCollection services)
    {
        services.AddSingleton<CaseFileWatcher>();
        services.AddHostedService(provider => provider.GetRequiredService<CaseFileWatcher>());
        services.AddHostedService<ImportFolderWatcher>();
        services.AddHostedService<RetentionWorker>();
        services.AddSingleton<ThinningWorker>();
        services.AddHostedService(provider => provider.GetRequiredService<ThinningWorker>());
        return services;
    }
}
