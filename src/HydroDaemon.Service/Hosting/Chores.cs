using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace HydroDaemon.Service.Hosting;

/// <summary>What every instance does in the background. Each chore is safe to do twice, and at once in several instances.</summary>
internal static class Chores
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    public static void AddTo(
        IServiceCollection services,
        Station station,
        CaseFileWatcher watcher,
        RetentionPolicy retention,
        string? folder
    )
    {
        services.AddSingleton<IHostedService>(provider =>
        {
            var timers = provider.GetRequiredService<CaseTimers>();
            var chore = new Chore(
                "Following the journal",
                Second,
                cancellation => timers.WakeForNews(cancellation).GetAwaiter().GetResult(),
                station.Log
            );
            station.Intake.Judged += _ => chore.Signal();
            return chore;
        });
        services.AddSingleton<IHostedService>(provider =>
        {
            var bus = provider.GetRequiredService<MessageBus>();
            var chore = new Chore(
                "Publishing",
                Second,
                cancellation => Publish(station, bus, cancellation),
                station.Log
            );
            station.Keeper.Published += chore.Signal;
            return chore;
        });
        services.AddSingleton<IHostedService>(
            new Chore("Watching the cases", Second, _ => watcher.Look(), station.Log)
        );
        services.AddSingleton<IHostedService>(
            new Chore("Retention", TimeSpan.FromHours(6), _ => station.Tidy(retention), station.Log)
        );
        if (folder is not null && new ImportFolderWatcher(folder, station) is var watched)
        {
            services.AddSingleton<IHostedService>(
                new Chore("Watching the folder", 2 * Second, _ => watched.Look(), station.Log)
            );
        }
    }

    private static void Publish(Station station, MessageBus bus, CancellationToken cancellation) =>
        station.Outbox.Drain(
            message =>
            {
                bus.Publish(message, cancellation).GetAwaiter().GetResult();
                station.Log.Information("Published {MessageId}", message.Id);
            },
            station.Clock.GetCurrentInstant()
        );
}
