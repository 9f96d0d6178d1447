namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>A case variation is a named set of changes that a case file lists, such as a dry year.</summary>
/// <param name="Edits">The changes, in the order in which they are applied. Without any it is the case itself.</param>
internal sealed record CaseVariation(string Name, CaseEdit[] Edits);
