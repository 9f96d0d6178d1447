namespace HydroDaemon.Files.Imports.Layouts;

/// <summary>A column of numbers.</summary>
/// <param name="Unit">The unit that the header or the titles give it, if any.</param>
/// <param name="Aliases">Its cells in the header, as they are written.</param>
internal sealed record ValueColumn(int Index, string Name, string? Unit, string[] Aliases)
{
    /// <summary>The name of a table's only column of values, if it has no heading.</summary>
    public const string DefaultName = "value";
}
