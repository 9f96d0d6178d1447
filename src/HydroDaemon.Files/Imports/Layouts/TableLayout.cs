using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Files.Imports.Times.Stamps;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports.Layouts;

/// <summary>What the top of a table tells: where its data start, and what each column holds.</summary>
/// <param name="Time">The columns that make up a row's time.</param>
/// <param name="Roles">What the other columns hold.</param>
/// <param name="FirstDataRows">The rows of data that the layout was worked out from.</param>
internal sealed record TableLayout(TableHeader Header, TimeCells Time, ColumnRoles Roles, List<TableRow> FirstDataRows)
{
    public int FirstDataLine { get; } = FirstDataRows[0].Line;

    /// <summary>The line that a message about the columns points to.</summary>
    public int HeaderLine => Header.Rows.Count > 0 ? Header.Rows[0].Line : FirstDataLine;

    /// <summary>Whether the first rows have only dates, or times that are all midnight.</summary>
    public bool IsDaily => Time.TimeOfDay is null && !FirstDataRows.Exists(IsAfterMidnight);

    public TableLayout WithDateOrder(DateOrder? order) => this with { Time = Time with { Order = order } };

    private bool IsAfterMidnight(TableRow row)
    {
        var reading = StampScanner.Read(row[Time.Date], null, out var stamp);
        return reading != Reading.NoTime && stamp.TimeOfDay > 0;
    }
}
