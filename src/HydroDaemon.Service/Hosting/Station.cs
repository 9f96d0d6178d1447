using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using NodaTime;
using Serilog;

namespace HydroDaemon.Service.Hosting;

/// <summary>The daemon without its timers and transports. <c>run</c> gives it real ones, and a replay virtual ones.</summary>
internal sealed class Station : IDisposable
{
    private readonly JournalWriter writer;
    private readonly System.Diagnostics.Metrics.Meter meter = new("hydrodaemon");

    public Station(Database database, IClock clock, SolveOptions options, ILogger log)
    {
        var (journal, histories) = (new Journal(database), new HistoryStore(database));
        (Database, Clock, Log, writer) = (database, clock, log, new JournalWriter(journal));
        (Plans, Outbox, Refused) = (new PlanStore(database), new Outbox(database), new RefusedMessageStore(database));
        Bids = new BidStore(database);
        Follower = new JournalProjector(journal, histories);
        Installer = new CaseInstaller(Follower, journal, histories, clock);
        Importer = new FileImporter(Follower, journal, histories, clock);
        Intake = new MessageIngestor(Follower, writer, Refused, Bids, clock, log);
        Keeper = new ReplanService(Follower, Plans, Bids, SideWork, clock, options, log);
        var messages = meter.CreateCounter<long>(
            "hydrodaemon.messages",
            description: "Messages taken by this instance, by verdict."
        );
        var solves = meter.CreateHistogram<double>(
            "hydrodaemon.solve",
            "s",
            "The time that plans took.",
            advice: new() { HistogramBucketBoundaries = [0.1, 0.3, 1, 3, 10, 30, 100, 300] }
        );
        Intake.Judged += verdict =>
            messages.Add(1, new KeyValuePair<string, object?>("status", DisplayText.GetWireName(verdict)));
        Keeper.Solved += (name, time) =>
            solves.Record(time.TotalSeconds, new KeyValuePair<string, object?>("case", name));
    }

    public Database Database { get; }

    public IClock Clock { get; }

    public ILogger Log { get; }

    public PlanStore Plans { get; }

    public BidStore Bids { get; }

    public Outbox Outbox { get; }

    public RefusedMessageStore Refused { get; }

    public JournalProjector Follower { get; }

    public CaseInstaller Installer { get; }

    public FileImporter Importer { get; }

    public LowPrioritySolveQueue SideWork { get; } = new();

    public MessageIngestor Intake { get; }

    public ReplanService Keeper { get; }

    public void Tidy(RetentionPolicy retention)
    {
        var now = Clock.GetCurrentInstant();
        if (retention.Apply(Database, now, Follower.Read(site => site.InUse(now))) is var removed and > 0)
        {
            Log.Information("Retention removed {Rows} rows", removed);
        }
    }

    public void Dispose()
    {
        writer.Dispose();
        meter.Dispose();
        SideWork.Dispose();
    }
}
