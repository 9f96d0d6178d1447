using System.Data.Common;
using Dapper;

namespace HydroDaemon.Service.Storage.Databases;

/// <summary>A SQLite or PostgreSQL database. The stores write SQL that both understand.</summary>
internal abstract class Database : IDisposable
{
    // This lets Dapper fill a row's CaseName from the column case_name.
    static Database() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    /// <summary>Raised when a transaction fails because the disk is full or the database may not be written.</summary>
    public event Action<DbException>? WriteFailed;

    /// <summary>Whether several daemons can use it at once.</summary>
    public abstract bool IsShared { get; }

    /// <summary>Opens a connection, which the caller disposes of.</summary>
    public abstract Task<DbConnection> ConnectAsync(CancellationToken cancellation);

    public abstract void Dispose();

    /// <summary>Checks that the disk has room, if it is this machine's.</summary>
    /// <exception cref="IOException">It has none, or cannot be written.</exception>
    public virtual void RequireFreeSpace() { }

    /// <summary>Returns the SQL condition that a column's value is in an array parameter.</summary>
    public abstract string FormatInArray(string column, string parameter);

    /// <summary>Inserts many rows in their order, in the way that is quickest for this kind of database.</summary>
    /// <returns>The number that the table's counter gave to each row.</returns>
    public abstract Task<long[]> InsertRowsAsync(
        DbConnection connection,
        DatabaseTable table,
        IReadOnlyList<ColumnValues> columns,
        CancellationToken cancellation
    );

    /// <summary>Runs queries on a connection of their own, outside a transaction.</summary>
    public async Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> query, CancellationToken cancellation)
    {
        await using var connection = await ConnectAsync(cancellation);
        return await query(connection);
    }

    /// <summary>Runs a transaction, which is committed if <paramref name="change"/> returns.</summary>
    public async Task<T> WriteAsync<T>(Func<DbConnection, Task<T>> change, CancellationToken cancellation)
    {
        try
        {
            return await RunTransactionAsync(change, cancellation);
        }
        catch (DbException fault) when (WriteFaults.IsWriteFault(fault))
        {
            CloseIdleConnections();
            WriteFailed?.Invoke(fault);
            throw;
        }
    }

    /// <summary>Runs a transaction once the earlier ones of its queue have ended, on all instances.</summary>
    public Task<T> WriteAsync<T>(
        WriteQueue queue,
        Func<DbConnection, Task<T>> change,
        CancellationToken cancellation
    ) =>
        WriteAsync(
            async connection =>
            {
                await WaitInQueueAsync(connection, queue, cancellation);
                return await change(connection);
            },
            cancellation
        );

    /// <summary>Empties the pool, since a connection that was opened read-only stays so.</summary>
    protected abstract void CloseIdleConnections();

    /// <summary>Makes the settings that hold until the connection's transaction ends.</summary>
    protected virtual Task PrepareTransactionAsync(DbConnection connection, CancellationToken cancellation) =>
        Task.CompletedTask;

    /// <summary>Waits for the queue's lock, which the connection then holds until its transaction ends.</summary>
    protected abstract Task WaitInQueueAsync(DbConnection connection, WriteQueue queue, CancellationToken cancellation);

    private async Task<T> RunTransactionAsync<T>(Func<DbConnection, Task<T>> change, CancellationToken cancellation)
    {
        await using var connection = await ConnectAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        await PrepareTransactionAsync(connection, cancellation);
        var result = await change(connection);

        // If a commit could be cancelled, the caller would not know whether its change was stored.
        await transaction.CommitAsync(CancellationToken.None);
        return result;
    }
}
