namespace HydroDaemon.Files.Imports.Columns;

/// <summary>The times and numbers of all rows of a table, as they are written.</summary>
/// <param name="ZoneInCells">The zone that the times themselves name, as <c>02:00 CET</c> does.</param>
/// <param name="Footer">The first row after the data, if notes or totals follow them.</param>
internal sealed record CollectedColumns(List<RowGroup> Groups, string? ZoneInCells, RowWithoutTime? Footer)
{
    /// <summary>Whether building the series has met two rows with the same time and different values.</summary>
    public bool HasConflictingRows => Groups.Exists(group => group.Times.HasConflict);
}
