using Dapper;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;
using Npgsql;

namespace HydroDaemon.Tests.Storage;

[Collection(nameof(PrivateServers))]
public class PostgresRightsTests(PrivateServers servers)
{
    [Fact]
    [Needs(Prerequisite.Postgres)]
    [Long]
    public async Task A_user_who_owns_only_a_schema_can_run_a_daemon()
    {
        const string CreateUser = $"""
            create role planner login password '{PostgresServer.Password}';
            create schema planner authorization planner
            """;
        const string SelectSchemas =
            "select distinct schemaname from pg_tables where tablename in ('plans', 'qrtz_locks')";

        var postgres = await servers.GetPostgresAsync();
        var adminUrl = postgres.CreateDatabase();
        await using var admin = new NpgsqlConnection(PostgresSettings.Parse(adminUrl).ConnectionString);
        await admin.ExecuteAsync(CreateUser);
        var userUrl = adminUrl.Replace("hydro:", "planner:") + "?connect_timeout=9&application_name=desk";
        using var folder = new ScratchFolder();
        string[] arguments = [Synthetic.Write(folder, Cluster.QuickCase), "--postgres", userUrl];

        // The first start creates the tables, and the second must find them.
        await using (var first = await DaemonProcess.StartAsync(arguments))
        {
            await first.WaitForTargetsAsync("plant", 1);
            Assert.Equal(0, await first.StopAsync());
        }

        await using var second = await DaemonProcess.StartAsync(arguments);

        Assert.Equal(["planner"], await admin.QueryAsync<string>(SelectSchemas));
        Assert.Contains("desk", await admin.QueryAsync<string>("select application_name from pg_stat_activity"));
    }
}
