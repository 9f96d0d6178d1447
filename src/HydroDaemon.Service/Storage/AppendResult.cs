namespace HydroDaemon.Service.Storage;

/// <summary>The result of appending one entry to the journal.</summary>
/// <param name="Position">The position that a new entry got, and otherwise 0.</param>
internal readonly record struct AppendResult(AppendStatus Status, long Position);
