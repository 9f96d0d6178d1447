using System.Net;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers.Outages;

[Collection(nameof(PrivateServers))]
public class ReadOnlyDatabaseTests(PrivateServers servers)
{
    [Fact]
    [Long]
    [Needs(Prerequisite.Postgres, Prerequisite.RabbitMq)]
    public async Task An_idle_daemon_reports_a_read_only_database_and_loses_nothing()
    {
        using var folder = new ScratchFolder();
        var url = (await servers.GetPostgresAsync()).CreateDatabase();
        var brokerUri = await servers.TakeVirtualHostAsync();
        string[] arguments = [Synthetic.Write(folder, Cluster.QuickCase), "--postgres", url, "--rabbitmq", brokerUri];
        await using var feed = new PlainClient(brokerUri);
        await using var daemon = await DaemonProcess.StartAsync(arguments);
        var first = await daemon.WaitForTargetsAsync("plant", sequence: 1);

        await SetReadOnlyAsync(url, "on", endSessions: true);
        await daemon.WaitForLogAsync("no message or plan is stored: 25006");
        Assert.False(await daemon.IsReadyAsync());
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await daemon.SendRequestAsync("over HTTP"));
        await feed.SendAsync("replan-request", DaemonChecks.CreateRequest("first"));
        await daemon.WaitForLogAsync("wait for the database");

        await SetReadOnlyAsync(url, "off", endSessions: false);
        await daemon.WaitUntilReadyAsync();
        await daemon.WaitForTargetsAsync("plant", first.Sequence + 1);
        Assert.True(await daemon.CountFaultsAsync("write-refused") > 0);
        Assert.Equal(1, daemon.CountLogged("Accepted replan-request"));
    }

    // The setting counts for new sessions only, as the role of a server does after a failover.
    private static Task<string> SetReadOnlyAsync(string url, string value, bool endSessions)
    {
        var name = new Uri(url).Segments[^1];
        var alter = $"alter database {name} set default_transaction_read_only = {value}";
        var terminate =
            $"select pg_terminate_backend(pid) from pg_stat_activity where datname = '{name}' and {endSessions}";
        return PostgresServer.RunClientAsync("psql", url[..^name.Length] + "postgres", "-c", alter, "-c", terminate);
    }
}
