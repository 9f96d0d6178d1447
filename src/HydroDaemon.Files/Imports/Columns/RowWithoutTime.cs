namespace HydroDaemon.Files.Imports.Columns;

/// <summary>A row whose time cells hold something else.</summary>
/// <param name="Text">What stands in those cells.</param>
internal sealed record RowWithoutTime(int Line, string Text);
