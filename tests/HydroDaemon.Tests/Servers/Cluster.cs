using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Rigs;
using Npgsql;
using RabbitMQ.Client;

namespace HydroDaemon.Tests.Servers;

/// <summary>Real daemon processes that share a virtual host of the broker and a PostgreSQL database.</summary>
internal sealed class Cluster : IAsyncDisposable
{
    /// <summary>The queue that receives all that the instances publish.</summary>
    public const string AuditQueue = "audit";

    /// <summary>A case that plans after each pause of the feed, so that faults meet solves.</summary>
    public static readonly string QuickCase =
        Synthetic.Plant.ReplaceOnce("stages: 14", "stages: 4") + "replan: {settle: PT0S}\n";

    /// <summary>A case whose solve takes several seconds.</summary>
    public static readonly string SlowCase =
        QuickCase
            .ReplaceOnce("step: month, stages: 4", "step: week, stages: 156")
            .ReplaceOnce("paths: 400", "paths: 30000")
            .ReplaceOnce("priceStates: 3, inflowStates: 2", "priceStates: 31, inflowStates: 5")
        + "risk: {weight: 0.2}\n";

    private const int ShownLogCount = 3;
    private const int ShownLogLength = 3000;

    private readonly ScratchFolder folder = new();
    private readonly List<DaemonProcess> instances = [];
    private readonly Dictionary<string, string> environment;
    private readonly string databaseUrl;

    private Cluster(string brokerUri, string databaseUrl, string[] caseTexts)
    {
        this.databaseUrl = databaseUrl;
        Database = OpenDatabase();
        Client = new PlainClient(brokerUri);
        Feed = new MessageFeed(Client);
        foreach (var (index, text) in caseTexts.Index())
        {
            CasePaths.Add(Synthetic.Write(folder, text, $"{index}.yaml"));
        }

        environment = new()
        {
            ["HYDRODAEMON_RABBITMQ"] = brokerUri,
            ["HYDRODAEMON_POSTGRES_FILE"] = folder.Write("postgres", databaseUrl + "\n"),
        };
    }

    public List<string> CasePaths { get; } = [];

    public PlainClient Client { get; }

    public MessageFeed Feed { get; }

    /// <summary>The test's own connection to the instances' database.</summary>
    public Database Database { get; private set; }

    /// <summary>The ends of the logs of the latest instances, to explain a failure.</summary>
    public string Logs => string.Join("\n----\n", instances.TakeLast(ShownLogCount).Select(GetEndOfLog));

    /// <summary>Creates a cluster without any instance.</summary>
    /// <param name="caseTexts">The cases that each instance serves. The first must be named "plant".</param>
    public static async Task<Cluster> CreateAsync(PrivateServers servers, params string[] caseTexts)
    {
        var brokerUri = await servers.TakeVirtualHostAsync();
        var postgres = await servers.GetPostgresAsync();
        var cluster = new Cluster(brokerUri, postgres.CreateDatabase(), caseTexts);
        await cluster.SubscribeToEverythingAsync();
        return cluster;
    }

    /// <summary>Adds an instance, and does not wait for it.</summary>
    public DaemonProcess LaunchInstance()
    {
        var instance = new DaemonProcess(CasePaths, environment);
        instances.Add(instance);
        return instance;
    }

    /// <summary>Adds an instance, and waits until it is ready.</summary>
    public async Task<DaemonProcess> StartInstanceAsync()
    {
        var instance = LaunchInstance();
        await instance.WaitUntilReadyAsync();
        return instance;
    }

    /// <summary>Drops the test's own connections, which are dead once the server has crashed.</summary>
    public void ReconnectToDatabase()
    {
        Database.Dispose();
        NpgsqlConnection.ClearAllPools();
        Database = OpenDatabase();
    }

    /// <param name="rows">The name of a table, and perhaps a <c>where</c> clause.</param>
    public Task<long> CountRowsAsync(string rows) =>
        Database.QuerySingleAsync<long>($"select count(*) from {rows}", parameters: null, CancellationToken.None);

    public Task AssertNothingLostAsync() => new ClusterAudit(this).RunAsync();

    public async ValueTask DisposeAsync()
    {
        foreach (var instance in instances)
        {
            await instance.DisposeAsync();
        }

        await Client.DisposeAsync();
        Database.Dispose();
        folder.Dispose();
    }

    private static string GetEndOfLog(DaemonProcess instance)
    {
        var log = instance.Log;
        return log[Math.Max(0, log.Length - ShownLogLength)..];
    }

    private PostgresDatabase OpenDatabase() => new(PostgresSettings.Parse(databaseUrl));

    // It declares the exchanges itself, as a scheduler would that must not miss the very first plan.
    private async Task SubscribeToEverythingAsync()
    {
        var channel = await Client.GetChannelAsync();
        foreach (var type in MessageTypes.Outbound.Keys)
        {
            await channel.ExchangeDeclareAsync($"hydro.{type}", ExchangeType.Topic, durable: true);
            await Client.SubscribeAsync(AuditQueue, type, routingKey: "#");
        }
    }
}
