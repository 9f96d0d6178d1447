using System.Data.Common;
using Dapper;

namespace HydroDaemon.Service.Storage.Databases;

/// <summary>Dapper's commands with a cancellation token, which Dapper takes only inside a command definition.</summary>
internal static class Sql
{
    /// <summary>Runs a statement, or runs it once for each item if the parameters are a list.</summary>
    /// <returns>The number of rows that were changed.</returns>
    public static Task<int> ExecuteAsync(
        this DbConnection connection,
        string sql,
        object? parameters,
        CancellationToken cancellation
    ) => connection.ExecuteAsync(CreateCommand(sql, parameters, cancellation));

    public static async Task<List<T>> QueryListAsync<T>(
        this DbConnection connection,
        string sql,
        object? parameters,
        CancellationToken cancellation
    )
    {
        var rows = await connection.QueryAsync<T>(CreateCommand(sql, parameters, cancellation));
        return rows.AsList();
    }

    public static Task<T> QuerySingleAsync<T>(
        this DbConnection connection,
        string sql,
        object? parameters,
        CancellationToken cancellation
    ) => connection.QuerySingleAsync<T>(CreateCommand(sql, parameters, cancellation));

    public static Task<T?> QuerySingleOrDefaultAsync<T>(
        this DbConnection connection,
        string sql,
        object? parameters,
        CancellationToken cancellation
    ) => connection.QuerySingleOrDefaultAsync<T?>(CreateCommand(sql, parameters, cancellation));

    /// <summary>Runs one query on a connection of its own.</summary>
    public static Task<List<T>> QueryListAsync<T>(
        this Database database,
        string sql,
        object? parameters,
        CancellationToken cancellation
    ) => database.ReadAsync(connection => connection.QueryListAsync<T>(sql, parameters, cancellation), cancellation);

    /// <summary>Runs one query on a connection of its own.</summary>
    public static Task<T> QuerySingleAsync<T>(
        this Database database,
        string sql,
        object? parameters,
        CancellationToken cancellation
    ) => database.ReadAsync(connection => connection.QuerySingleAsync<T>(sql, parameters, cancellation), cancellation);

    /// <summary>Runs one query on a connection of its own.</summary>
    public static Task<T?> QuerySingleOrDefaultAsync<T>(
        this Database database,
        string sql,
        object? parameters,
        CancellationToken cancellation
    ) =>
        database.ReadAsync(
            connection => connection.QuerySingleOrDefaultAsync<T>(sql, parameters, cancellation),
            cancellation
        );

    /// <summary>Runs one statement in a transaction of its own.</summary>
    public static Task<int> ExecuteAsync(
        this Database database,
        string sql,
        object? parameters,
        CancellationToken cancellation
    ) => database.WriteAsync(connection => connection.ExecuteAsync(sql, parameters, cancellation), cancellation);

    /// <summary>Writes numbers as the list of an <c>in</c> condition. There must be at least one.</summary>
    /// <remarks>As literals they are safe, and do not count towards SQLite's limit on parameters.</remarks>
    public static string FormatList(IEnumerable<long> numbers) => $"({string.Join(", ", numbers)})";

    private static CommandDefinition CreateCommand(string sql, object? parameters, CancellationToken cancellation) =>
        new(sql, parameters, cancellationToken: cancellation);
}
