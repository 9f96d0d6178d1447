namespace HydroDaemon.Service.Storage;

/// <summary>The body of a journal entry that sets a case. Its names are a released format.</summary>
/// <param name="Text">The case's YAML, or null if the case is retired.</param>
/// <param name="Mistake">What is wrong with an edit that was not taken. The text is then the one that stays.</param>
internal sealed record CaseEntry(string Name, string? Text, string? Mistake = null)
{
    public const string Type = "case";
}
