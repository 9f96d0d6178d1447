using System.Data.Common;
using Dapper;
using DbUp;
using HydroDaemon.Planning;
using Microsoft.Data.Sqlite;

namespace HydroDaemon.Service.Storage;

/// <summary>One file in the data folder.</summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "hydrodaemon.db";

    private readonly string connectionString;
    private readonly string folder;
    private readonly bool isScratch;

    private SqliteDatabase(string folder, bool isScratch)
    {
        (this.folder, this.isScratch) = (folder, isScratch);
        var path = Path.Combine(folder, FileName);
        connectionString = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            DefaultTimeout = 60,
        }.ConnectionString;
        try
        {
            Directory.CreateDirectory(folder);
            using var connection = Connect();
            var isNew =
                connection.ExecuteScalar<long>("select count(*) from sqlite_master where name = 'schemaversions'") == 0;
            RefuseNewer(isNew ? [] : connection.Query<string>("select scriptname from schemaversions"));
            connection.Execute("pragma journal_mode = wal");
            Migrate(
                DeployChanges
                    .To.SqliteDatabase(new DbUp.Sqlite.Helpers.SharedConnection(connection))
                    .JournalToSqliteTable("schemaversions")
            );
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the database cannot be opened. {error.Message}");
        }
    }

    public override bool IsShared => false;

    protected override string Kind => "Sqlite";

    /// <param name="create">Whether a folder without a database gets one, or is a mistake.</param>
    public static SqliteDatabase Open(string folder, bool create) =>
        create || File.Exists(Path.Combine(folder, FileName))
            ? new SqliteDatabase(folder, isScratch: false)
            : throw new InputException($"{folder}: no daemon has kept its data here. Name its folder with --data.");

    /// <summary>A database that is gone once it is disposed of.</summary>
    public static SqliteDatabase CreateTemporary() =>
        new(Directory.CreateTempSubdirectory("hydrodaemon-").FullName, isScratch: true);

    /// <summary>Keeps any other daemon off this data, until the result is disposed of or the process ends.</summary>
    public FileStream LockForDaemon()
    {
        try
        {
            return new FileStream(
                Path.Combine(folder, "daemon.lock"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None
            );
        }
        catch (IOException)
        {
            throw new InputException(
                $"{folder}: another daemon is using this data. Stop it, or name another folder with --data."
            );
        }
    }

    public override DbConnection Connect()
    {
        var connection = new SqliteConnection(connectionString);
        connection.Open();
        connection.Execute(isScratch ? "pragma synchronous = off" : "pragma synchronous = full");
        return connection;
    }

    public override void Dispose()
    {
        using var pooled = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(pooled);
        if (isScratch)
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    public override string Among(string parameter) => $"in {parameter}";

    public override void Insert(DbConnection connection, string table, (string Name, Array Values)[] columns)
    {
        using var command = ((SqliteConnection)connection).CreateCommand();
        command.CommandText =
            $"insert into {table} ({string.Join(", ", columns.Select(column => column.Name))}) "
            + $"values ({string.Join(", ", columns.Select(column => $"@{column.Name}"))})";
        var parameters = Array.ConvertAll(columns, column => command.Parameters.AddWithValue($"@{column.Name}", null));
        for (var row = 0; row < columns[0].Values.Length; row++)
        {
            foreach (var (parameter, column) in parameters.Zip(columns))
            {
                parameter.Value = column.Values.GetValue(row) ?? DBNull.Value;
            }

            command.ExecuteNonQuery();
        }
    }

    protected override void WaitInQueue(DbConnection connection, WriteQueue queue)
    {
        // SQLite has one writer at a time.
    }
}
