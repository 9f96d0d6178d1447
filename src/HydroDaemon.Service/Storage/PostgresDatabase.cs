using System.Data.Common;
using Dapper;
using DbUp;
using Npgsql;

namespace HydroDaemon.Service.Storage;

/// <summary>A PostgreSQL database, which several instances share.</summary>
internal sealed class PostgresDatabase : Database
{
    // The first half of the advisory locks' keys: "Hydr".
    private const int LockSpace = 0x48796472;

    private readonly NpgsqlDataSource source;

    public PostgresDatabase(NpgsqlConnectionStringBuilder settings)
    {
        ConnectionString = settings.ConnectionString;
        source = NpgsqlDataSource.Create(ConnectionString);

        // Instances that start together migrate one after the other.
        using var connection = Connect();
        using var transaction = connection.BeginTransaction();
        connection.Execute(
            $"set local idle_in_transaction_session_timeout = 0; {Lock(WriteQueue.Migration)}",
            commandTimeout: 0
        );
        var isNew = connection.ExecuteScalar<bool>("select to_regclass('schemaversions') is null");
        RefuseNewer(isNew ? [] : connection.Query<string>("select scriptname from schemaversions"));

        // Given the schema itself, DbUp would create it, which takes a right to the whole database.
        Migrate(
            DeployChanges
                .To.PostgresqlDatabase(ConnectionString)
                .WithExecutionTimeout(TimeSpan.FromHours(1))
                .JournalToPostgresqlTable(connection.ExecuteScalar<string>("select current_schema()"), "schemaversions")
        );
    }

    public string ConnectionString { get; }

    public override bool IsShared => true;

    protected override string Kind => "Postgres";

    public override DbConnection Connect() => source.OpenConnection();

    public override void Dispose() => source.Dispose();

    public override string Among(string parameter) => $"= any({parameter})";

    public override void Insert(DbConnection connection, string table, (string Name, Array Values)[] columns)
    {
        var (names, arrays) = (
            string.Join(", ", columns.Select(column => column.Name)),
            string.Join(", ", columns.Select((_, i) => $"${i + 1}"))
        );
        using var command = new NpgsqlCommand(
            $"insert into {table} ({names}) select * from unnest({arrays})",
            (NpgsqlConnection)connection
        );
        Array.ForEach(columns, column => command.Parameters.Add(new NpgsqlParameter { Value = column.Values }));
        command.ExecuteNonQuery();
    }

    protected override void WaitInQueue(DbConnection connection, WriteQueue queue) => connection.Execute(Lock(queue));

    private static string Lock(WriteQueue queue) => $"select pg_advisory_xact_lock({LockSpace}, {(int)queue})";
}
