using HydroDaemon.Files.Imports.Times;

namespace HydroDaemon.Files.Imports.Columns;

/// <summary>The rows of a table that share their keys and their unit. Each of its columns becomes a series.</summary>
/// <param name="Keys">The rows' cells in the columns that tell series apart, such as an area or a product.</param>
/// <param name="Unit">The rows' cell in the column of units, or an empty text.</param>
/// <param name="Columns">The numbers in each of the table's value columns.</param>
internal sealed record RowGroup(string[] Keys, string Unit, Timeline Times, NumberCollector[] Columns)
{
    /// <summary>All that the rows share: the keys, and then the unit.</summary>
    public string[] Labels { get; } = [.. Keys, Unit];
}
