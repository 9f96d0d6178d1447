using System.Diagnostics;
using System.Text.Json;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace HydroDaemon.Tests.Rigs;

/// <summary>A private RabbitMQ on loopback, with a virtual host for each test.</summary>
internal sealed class RabbitServer : IAsyncDisposable
{
    public const string Password = "only-for-this-test-0815";

    private const string User = "hydro";
    private const string Program = "/usr/lib/rabbitmq/bin/rabbitmq-server";

    // They are created at the start, because adding one later would take a run of rabbitmqctl.
    private const int VirtualHostCount = 24;

    /// <summary>What RabbitMQ allows for an acknowledgement unless it is configured otherwise.</summary>
    public static readonly TimeSpan DefaultAckTimeout = TimeSpan.FromMinutes(30);

    private static readonly string[] ErlangArguments =
    [
        // Idle schedulers sleep instead of spinning, which leaves the cores to the daemons.
        "+sbwt none +sbwtdcpu none +sbwtdio none",
        // The node uses the private name server, and listens on loopback only.
        "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}",
        // Acknowledgement timeouts are checked at each tick, which is a minute by default.
        "-rabbit channel_tick_interval 250",
    ];

    private readonly ScratchFolder folder = new();
    private readonly int amqpPort = Ports.FindFree();
    private readonly int tlsPort = Ports.FindFree();
    private readonly int nameServerPort = Ports.FindFree();
    private readonly int clusterPort = Ports.FindFree();
    private readonly ChildProcess nameServer;
    private ChildProcess? server;
    private int usedVirtualHosts;

    private RabbitServer(TimeSpan ackTimeout)
    {
        var tlsFiles = Certificates.Write(folder);
        Certificate = tlsFiles.Certificate;
        WriteConfiguration(tlsFiles, ackTimeout);

        // Erlang would otherwise start a name server that is shared, and that outlives the tests.
        var epmd = new ProcessStartInfo("epmd", ["-address", "127.0.0.1", "-port", $"{nameServerPort}"]);
        nameServer = new ChildProcess(epmd);
    }

    public static bool IsInstalled => File.Exists(Program);

    /// <summary>The path of the self-signed certificate that it shows over TLS.</summary>
    public string Certificate { get; }

    public string Log => string.Join('\n', Directory.GetFiles(folder["log"], "*.log").Select(File.ReadAllText));

    private string NodeName => $"test{amqpPort}@localhost";

    /// <summary>Creates a broker, and starts it.</summary>
    /// <param name="ackTimeout">After this time, it closes a channel that has left a delivery unacknowledged.</param>
    public static async Task<RabbitServer> CreateAsync(TimeSpan ackTimeout)
    {
        var broker = new RabbitServer(ackTimeout);
        try
        {
            await broker.StartAsync();
            return broker;
        }
        catch
        {
            await broker.DisposeAsync();
            throw;
        }
    }

    /// <summary>Returns the URI of a virtual host that nobody has used.</summary>
    public string TakeVirtualHost(bool tls = false)
    {
        var index = Interlocked.Increment(ref usedVirtualHosts) - 1;
        if (index >= VirtualHostCount)
        {
            throw new InvalidOperationException($"All virtual hosts are used. Raise {nameof(VirtualHostCount)}.");
        }

        return FormatUri(index, tls);
    }

    /// <summary>Counts how often it has closed a channel for leaving a delivery unacknowledged.</summary>
    public int CountAckTimeouts() => Log.AsSpan().Count("timed out waiting for delivery acknowledgement");

    public async Task StartAsync()
    {
        var start = new ProcessStartInfo(Program)
        {
            WorkingDirectory = folder.Path,
            Environment =
            {
                ["HOME"] = folder.Path,
                ["ERL_EPMD_PORT"] = $"{nameServerPort}",
                ["RABBITMQ_NODENAME"] = NodeName,
                ["RABBITMQ_DIST_PORT"] = $"{clusterPort}",
                ["RABBITMQ_CONFIG_FILE"] = folder["rabbitmq.conf"],
                ["RABBITMQ_ENABLED_PLUGINS_FILE"] = folder["plugins"],
                ["RABBITMQ_MNESIA_BASE"] = folder["data"],
                ["RABBITMQ_LOG_BASE"] = folder["log"],
                ["RABBITMQ_PID_FILE"] = folder["pid"],
                ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] = string.Join(' ', ErlangArguments),
            },
        };
        server = new ChildProcess(start);
        await Wait.UntilAsync(() => AcceptsConnectionsAsync(server), () => $"RabbitMQ:\n{server.Output}");
    }

    /// <summary>Kills it. Its data stays for the next start.</summary>
    public async Task CrashAsync()
    {
        if (server is not null)
        {
            await server.DisposeAsync();
        }
    }

    /// <summary>
    /// Applies the operator's remedy from docs/operations.md: after a crash, a single node may leave a quorum queue
    /// without a leader.
    /// </summary>
    public Task ElectLeadersAsync()
    {
        var script = $"""
            Node = '{NodeName}',
            true = net_kernel:connect_node(Node),
            Queues = rpc:call(Node, rabbit_amqqueue, list_by_type, [quorum]),
            Servers = [rpc:call(Node, amqqueue, get_pid, [Queue]) || Queue <- Queues],
            [rpc:call(Node, ra, trigger_election, [Server], 5000) || Server <- Servers],
            halt().
            """;

        // The home folder holds the cookie that admits another node.
        string[] environment = ["env", $"HOME={folder.Path}", $"ERL_EPMD_PORT={nameServerPort}"];
        string[] erlang = ["erl", "-noshell", "-sname", "undefined", "-start_epmd", "false"];
        return Shell.RunAsync([.. environment, .. erlang, "-eval", script]);
    }

    public async ValueTask DisposeAsync()
    {
        await CrashAsync();
        await nameServer.DisposeAsync();
        folder.Dispose();
    }

    private static string GetVirtualHostName(int index) => $"test{index}";

    private static string CreateDefinitions()
    {
        var virtualHosts = Enumerable.Range(0, VirtualHostCount).Select(GetVirtualHostName).ToList();
        var user = new
        {
            name = User,
            password = Password,
            tags = "",
        };
        var permissions = virtualHosts.Select(virtualHost => new
        {
            user = User,
            vhost = virtualHost,
            configure = ".*",
            write = ".*",
            read = ".*",
        });
        var definitions = new
        {
            users = new[] { user },
            vhosts = virtualHosts.Select(name => new { name }),
            permissions,
        };
        return JsonSerializer.Serialize(definitions);
    }

    private void WriteConfiguration(CertificateFiles tlsFiles, TimeSpan ackTimeout)
    {
        var definitionsPath = folder.Write("definitions.json", CreateDefinitions());
        var configuration = $"""
            listeners.tcp.1 = 127.0.0.1:{amqpPort}
            listeners.ssl.1 = 127.0.0.1:{tlsPort}
            ssl_options.certfile = {tlsFiles.Certificate}
            ssl_options.keyfile = {tlsFiles.Key}
            load_definitions = {definitionsPath}
            consumer_timeout = {(long)ackTimeout.TotalMilliseconds}

            """;
        folder.Write("rabbitmq.conf", configuration);
        folder.Write("plugins", "[].");
    }

    private string FormatUri(int virtualHost, bool tls)
    {
        var scheme = tls ? "amqps" : "amqp";
        var port = tls ? tlsPort : amqpPort;
        return $"{scheme}://{User}:{Password}@127.0.0.1:{port}/{GetVirtualHostName(virtualHost)}";
    }

    private async Task<bool> AcceptsConnectionsAsync(ChildProcess startingServer)
    {
        if (startingServer.Process.HasExited)
        {
            throw new InvalidOperationException($"RabbitMQ ended:\n{startingServer.Output}");
        }

        try
        {
            var factory = new ConnectionFactory { Uri = new Uri(FormatUri(virtualHost: 0, tls: false)) };
            await using var connection = await factory.CreateConnectionAsync();
            return true;
        }
        catch (BrokerUnreachableException)
        {
            return false;
        }
    }
}
