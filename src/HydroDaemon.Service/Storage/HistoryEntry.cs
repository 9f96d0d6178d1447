namespace HydroDaemon.Service.Storage;

/// <summary>
/// The body of a journal entry that sets the history under a series' messages. Its names are a released format.
/// </summary>
/// <param name="Digest">The key of its values in the <see cref="HistoryStore"/>.</param>
internal sealed record HistoryEntry(string Series, string Unit, string Digest)
{
    public const string Type = "history";
}
