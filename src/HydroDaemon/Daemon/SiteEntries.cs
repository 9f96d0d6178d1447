namespace HydroDaemon.Daemon;

/// <summary>A journal entry that sets a case, or with no text retires it.</summary>
internal sealed record CaseEntry(string Name, string? Text)
{
    public const string Type = "case";
}

/// <summary>A journal entry that sets the history under a series' messages.</summary>
internal sealed record HistoryEntry(string Series, string Unit, string Digest)
{
    public const string Type = "history";
}
