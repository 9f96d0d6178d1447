using System.Data.Common;
using Dapper;
using HydroDaemon.Service.Storage.Databases;

namespace HydroDaemon.Tests.Releases;

/// <summary>A copy of a released database, which nothing has migrated yet.</summary>
/// <param name="Arguments">The options that name it on the command line.</param>
/// <param name="Connect">Creates a plain connection, which migrates nothing.</param>
internal sealed record RestoredDatabase(string[] Arguments, Func<DbConnection> Connect, Func<Database> OpenAndMigrate)
{
    /// <summary>Runs a query that must give rows, so that no test passes for want of data.</summary>
    public async Task<List<T>> ReadRowsAsync<T>(string sql)
    {
        await using var connection = Connect();
        List<T> rows = [.. await connection.QueryAsync<T>(sql)];
        Assert.NotEmpty(rows);
        return rows;
    }
}
