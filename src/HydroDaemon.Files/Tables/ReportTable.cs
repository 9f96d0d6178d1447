namespace HydroDaemon.Files.Tables;

/// <param name="TextColumns">How many columns, from the left, hold text and not numbers.</param>
public sealed record ReportTable(string Title, string[] Headers, List<string[]> Rows, int TextColumns = 1);
