namespace HydroDaemon.Files.Tables;

/// <summary>A table in a workbook.</summary>
/// <param name="Rows">The cells, each a <see cref="double"/>, an <see cref="int"/>, a text or null.</param>
internal sealed record Worksheet(string Name, string[] Headers, List<object?[]> Rows);
