namespace HydroDaemon.Service.Projection;

/// <summary>The journal entry that set the history of a series, and the digest under which the history is stored.</summary>
internal sealed record HistorySource(long Position, string Digest);
