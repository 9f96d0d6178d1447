using System.Data.Common;
using Dapper;
using HydroDaemon.Planning;
using Npgsql;

namespace HydroDaemon.Service.Storage.Databases;

/// <summary>Copies a daemon's data from SQLite into an empty PostgreSQL database.</summary>
internal static class DatabaseCopier
{
    /// <summary>Copies every table, all or nothing. The source stays as it is.</summary>
    /// <returns>The number of rows that were copied, by table.</returns>
    public static async Task<Dictionary<string, long>> CopyAsync(
        SqliteDatabase source,
        PostgresDatabase target,
        CancellationToken cancellation
    )
    {
        // This transaction writes nothing. It keeps writers off the source, so that the copied tables fit together.
        await using var sourceConnection = await source.ConnectAsync(cancellation);
        await using var sourceLock = await sourceConnection.BeginTransactionAsync(cancellation);
        return await target.WriteAsync(
            WriteQueue.Journal,
            targetConnection => CopyTablesAsync(sourceConnection, (NpgsqlConnection)targetConnection, cancellation),
            cancellation
        );
    }

    private static async Task<Dictionary<string, long>> CopyTablesAsync(
        DbConnection source,
        NpgsqlConnection target,
        CancellationToken cancellation
    )
    {
        await RefuseUnlessEmptyAsync(target, cancellation);

        Dictionary<string, long> rowCounts = [];
        foreach (var table in DatabaseTable.All)
        {
            rowCounts[table.Name] = await CopyRowsAsync(source, target, table, cancellation);
            if (table.Counter is not null)
            {
                await CopyCounterAsync(source, target, table, cancellation);
            }
        }

        return rowCounts;
    }

    private static async Task RefuseUnlessEmptyAsync(NpgsqlConnection target, CancellationToken cancellation)
    {
        foreach (var table in DatabaseTable.All)
        {
            var hasRows = $"select exists (select 1 from {table.Name})";
            if (await target.QuerySingleAsync<bool>(hasRows, parameters: null, cancellation))
            {
                throw new InputException("the PostgreSQL database already holds a site. Move into an empty one.");
            }
        }
    }

    private static async Task<long> CopyRowsAsync(
        DbConnection source,
        NpgsqlConnection target,
        DatabaseTable table,
        CancellationToken cancellation
    )
    {
        var selectRows = new CommandDefinition($"select * from {table.Name}", cancellationToken: cancellation);
        await using var reader = await source.ExecuteReaderAsync(selectRows);

        var columns = string.Join(", ", Enumerable.Range(0, reader.FieldCount).Select(reader.GetName));
        var copyRows = $"copy {table.Name} ({columns}) from stdin (format binary)";
        await using var importer = await target.BeginBinaryImportAsync(copyRows, cancellation);

        var values = new object[reader.FieldCount];
        while (await reader.ReadAsync(cancellation))
        {
            reader.GetValues(values);
            await importer.WriteRowAsync(cancellation, values);
        }

        return (long)await importer.CompleteAsync(cancellation);
    }

    // Numbers go on from the highest that was ever given, even if retention has removed its row.
    private static async Task CopyCounterAsync(
        DbConnection source,
        NpgsqlConnection target,
        DatabaseTable table,
        CancellationToken cancellation
    )
    {
        const string SelectHighest = "select seq from sqlite_sequence where name = @Name";
        var highest = await source.QuerySingleOrDefaultAsync<long>(SelectHighest, table, cancellation);
        if (highest > 0)
        {
            var setCounter = $"select setval(pg_get_serial_sequence('{table.Name}', '{table.Counter}'), @highest)";
            await target.ExecuteAsync(setCounter, new { highest }, cancellation);
        }
    }
}
