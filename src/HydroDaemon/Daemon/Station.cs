using HydroDaemon.Planning.Solvers;
using HydroDaemon.Sites;
using HydroDaemon.Storage;
using NodaTime;
using Serilog;

namespace HydroDaemon.Daemon;

/// <summary>The daemon without its timers and transports. <c>run</c> gives it real ones, and a replay virtual ones.</summary>
internal sealed class Station : IDisposable
{
    private readonly JournalWriter writer;

    public Station(Database database, IClock clock, SolveOptions options, ILogger log)
    {
        var (journal, histories) = (new Journal(database), new Histories(database));
        (Database, Clock, Log, writer) = (database, clock, log, new JournalWriter(journal));
        (Plans, Outbox, Refused) = (new PlanStore(database), new Outbox(database), new RefusedMessages(database));
        Bids = new BidStore(database);
        Follower = new SiteFollower(journal, histories);
        Installer = new CaseInstaller(Follower, journal, histories, clock);
        Importer = new Importer(Follower, journal, histories, clock);
        Intake = new Intake(Follower, writer, Refused, Bids, clock, log);
        Keeper = new CaseKeeper(Follower, Plans, Bids, SideWork, clock, options, log);
    }

    public Database Database { get; }

    public IClock Clock { get; }

    public ILogger Log { get; }

    public PlanStore Plans { get; }

    public BidStore Bids { get; }

    public Outbox Outbox { get; }

    public RefusedMessages Refused { get; }

    public SiteFollower Follower { get; }

    public CaseInstaller Installer { get; }

    public Importer Importer { get; }

    public SideWork SideWork { get; } = new();

    public Intake Intake { get; }

    public CaseKeeper Keeper { get; }

    public void Tidy(Retention retention)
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
        SideWork.Dispose();
    }
}
