using HydroDaemon.Service.Storage.Databases;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>How long data is kept. Nothing is removed that a kept plan or a future one rests on.</summary>
/// <param name="Keep">For everything but bids.</param>
/// <param name="KeepBids">
/// For bids with their approvals and results, and for the last plan before each gate closure.
/// </param>
internal sealed record RetentionPolicy(Duration Keep, Duration KeepBids)
{
    /// <summary>Keeps a good year of everything, and ten years of bids.</summary>
    public static readonly RetentionPolicy Default = new(Duration.FromDays(400), Duration.FromDays(3653));

    /// <summary>Removes what is too old, in one transaction.</summary>
    /// <param name="inUse">The positions of the journal entries in force, apart from the values of series.</param>
    /// <returns>The number of rows that were removed.</returns>
    public Task<int> ApplyAsync(
        Database database,
        Instant now,
        IReadOnlyCollection<long> inUse,
        CancellationToken cancellation
    ) =>
        database.WriteAsync(
            WriteQueue.Retention,
            connection => new RetentionSweep(connection, this, now).RunAsync(inUse, cancellation),
            cancellation
        );
}
