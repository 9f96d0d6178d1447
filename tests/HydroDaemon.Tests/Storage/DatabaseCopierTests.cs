using System.Text.Json;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Service.Storage.Recovery;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;

namespace HydroDaemon.Tests.Storage;

[Collection(nameof(PrivateServers))]
public class DatabaseCopierTests(PrivateServers servers)
{
    private static readonly string CaseText = ReplanTests.Patient + Synthetic.ReserveDearInNovember;

    [Fact]
    public async Task Every_table_of_the_schema_is_listed_for_copying()
    {
        const string SelectTables = "select name from sqlite_master where type = 'table'";
        using var database = SqliteDatabase.CreateTemporary();

        var tables = await database.QueryListAsync<string>(SelectTables, parameters: null, CancellationToken.None);

        var dataTables = tables.Except(["schemaversions", "sqlite_sequence", WriteProbe.Table]);
        Assert.Equal(dataTables.Order(), DatabaseTable.All.Select(table => table.Name).Order());
    }

    [Fact]
    [Needs(Prerequisite.Postgres)]
    public async Task The_data_moves_whole_to_PostgreSQL_and_a_daemon_carries_on()
    {
        using var folder = new ScratchFolder();
        var postgres = await servers.GetPostgresAsync();
        var url = postgres.CreateDatabase();
        using var source = SqliteDatabase.Open(folder.Path, create: true);
        await using var original = await DaemonRig.StartAsync(CaseText, "2025-10-24T08:00", source);
        await FillEveryTableAsync(original);

        var firstMove = await Project.RunAsync("move", "--data", folder.Path, "--postgres", url);
        var secondMove = await Project.RunAsync("move", "--data", folder.Path, "--postgres", url);

        Assert.Equal(0, firstMove.Code);
        Assert.Contains("already holds a site", secondMove.Errors);
        using var target = new PostgresDatabase(PostgresSettings.Parse(url));
        foreach (var table in DatabaseTable.All)
        {
            Assert.Equal(await DumpTableAsync(source, table), await DumpTableAsync(target, table));
        }

        await original.RestartAsync(CaseText, "2025-10-25T09:00");
        await using var moved = await DaemonRig.StartAsync(CaseText, "2025-10-25T09:00", target);
        await AssertBothCarryOnAlikeAsync(original, moved);
    }

    /// <summary>Sends a good and a bad message, and runs past a gate closure.</summary>
    private static async Task FillEveryTableAsync(DaemonRig rig)
    {
        await rig.SendLevelAsync("2025-10-24T09:00", 60);
        await rig.SendAsync("2025-10-24T09:00", "inflow", "'series':'none'");
        await rig.RunUntilAsync("2025-10-25T08:00");
    }

    private static async Task AssertBothCarryOnAlikeAsync(DaemonRig original, DaemonRig moved)
    {
        var originalReceipt = await original.SendLevelAsync("2025-10-25T10:00", 40, ",'id':'next'");
        var movedReceipt = await moved.SendLevelAsync("2025-10-25T10:00", 40, ",'id':'next'");
        Assert.Equal(originalReceipt, movedReceipt);

        await original.RunUntilAsync("2025-10-25T11:00");
        await moved.RunUntilAsync("2025-10-25T11:00");
        Assert.Equal(WireJson.Write(original.Published[^1]), WireJson.Write(moved.Published[^1]));
    }

    private static async Task<string> DumpTableAsync(Database database, DatabaseTable table)
    {
        // Asked for objects, Dapper gives each row as a dictionary of its columns.
        var sql = $"select * from {table.Name} order by 1, 2";
        var rows = await database.QueryListAsync<object>(sql, parameters: null, CancellationToken.None);
        Assert.NotEmpty(rows);
        return JsonSerializer.Serialize(rows.Cast<IDictionary<string, object>>());
    }
}
