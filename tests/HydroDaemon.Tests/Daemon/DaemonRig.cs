using System.Text.Json;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using Microsoft.Extensions.DependencyInjection;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon;

/// <summary>The daemon's container on a virtual clock and a real database, with all that it has published.</summary>
/// <remarks>Times are written as <see cref="Synthetic.At"/> reads them.</remarks>
internal sealed class DaemonRig : IAsyncDisposable
{
    private readonly bool ownsDatabase;
    private ServiceProvider services = null!;
    private int sentCount;

    private DaemonRig(Database? database)
    {
        ownsDatabase = database is null;
        Database = database ?? SqliteDatabase.CreateTemporary();
    }

    public Database Database { get; }

    public VirtualDaemon Daemon => Get<VirtualDaemon>();

    public PlanStore Plans => Get<PlanStore>();

    public List<Publication> Published { get; } = [];

    public List<ReservoirTargets> Targets => [.. Published.OfType<ReservoirTargets>()];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>Installs a case with synthetic histories. Its first plan is made once the clock runs.</summary>
    /// <param name="database">Without one, the rig has a temporary database of its own.</param>
    public static Task<DaemonRig> StartAsync(string caseText, string time, Database? database = null) =>
        StartAsync(File(caseText), time, database);

    public static async Task<DaemonRig> StartAsync(CaseFile file, string time, Database? database = null)
    {
        var rig = new DaemonRig(database);
        await rig.StartDaemonAsync(file, time);
        return rig;
    }

    public T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    public List<Alert> GetAlerts(string code) => [.. Published.OfType<Alert>().Where(alert => alert.Code == code)];

    /// <summary>The course of the alerts with a code: false where one was raised, and true where one was cleared.</summary>
    public List<bool> GetClearedFlags(string code) => GetAlerts(code).ConvertAll(alert => alert.Cleared);

    /// <summary>Whether the latest plan comes out the same when it is computed again from the stored journal.</summary>
    public async Task<bool> CanRecomputeLatestPlanAsync()
    {
        var recomputation = await Recomputation.ComputeAsync(Get<PlanArchive>(), Targets[^1].PlanId, Cancellation);
        return recomputation.Identical;
    }

    /// <summary>The measured values of a series, as a plan at that time would know them.</summary>
    public async Task<TimeSeries> GetMeasuredAsync(string series, string time)
    {
        var inputs = await ReadProjectionAsync(projection =>
            projection.GetInputsAt(projection.Catalogue.Cases[0], At(time))
        );
        return inputs.Inputs.Series[series].Measured;
    }

    /// <summary>What set off each plan that has been published.</summary>
    public async Task<List<string>> GetPlanReasonsAsync()
    {
        var reasons = new List<string>();
        foreach (var targets in Targets)
        {
            var plan = await Plans.FindAsync(targets.PlanId, Cancellation);
            reasons.Add(plan!.Reason);
        }

        return reasons;
    }

    public async Task<StoredPlan> GetLatestPlanAsync(string caseName = "plant") =>
        await Plans.FindLatestAsync(caseName, Cancellation) ?? throw new InvalidOperationException("There is no plan.");

    public Task<T> ReadProjectionAsync<T>(Func<JournalProjection, T> read) =>
        Get<JournalProjector>().ReadAsync(read, Cancellation);

    public Task ApplyRetentionAsync(RetentionPolicy policy) =>
        ActivatorUtilities.CreateInstance<RetentionWorker>(services).ApplyAsync(policy, Cancellation);

    /// <summary>Replaces the daemon by a new one on the same database.</summary>
    public async Task RestartAsync(string caseText, string time)
    {
        await services.DisposeAsync();
        await StartDaemonAsync(File(caseText), time);
    }

    /// <summary>Records what was put into the outbox outside the daemon's own timers.</summary>
    public Task PublishOutboxAsync()
    {
        return Get<Outbox>().DrainAsync(RecordAsync, Daemon.Now, Cancellation);

        Task RecordAsync(OutgoingMessage message, CancellationToken cancellation)
        {
            Record(new RecordedMessage(message.Time, message.Type, message.Body));
            return Task.CompletedTask;
        }
    }

    public Task RunUntilAsync(string time) => Daemon.RunUntilAsync(At(time), Cancellation);

    /// <param name="fields">JSON with single quotes and without braces. An id is added unless it has one.</param>
    public Task<Receipt> SendAsync(string time, string type, string fields)
    {
        if (!fields.Contains("'id'"))
        {
            sentCount++;
            fields = $"'id':'m{sentCount}',{fields}";
        }

        var json = $"{{{fields}}}".Replace('\'', '"');
        return Daemon.SendAsync(new RecordedMessage(At(time), type, json), Cancellation);
    }

    /// <param name="moreFields">Further fields, each after a comma.</param>
    public Task<Receipt> SendLevelAsync(string time, double hm3, string moreFields = "")
    {
        var fields = $"'case':'plant','reservoir':'lake','time':'{At(time)}','unit':'hm3','value':{hm3}";
        return SendAsync(time, "reservoir-level", fields + moreFields);
    }

    public Task<Receipt> SendResultAsync(string time, string start, string end, double mw, double price)
    {
        var delivery = $"'start':'{At(start)}','end':'{At(end)}'";
        var fields = $"'case':'plant','product':'secondary',{delivery},'mw':{mw},'price':{price}";
        return SendAsync(time, "reserve-result", fields);
    }

    /// <param name="moreFields">Further fields, each after a comma.</param>
    public Task<Receipt> SendOutageAsync(
        string time,
        string start,
        string end,
        double availableMw,
        string moreFields = ""
    )
    {
        var interval = $"'start':'{At(start)}','end':'{At(end)}'";
        var fields = $"'case':'plant','machine':'unit',{interval},'availableMw':{availableMw}";
        return SendAsync(time, "outage", fields + moreFields);
    }

    /// <summary>Sends one value for a whole day, in the unit of its series.</summary>
    public Task<Receipt> SendDayAsync(string time, string series, string day, double value)
    {
        var unit = Get<JournalProjector>().Catalogue.Cases[0].Live.FindSeries(series)!.Unit;
        var fields = $"'series':'{series}','start':'{At(day)}','resolution':'P1D','unit':'{unit}','values':[{value}]";
        return SendAsync(time, "series-values", fields);
    }

    public async ValueTask DisposeAsync()
    {
        await services.DisposeAsync();
        if (ownsDatabase)
        {
            Database.Dispose();
        }
    }

    private async Task StartDaemonAsync(CaseFile file, string time)
    {
        services = new ServiceCollection()
            .AddDaemon()
            .AddVirtualTime(At(time))
            .AddSingleton(Database)
            .BuildServiceProvider();
        Daemon.Published += Record;
        await Daemon.InstallAsync([file], Cancellation);
    }

    private void Record(RecordedMessage message)
    {
        var type = MessageTypes.Outbound[message.Type];
        Published.Add((Publication)JsonSerializer.Deserialize(message.Message, type, WireJson.Options)!);
    }
}
