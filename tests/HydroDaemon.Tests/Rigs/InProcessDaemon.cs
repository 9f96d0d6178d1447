using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace HydroDaemon.Tests.Rigs;

/// <summary>A daemon for one case inside this process, on a virtual clock and a temporary database.</summary>
/// <remarks>It keeps nothing of what it publishes and needs no test framework, so that benchmarks can use it.</remarks>
internal sealed class InProcessDaemon : IAsyncDisposable
{
    private readonly ServiceProvider services;
    private readonly VirtualDaemon daemon;

    private InProcessDaemon(Instant start)
    {
        services = new ServiceCollection()
            .AddDaemon()
            .AddTemporaryDatabase()
            .AddVirtualTime(start)
            .BuildServiceProvider();
        daemon = services.GetRequiredService<VirtualDaemon>();
    }

    public Database Database => services.GetRequiredService<Database>();

    public PlanStore Plans => services.GetRequiredService<PlanStore>();

    public static async Task<InProcessDaemon> StartAsync(CaseFile file, Instant start)
    {
        var rig = new InProcessDaemon(start);
        await rig.daemon.InstallAsync([file], CancellationToken.None);
        return rig;
    }

    public Task SendAsync(RecordedMessage message) => daemon.SendAsync(message, CancellationToken.None);

    public Task RunUntilAsync(Instant time) => daemon.RunUntilAsync(time, CancellationToken.None);

    /// <summary>Runs on until the last messages have had their effect.</summary>
    public Task SettleAsync() => daemon.SettleAsync(CancellationToken.None);

    public async Task ApplyRetentionAsync()
    {
        using var worker = ActivatorUtilities.CreateInstance<RetentionWorker>(services);
        await worker.ApplyAsync(RetentionPolicy.Default, CancellationToken.None);
    }

    public ValueTask DisposeAsync() => services.DisposeAsync();
}
