using System.Text.Json.Nodes;
using Dapper;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Rigs;
using NodaTime;

namespace HydroDaemon.Tests.Servers;

/// <summary>Real daemon processes on the real broker and database, a feed of messages, and the audit of what became of them.</summary>
internal sealed class Cluster : IAsyncDisposable
{
    /// <summary>It plans after each pause of the feed, so that faults meet solves.</summary>
    public static readonly string Quick =
        Synthetic.Plant.Replace("stages: 14", "stages: 4") + "replan: {settle: PT0S}\n";

    /// <summary>Its solve takes several seconds.</summary>
    public static readonly string Slow =
        Quick
            .Replace("step: month, stages: 4", "step: week, stages: 156")
            .Replace("paths: 400, priceStates: 3, inflowStates: 2", "paths: 30000, priceStates: 31, inflowStates: 5")
        + "risk: {weight: 0.2}\n";

    private readonly ScratchFolder folder = new();
    private readonly List<DaemonProcess> instances = [];
    private readonly List<string> paths;
    private readonly Dictionary<string, string> environment;
    private readonly List<(string Type, string Id, string Body)> confirmed = [];
    private readonly Random random = new(1);
    private readonly DateTimeOffset started = DateTimeOffset.UtcNow;

    private Cluster(string broker, string postgres, string[] cases)
    {
        (Broker, Client, Database) = (
            broker,
            new PlainClient(broker),
            new PostgresDatabase(PostgresSettings.Parse(postgres))
        );
        paths = [.. cases.Select((text, i) => Synthetic.Write(folder, text, $"{i}.yaml"))];
        environment = new()
        {
            ["HYDRODAEMON_RABBITMQ"] = broker,
            ["HYDRODAEMON_POSTGRES_FILE"] = folder.Write("postgres", postgres + "\n"),
        };
    }

    public string Broker { get; }

    public PlainClient Client { get; }

    public Database Database { get; private set; }

    public string Logs =>
        string.Join(
            "\n----\n",
            instances.TakeLast(3).Select(instance => instance.Log[Math.Max(0, instance.Log.Length - 3000)..])
        );

    /// <summary>Declares what a scheduler would, so that it misses nothing from the first plan on.</summary>
    public static async Task<Cluster> Create(PrivateServers servers, params string[] cases)
    {
        var cluster = new Cluster((await servers.Rabbit()).NewHost(), (await servers.Postgres()).NewDatabase(), cases);
        foreach (var type in MessageTypes.Outbound.Keys)
        {
            await RabbitMQ.Client.IChannelExtensions.ExchangeDeclareAsync(
                await cluster.Client.Channel(),
                $"hydro.{type}",
                "topic",
                durable: true
            );
            await cluster.Client.Subscribe("audit", "#", type);
        }

        return cluster;
    }

    public DaemonProcess Launch()
    {
        instances.Add(new DaemonProcess(paths, environment));
        return instances[^1];
    }

    public async Task<DaemonProcess> Start()
    {
        var instance = Launch();
        await instance.Ready();
        return instance;
    }

    public async Task Send(string type, string id, string fields)
    {
        var body = $"{{'id':'{id}',{fields}}}".Replace('\'', '"');
        await Client.Send(type, body);
        confirmed.Add((type, id, body));
    }

    public async Task Post(DaemonProcess daemon, string type, string id, string fields)
    {
        var body = $"{{'id':'{id}',{fields}}}".Replace('\'', '"');
        (await daemon.Post(type, body)).EnsureSuccessStatusCode();
        confirmed.Add((type, id, body));
    }

    /// <summary>Lets go of the audit's own connections to a server that has crashed.</summary>
    public void Reconnect()
    {
        Database.Dispose();
        Npgsql.NpgsqlConnection.ClearAllPools();
        Database = new PostgresDatabase(new(((PostgresDatabase)Database).ConnectionString));
    }

    /// <summary>Revisions of the last days, issued in no order. Some come twice, and some ask for a plan.</summary>
    public async Task Feed(int count)
    {
        for (var i = 0; i < count; i++)
        {
            var (n, day) = (confirmed.Count, started.AddDays(-1 - random.Next(20)).UtcDateTime.Date);
            var issued = started.AddHours(-random.Next(400)).AddMilliseconds(n);
            var (type, series, unit, value) =
                n % 2 == 0
                    ? ("inflow", "river", "m3/s", random.Next(1, 9))
                    : ("market-price", "spot", "EUR/MWh", random.Next(40, 120));
            await (
                n % 10 == 9
                    ? Send("replan-request", $"m{n}", "'case':'plant'")
                    : Send(
                        type,
                        $"m{n}",
                        $"'series':'{series}','issuedAt':'{issued:O}','start':'{day:O}','resolution':'PT24H','unit':'{unit}','values':[{value}]"
                    )
            );
            if (confirmed[random.Next(confirmed.Count)] is var again && random.Next(5) == 0)
            {
                await Client.Send(again.Type, again.Body);
            }
        }
    }

    public T Query<T>(string sql) => Database.Read(connection => connection.ExecuteScalar<T>(sql))!;

    public async Task AssertNothingLost()
    {
        // A level from just ahead needs no carrying, so the plan does not depend on how many came before it.
        await Wait.Until(() => Journalled().Count >= confirmed.Count, () => $"all messages:\n{Logs}");
        await Send(
            "reservoir-level",
            "last",
            $"'case':'plant','reservoir':'lake','time':'{DateTimeOffset.UtcNow.AddMinutes(50):O}','unit':'hm3','value':77"
        );
        var store = new PlanStore(Database);
        var last = await Wait.For(
            () =>
                Task.FromResult(
                    store.LastBy("plant", Instant.MaxValue) is { Live.Reservoirs: [{ Level: 77 }] } plan ? plan : null
                ),
            () => Logs
        );
        await Wait.Until(() => new Outbox(Database).Depth() == 0, () => $"an empty outbox:\n{Logs}");
        Assert.Equal(confirmed.Select(message => message.Id).Order(), Journalled().Order());
        Assert.Equal(0, Query<long>("select count(*) from refused"));

        var received = (await Client.Receive("audit"))
            .Select(body => JsonNode.Parse(body)!)
            .Where(message => (string?)message["case"] == "plant")
            .ToList();
        Assert.All(received.GroupBy(message => (string)message["id"]!), copies =>
            Assert.Single(copies.DistinctBy(copy => copy.ToJsonString()))
        );
        var plans = store.List("plant").Take((int)last.Sequence).ToList();
        Assert.Equal(
            Enumerable.Range(1, plans.Count).Select(n => $"{n}"),
            plans.Select(plan => plan.Id.Split('-')[^1])
        );
        Assert.Equal(
            plans.SelectMany(plan => new[] { $"{plan.Id}/targets", $"{plan.Id}/offers" }),
            received
                .Where(message => (long?)message["sequence"] <= last.Sequence)
                .Select(message => (string)message["id"]!)
                .Distinct()
        );
        AssertLikeUndisturbed(last);
    }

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

    private List<string> Journalled() =>
        Database.Read(connection =>
            connection.Query<string>("select id from journal where type not in ('case', 'history')").AsList()
        );

    // The same messages, each once and in the order of sending, into a daemon that nothing happens to.
    private void AssertLikeUndisturbed(StoredPlan last)
    {
        using var database = SqliteDatabase.CreateTemporary();
        using var calm = new VirtualDaemon(
            database,
            [CaseFile.Load(paths[0])],
            last.Time,
            new SolveOptions(),
            Serilog.Core.Logger.None,
            _ => { }
        );
        confirmed.ForEach(message => calm.Send(new RecordedMessage(last.Time, message.Type, message.Body)));
        calm.Settle();
        var undisturbed = calm.Station.Plans.LastBy("plant", Instant.MaxValue)!;
        Assert.Equal(undisturbed.Live.InputAges, last.Live.InputAges);
        Assert.Equal(
            WireJson.Write(undisturbed.Document.Live!.Expectations),
            WireJson.Write(last.Document.Live!.Expectations)
        );
        Assert.Equal(
            undisturbed.Document.Objective,
            last.Document.Objective,
            SolveOptions.DefaultGap * undisturbed.Document.Objective
        );
    }
}
