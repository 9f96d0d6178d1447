using System.Data.Common;
using Dapper;
using DbUp;
using DbUp.Sqlite.Helpers;
using HydroDaemon.Planning;
using Microsoft.Data.Sqlite;

namespace HydroDaemon.Service.Storage.Databases;

/// <summary>A SQLite database, which is one file in the data folder.</summary>
/// <remarks>
/// SQLite has no asynchronous I/O, so every task is complete when it is returned. A transaction begins as IMMEDIATE,
/// which is the provider's default: it takes the one write lock at once, and so cannot fail later for want of it.
/// </remarks>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "hydrodaemon.db";

    private const string LockFileName = "daemon.lock";
    private const string ProbeFileName = "space.probe";
    private const int ProbeFileBytes = 64 * 1024;

    // A writer waits this long for the one before it, which may be a retention sweep.
    private const int BusyTimeoutSeconds = 60;

    private readonly string connectionString;
    private readonly string folder;
    private readonly bool isTemporary;

    private SqliteDatabase(string folder, bool isTemporary)
    {
        this.folder = folder;
        this.isTemporary = isTemporary;

        var path = Path.Combine(folder, FileName);
        var settings = new SqliteConnectionStringBuilder { DataSource = path, DefaultTimeout = BusyTimeoutSeconds };
        connectionString = settings.ConnectionString;
        try
        {
            Directory.CreateDirectory(folder);
            MigrateSchema();
        }
        catch (Exception error) when (WriteFaults.IsWriteFault(error))
        {
            // This is no mistake in a setting, so a supervisor should try again.
            throw new IOException($"{path}: the database cannot be opened. {error.Message}", error);
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the database cannot be opened. {error.Message}");
        }
    }

    public override bool IsShared => false;

    /// <summary>Opens and migrates the database in a folder.</summary>
    /// <param name="create">Whether a folder without a database gets one. Otherwise it is refused.</param>
    public static SqliteDatabase Open(string folder, bool create)
    {
        if (!create && !File.Exists(Path.Combine(folder, FileName)))
        {
            throw new InputException($"{folder}: no daemon has kept its data here. Name its folder with --data.");
        }

        return new SqliteDatabase(folder, isTemporary: false);
    }

    /// <summary>Creates a database that is deleted when it is disposed of.</summary>
    public static SqliteDatabase CreateTemporary() =>
        new(Directory.CreateTempSubdirectory("hydrodaemon-").FullName, isTemporary: true);

    /// <summary>Keeps any other daemon off this data, until the result is disposed of or the process ends.</summary>
    public FileStream LockForDaemon()
    {
        var path = Path.Combine(folder, LockFileName);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (!WriteFaults.IsWriteFault(error))
        {
            throw new InputException(
                $"{folder}: another daemon is using this data. Stop it, or name another folder with --data."
            );
        }
    }

    public override Task<DbConnection> ConnectAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return Task.FromResult<DbConnection>(OpenConnection());
    }

    public override void Dispose()
    {
        // Pooled connections would keep the file open.
        CloseIdleConnections();
        if (isTemporary)
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    // SQLite reuses its log, so on a full disk small transactions may succeed for hours.
    public override void RequireFreeSpace()
    {
        var path = Path.Combine(folder, ProbeFileName);
        try
        {
            using var file = File.OpenHandle(
                path,
                FileMode.Create,
                FileAccess.Write,
                options: FileOptions.DeleteOnClose
            );
            RandomAccess.Write(file, new byte[ProbeFileBytes], fileOffset: 0);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The second is how .NET reports a limit on the size of files.
            throw new IOException($"{folder}: {error.Message}", error);
        }
    }

    // Dapper expands the array into a list of parameters.
    public override string FormatInArray(string column, string parameter) => $"{column} in {parameter}";

    // A statement costs no round trip here, so the quickest way is to prepare one and run it for each row.
    public override async Task<long[]> InsertRowsAsync(
        DbConnection connection,
        DatabaseTable table,
        IReadOnlyList<ColumnValues> columns,
        CancellationToken cancellation
    )
    {
        var sqlite = (SqliteConnection)connection;
        await using var command = CreateInsertCommand(sqlite, table, columns);
        var numbers = new long[columns[0].Values.Length];
        for (var row = 0; row < numbers.Length; row++)
        {
            for (var column = 0; column < columns.Count; column++)
            {
                command.Parameters[column].Value = columns[column].Values.GetValue(row) ?? DBNull.Value;
            }

            await command.ExecuteNonQueryAsync(cancellation);
            numbers[row] = SQLitePCL.raw.sqlite3_last_insert_rowid(sqlite.Handle);
        }

        return numbers;
    }

    protected override void CloseIdleConnections()
    {
        using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
    }

    // The transaction already holds the lock on the whole database.
    protected override Task WaitInQueueAsync(
        DbConnection connection,
        WriteQueue queue,
        CancellationToken cancellation
    ) => Task.CompletedTask;

    private static SqliteCommand CreateInsertCommand(
        SqliteConnection connection,
        DatabaseTable table,
        IReadOnlyList<ColumnValues> columns
    )
    {
        var names = string.Join(", ", columns.Select(column => column.Name));
        var parameters = string.Join(", ", columns.Select(column => $"@{column.Name}"));
        var command = connection.CreateCommand();
        command.CommandText = $"insert into {table.Name} ({names}) values ({parameters})";
        foreach (var column in columns)
        {
            command.Parameters.AddWithValue($"@{column.Name}", null);
        }

        return command;
    }

    private SqliteConnection OpenConnection()
    {
        var connection = new SqliteConnection(connectionString);
        connection.Open();

        // A message is acknowledged after its commit, so a commit must survive a power cut. Temporary data need not.
        connection.Execute(isTemporary ? "pragma synchronous = off" : "pragma synchronous = full");
        return connection;
    }

    private void MigrateSchema()
    {
        const string CountVersionTables =
            $"select count(*) from sqlite_master where name = '{SchemaMigrator.VersionTable}'";

        var migrator = new SchemaMigrator("Sqlite");
        using var connection = OpenConnection();
        if (connection.ExecuteScalar<long>(CountVersionTables) > 0)
        {
            migrator.RefuseNewerSchema(connection.Query<string>(SchemaMigrator.SelectAppliedScripts));
        }

        // With a write-ahead log, readers and the writer do not wait for each other.
        connection.Execute("pragma journal_mode = wal");

        var builder = DeployChanges.To.SqliteDatabase(new SharedConnection(connection));
        migrator.ApplyMissingScripts(builder.JournalToSqliteTable(SchemaMigrator.VersionTable));
    }
}
