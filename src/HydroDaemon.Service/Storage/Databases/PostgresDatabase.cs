using System.Data.Common;
using Dapper;
using DbUp;
using Npgsql;

namespace HydroDaemon.Service.Storage.Databases;

/// <summary>A PostgreSQL database, which several instances share.</summary>
internal sealed class PostgresDatabase : Database
{
    // The first half of every advisory lock's key is "Hydr" in ASCII, to keep clear of other programs' locks.
    private const int LockSpace = 0x48796472;

    // A migration may have to rewrite years of data.
    private static readonly TimeSpan MigrationTimeout = TimeSpan.FromHours(1);

    private static readonly string LimitIdleSql =
        $"set local {PostgresSettings.IdleLimitName} = {(int)PostgresSettings.MaxIdleInTransaction.TotalMilliseconds}";

    private readonly NpgsqlDataSource dataSource;
    private readonly bool hasUsersIdleLimit;

    /// <summary>Connects to the database and migrates it.</summary>
    public PostgresDatabase(NpgsqlConnectionStringBuilder settings)
    {
        ConnectionString = settings.ConnectionString;
        hasUsersIdleLimit =
            settings.Options?.Contains(PostgresSettings.IdleLimitName, StringComparison.Ordinal) == true;
        dataSource = NpgsqlDataSource.Create(ConnectionString);
        MigrateSchema();
    }

    public string ConnectionString { get; }

    public override bool IsShared => true;

    public override async Task<DbConnection> ConnectAsync(CancellationToken cancellation) =>
        await dataSource.OpenConnectionAsync(cancellation);

    public override void Dispose() => dataSource.Dispose();

    public override string FormatInArray(string column, string parameter) => $"{column} = any({parameter})";

    // Each column travels as one array, so that any number of rows takes one round trip.
    public override async Task<long[]> InsertRowsAsync(
        DbConnection connection,
        DatabaseTable table,
        IReadOnlyList<ColumnValues> columns,
        CancellationToken cancellation
    )
    {
        var names = string.Join(", ", columns.Select(column => column.Name));
        var arrays = string.Join(", ", Enumerable.Range(1, columns.Count).Select(number => $"${number}"));
        var sql = $"insert into {table.Name} ({names}) select * from unnest({arrays}) returning {table.Counter}";
        await using var command = new NpgsqlCommand(sql, (NpgsqlConnection)connection);
        foreach (var column in columns)
        {
            command.Parameters.Add(new NpgsqlParameter { Value = column.Values });
        }

        List<long> numbers = [];
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        while (await reader.ReadAsync(cancellation))
        {
            numbers.Add(reader.GetInt64(0));
        }

        // The counter rises from row to row, but "returning" does not promise an order.
        numbers.Sort();
        return [.. numbers];
    }

    // The second pool is that of the timers.
    protected override void CloseIdleConnections()
    {
        dataSource.Clear();
        NpgsqlConnection.ClearAllPools();
    }

    // A pooler such as PgBouncer refuses a setting at the start of a session, and lends the session to others later.
    protected override Task PrepareTransactionAsync(DbConnection connection, CancellationToken cancellation) =>
        hasUsersIdleLimit ? Task.CompletedTask : connection.ExecuteAsync(LimitIdleSql, parameters: null, cancellation);

    protected override Task WaitInQueueAsync(
        DbConnection connection,
        WriteQueue queue,
        CancellationToken cancellation
    ) => connection.ExecuteAsync(FormatLock(queue), parameters: null, cancellation);

    private static string FormatLock(WriteQueue queue) => $"select pg_advisory_xact_lock({LockSpace}, {(int)queue})";

    private void MigrateSchema()
    {
        // Instances that start together migrate one after the other. This transaction only holds their lock, while
        // DbUp works on a connection of its own, so it must be allowed to wait and to be idle for any time.
        using var connection = dataSource.OpenConnection();
        using var transaction = connection.BeginTransaction();
        connection.Execute(
            $"set local idle_in_transaction_session_timeout = 0; {FormatLock(WriteQueue.Migration)}",
            commandTimeout: 0
        );

        var migrator = new SchemaMigrator("Postgres");
        if (connection.ExecuteScalar<bool>($"select to_regclass('{SchemaMigrator.VersionTable}') is not null"))
        {
            migrator.RefuseNewerSchema(connection.Query<string>(SchemaMigrator.SelectAppliedScripts));
        }

        // Only DbUp's own table is told the schema. If the engine were, it would try to create the schema, which
        // takes a right to the whole database.
        var schema = connection.ExecuteScalar<string>("select current_schema()");
        var builder = DeployChanges.To.PostgresqlDatabase(ConnectionString).WithExecutionTimeout(MigrationTimeout);
        migrator.ApplyMissingScripts(builder.JournalToPostgresqlTable(schema, SchemaMigrator.VersionTable));
    }
}
