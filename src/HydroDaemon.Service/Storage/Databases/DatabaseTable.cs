namespace HydroDaemon.Service.Storage.Databases;

/// <summary>A table that holds a daemon's data.</summary>
/// <param name="Counter">The column that the database numbers, if there is one.</param>
internal sealed record DatabaseTable(string Name, string? Counter = null)
{
    public static readonly DatabaseTable Journal = new("journal", Counter: "position");

    /// <summary>Every table but those of the migrations, the timers and the write probe.</summary>
    public static readonly IReadOnlyList<DatabaseTable> All =
    [
        Journal,
        new("histories"),
        new("refused", Counter: "number"),
        new("cases"),
        new("plans"),
        new("bids"),
        new("outbox", Counter: "number"),
    ];
}
