using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using RabbitMQ.Client;

namespace HydroDaemon.Tests.Rigs;

/// <summary>A private RabbitMQ on loopback.</summary>
internal sealed class RabbitServer : IAsyncDisposable
{
    public const string Password = "only-for-this-test-0815";

    private const string Program = "/usr/lib/rabbitmq/bin/rabbitmq-server";

    private readonly ScratchFolder folder = new();
    private readonly (int Amqp, int Tls, int Epmd, int Cluster) ports = (
        Shell.FreePort(),
        Shell.FreePort(),
        Shell.FreePort(),
        Shell.FreePort()
    );
    private readonly ConcurrentQueue<string> output = [];
    private readonly Process epmd;
    private Process? server;
    private int hostsUsed;

    private RabbitServer(TimeSpan ackTimeout)
    {
        var hosts = Enumerable.Range(0, 16).Select(i => $"site{i}").ToList();
        var definitions = folder.Write(
            "definitions.json",
            JsonSerializer.Serialize(
                new
                {
                    users = new[]
                    {
                        new
                        {
                            name = "hydro",
                            password = Password,
                            tags = "",
                        },
                    },
                    vhosts = hosts.Select(name => new { name }),
                    permissions = hosts.Select(vhost => new
                    {
                        user = "hydro",
                        vhost,
                        configure = ".*",
                        write = ".*",
                        read = ".*",
                    }),
                }
            )
        );
        (Certificate, var key) = Certificates.Write(folder);
        folder.Write("plugins", "[].");
        folder.Write(
            "rabbitmq.conf",
            $"""
            listeners.tcp.1 = 127.0.0.1:{ports.Amqp}
            listeners.ssl.1 = 127.0.0.1:{ports.Tls}
            ssl_options.certfile = {Certificate}
            ssl_options.keyfile = {key}
            load_definitions = {definitions}
            consumer_timeout = {(long)ackTimeout.TotalMilliseconds}

            """
        );
        epmd = Process.Start("epmd", ["-address", "127.0.0.1", "-port", $"{ports.Epmd}"]);
    }

    public static bool IsInstalled => File.Exists(Program);

    public string Certificate { get; }

    public string Log => string.Join('\n', Directory.GetFiles(folder["log"], "*.log").Select(File.ReadAllText));

    /// <param name="ackTimeout">After this, it closes a channel that has left a delivery unacknowledged.</param>
    public static async Task<RabbitServer> Create(TimeSpan ackTimeout)
    {
        var broker = new RabbitServer(ackTimeout);
        try
        {
            await broker.Start();
            return broker;
        }
        catch
        {
            await broker.DisposeAsync();
            throw;
        }
    }

    /// <summary>The URI of a virtual host that nobody has used.</summary>
    public string NewHost(bool tls = false) =>
        $"amqp{(tls ? "s" : "")}://hydro:{Password}@127.0.0.1:{(tls ? ports.Tls : ports.Amqp)}/site{Interlocked.Increment(ref hostsUsed)}";

    public async Task Start()
    {
        var start = new ProcessStartInfo(Program)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder.Path,
        };
        (string, string)[] environment =
        [
            ("HOME", folder.Path),
            ("ERL_EPMD_PORT", $"{ports.Epmd}"),
            ("RABBITMQ_NODENAME", $"test{ports.Amqp}@localhost"),
            ("RABBITMQ_DIST_PORT", $"{ports.Cluster}"),
            ("RABBITMQ_CONFIG_FILE", folder["rabbitmq.conf"]),
            ("RABBITMQ_ENABLED_PLUGINS_FILE", folder["plugins"]),
            ("RABBITMQ_MNESIA_BASE", folder["data"]),
            ("RABBITMQ_LOG_BASE", folder["log"]),
            ("RABBITMQ_PID_FILE", folder["pid"]),
            (
                "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS",
                "+sbwt none +sbwtdcpu none +sbwtdio none "
                    + "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} -rabbit channel_tick_interval 250"
            ),
        ];
        Array.ForEach(environment, variable => start.Environment[variable.Item1] = variable.Item2);
        server = Process.Start(start)!;
        server.OutputDataReceived += (_, line) => output.Enqueue(line.Data ?? "");
        server.ErrorDataReceived += (_, line) => output.Enqueue(line.Data ?? "");
        server.BeginOutputReadLine();
        server.BeginErrorReadLine();
        await Wait.Until(Answers, () => $"RabbitMQ:\n{string.Join('\n', output)}");
    }

    /// <summary>After a crash a single node may leave a quorum queue without a leader. This is the operator's remedy, from docs/operations.md.</summary>
    public Task ElectLeaders() =>
        Shell.Run(
            "env",
            $"HOME={folder.Path}",
            $"ERL_EPMD_PORT={ports.Epmd}",
            "erl",
            "-noshell",
            "-sname",
            "undefined",
            "-start_epmd",
            "false",
            "-eval",
            $"""
            Node = 'test{ports.Amqp}@localhost',
            true = net_kernel:connect_node(Node),
            Queues = rpc:call(Node, rabbit_amqqueue, list_by_type, [quorum]),
            [rpc:call(Node, ra, trigger_election, [rpc:call(Node, amqqueue, get_pid, [Queue])], 5000) || Queue <- Queues],
            halt().
            """
        );

    /// <summary>As in a crash.</summary>
    public async Task Stop()
    {
        server!.Kill(entireProcessTree: true);
        await server.WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        epmd.Kill();
        await epmd.WaitForExitAsync();
        folder.Dispose();
    }

    private async Task<bool> Answers()
    {
        try
        {
            await using var connection = await new ConnectionFactory
            {
                Uri = new($"amqp://hydro:{Password}@127.0.0.1:{ports.Amqp}/site0"),
            }.CreateConnectionAsync();
            return true;
        }
        catch (RabbitMQ.Client.Exceptions.BrokerUnreachableException)
        {
            return server!.HasExited
                ? throw new InvalidOperationException($"RabbitMQ ended:\n{string.Join('\n', output)}")
                : false;
        }
    }
}
