namespace HydroDaemon.Files.Imports.Entsoe;

/// <summary>
/// A point, period or reason of an ENTSO-E document, as the texts in it by the names of their elements.
/// </summary>
/// <param name="Line">The line on which it ends.</param>
internal readonly record struct EntsoeElement(Dictionary<string, string> Fields, int Line)
{
    /// <summary>The text of a field, which is empty if the field is absent.</summary>
    public string GetField(string name) => Fields.GetValueOrDefault(name, "");
}
