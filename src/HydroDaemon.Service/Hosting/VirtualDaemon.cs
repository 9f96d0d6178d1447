using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace HydroDaemon.Service.Hosting;

internal sealed class VirtualDaemon : IClock, IDisposable
{
    private readonly SimulatedDaemon daemon;

    public VirtualDaemon(
        Database database,
        IReadOnlyList<CaseFile> cases,
        Instant start,
        SolveOptions options,
        Serilog.ILogger log,
        Action<RecordedMessage> publish
    )
    {
        _ = log;
        Station = new Station(
            new ServiceCollection()
                .AddDaemon()
                .AddSingleton(database)
                .AddVirtualTime(start)
                .Configure<PlanningOptions>(o => o.Threads = options.Threads)
                .BuildServiceProvider()
        );
        daemon = Station.Services.GetRequiredService<SimulatedDaemon>();
        daemon.Published += publish;
        daemon.InstallAsync(cases, default).GetAwaiter().GetResult();
    }

    public Station Station { get; }

    public Instant GetCurrentInstant() => daemon.Now;

    public Receipt Send(RecordedMessage message) => daemon.SendAsync(message, default).GetAwaiter().GetResult();

    public void RunUntil(Instant time) => daemon.RunUntilAsync(time, default).GetAwaiter().GetResult();

    public void Settle() => daemon.SettleAsync(default).GetAwaiter().GetResult();

    public void Dispose() => Station.Dispose();
}
