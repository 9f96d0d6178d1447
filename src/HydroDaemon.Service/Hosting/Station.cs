using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace HydroDaemon.Service.Hosting;

internal sealed class Station(IServiceProvider services) : IDisposable
{
    public Station(Database database, IClock clock, Planning.Solvers.SolveOptions options, Serilog.ILogger log)
        : this(new ServiceCollection().AddDaemon().AddSingleton(database).AddSingleton(clock).BuildServiceProvider()) =>
        _ = (options, log);

    public IServiceProvider Services => services;
    public Database Database => services.GetRequiredService<Database>();
    public IClock Clock => services.GetRequiredService<IClock>();
    public PlanStore Plans => services.GetRequiredService<PlanStore>();
    public BidStore Bids => services.GetRequiredService<BidStore>();
    public Outbox Outbox => services.GetRequiredService<Outbox>();
    public RefusedMessageStore Refused => services.GetRequiredService<RefusedMessageStore>();
    public JournalProjector Follower => services.GetRequiredService<JournalProjector>();
    public CaseInstaller Installer => services.GetRequiredService<CaseInstaller>();
    public FileImporter Importer => services.GetRequiredService<FileImporter>();
    public LowPrioritySolveQueue SideWork => services.GetRequiredService<LowPrioritySolveQueue>();
    public MessageIngestor Intake => services.GetRequiredService<MessageIngestor>();
    public PlanStore Keeper => Plans;

    public void Tidy(RetentionPolicy retention) =>
        ActivatorUtilities
            .CreateInstance<RetentionWorker>(services)
            .ApplyAsync(retention, default)
            .GetAwaiter()
            .GetResult();

    public void Dispose() => ((IAsyncDisposable)services).DisposeAsync().AsTask().GetAwaiter().GetResult();
}
