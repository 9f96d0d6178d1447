using System.Security.Cryptography;
using HydroDaemon.Service.Storage.Databases;

namespace HydroDaemon.Service.Storage.Recovery;

/// <summary>Makes a write that means nothing, to learn whether the database still takes any.</summary>
internal sealed class WriteProbe(Database database)
{
    public const string Table = "write_probe";

    /// <param name="ballastBytes">How much to write. The bytes are random, so that they cannot be compressed.</param>
    /// <returns>The number of probes by all instances so far. It falls only if the database loses what it had.</returns>
    public Task<long> WriteAsync(int ballastBytes, CancellationToken cancellation)
    {
        const string CountRound = $"""
            insert into {Table} (id, rounds, ballast) values (1, 1, @ballast)
            on conflict (id) do update set rounds = {Table}.rounds + 1, ballast = excluded.ballast
            returning rounds
            """;

        var row = new { ballast = RandomNumberGenerator.GetBytes(ballastBytes) };
        return database.WriteAsync(
            connection => connection.QuerySingleAsync<long>(CountRound, row, cancellation),
            cancellation
        );
    }
}
