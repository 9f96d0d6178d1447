namespace HydroDaemon.Service.Storage;

/// <summary>A journal entry that sets a case, or with no text retires it.</summary>
/// <param name="Mistake">What is wrong with an edit that was not taken. The text is then the one that stays.</param>
internal sealed record CaseEntry(string Name, string? Text, string? Mistake = null)
{
    public const string Type = "case";
}

/// <summary>A journal entry that sets the history under a series' messages.</summary>
internal sealed record HistoryEntry(string Series, string Unit, string Digest)
{
    public const string Type = "history";
}

/// <summary>A journal entry that adds the values of a file to a series, over what it had for those times.</summary>
internal sealed record ImportEntry(string Series, string Unit, string Digest, bool Forecast)
{
    public const string Type = "import";
}
