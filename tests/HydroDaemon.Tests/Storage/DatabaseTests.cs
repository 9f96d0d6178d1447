using System.Data.Common;
using HydroDaemon.Planning;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;
using Microsoft.Data.Sqlite;

namespace HydroDaemon.Tests.Storage;

[Collection(nameof(PrivateServers))]
public class DatabaseTests(PrivateServers servers)
{
    private const string InsertCase = "insert into cases (name, version, state) values ('plant', 1, '{}')";

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task A_change_that_is_complete_is_committed_despite_cancellation(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        using var stop = new CancellationTokenSource();

        await database.WriteAsync(connection => InsertAndCancelAsync(connection, stop), stop.Token);

        Assert.Equal(1, await CountCasesAsync(database));
    }

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task A_change_that_is_cancelled_halfway_leaves_nothing(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        using var stop = new CancellationTokenSource();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => database.WriteAsync(ChangeAsync, stop.Token));

        Assert.Equal(0, await CountCasesAsync(database));

        async Task<int> ChangeAsync(DbConnection connection)
        {
            await InsertAndCancelAsync(connection, stop);
            return await connection.ExecuteAsync("update cases set version = 2", parameters: null, stop.Token);
        }
    }

    [Fact]
    public async Task A_SQLite_transaction_holds_the_write_lock_before_it_writes()
    {
        const int SqliteBusy = 5;
        using var database = SqliteDatabase.CreateTemporary();
        await using var rival = (SqliteConnection)await database.ConnectAsync(CancellationToken.None);

        // The native call fails at once, where the provider would wait for the lock.
        var resultCode = await database.WriteAsync(
            _ => Task.FromResult(SQLitePCL.raw.sqlite3_exec(rival.Handle, InsertCase)),
            CancellationToken.None
        );

        Assert.Equal(SqliteBusy, resultCode);
    }

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task A_database_of_a_newer_release_is_refused_untouched(string kind)
    {
        const string PretendNewerRelease = "update schemaversions set scriptname = '999-future.sql'; drop table outbox";
        using var folder = new ScratchFolder();
        var open = await PrepareOpeningAsync(kind, folder);
        using var database = open();
        await database.ExecuteAsync(PretendNewerRelease, parameters: null, CancellationToken.None);

        var error = Assert.Throws<InputException>(open);

        Assert.Contains("newer release", error.Message);

        // A migration would have brought the dropped table back.
        await Assert.ThrowsAnyAsync<DbException>(() => new Outbox(database).CountWaitingAsync(CancellationToken.None));
    }

    private static async Task<int> InsertAndCancelAsync(DbConnection connection, CancellationTokenSource stop)
    {
        var inserted = await connection.ExecuteAsync(InsertCase, parameters: null, stop.Token);
        await stop.CancelAsync();
        return inserted;
    }

    private static Task<long> CountCasesAsync(Database database) =>
        database.QuerySingleAsync<long>("select count(*) from cases", parameters: null, CancellationToken.None);

    /// <summary>Returns a function that opens the same new database each time.</summary>
    private async Task<Func<Database>> PrepareOpeningAsync(string kind, ScratchFolder folder)
    {
        if (kind == DatabaseKinds.Sqlite)
        {
            return () => SqliteDatabase.Open(folder.Path, create: true);
        }

        var postgres = await servers.GetPostgresAsync();
        var settings = PostgresSettings.Parse(postgres.CreateDatabase());
        return () => new PostgresDatabase(settings);
    }
}
