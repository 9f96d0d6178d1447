using HydroDaemon.Files.Imports.Layouts;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Files.Imports.Times.Stamps;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports.Columns;

/// <summary>Reads all rows of a table into columns of times and numbers, and refuses rows that do not fit.</summary>
/// <remarks>
/// This is the loop that a large file spends its time in. Cells are read as spans, and strings are only made where
/// the keys or the unit differ from those of the row before.
/// </remarks>
internal sealed class ColumnCollector
{
    // Without a limit, a column of remarks that is taken for a key would make a series of every row.
    private const int MaxSeries = 5000;

    private readonly Table table;
    private readonly TableLayout layout;
    private readonly List<int> keyColumns;
    private readonly FileHints hints;
    private readonly OrderedDictionary<string, RowGroup> groups = [];

    private RowGroup? currentGroup;
    private string currentUnit;
    private string? zoneInCells;
    private RowWithoutTime? footer;

    private ColumnCollector(Table table, List<int> keyColumns, FileHints hints)
    {
        this.table = table;
        this.keyColumns = keyColumns;
        this.hints = hints;
        layout = table.Layout;
        currentUnit = FindFirstUnit(table);
    }

    /// <param name="keyColumns">The columns by whose cells the rows are grouped.</param>
    public static CollectedColumns CollectColumns(Table table, List<int> keyColumns, FileHints hints)
    {
        var collector = new ColumnCollector(table, keyColumns, hints);
        collector.ReadRows();
        return new CollectedColumns([.. collector.groups.Values], collector.zoneInCells, collector.footer);
    }

    /// <summary>Finds the first unit in the column of units, which also holds for any rows above it.</summary>
    private static string FindFirstUnit(Table table)
    {
        if (table.Layout.Roles.UnitColumn is not { } unitColumn)
        {
            return "";
        }

        return table
            .Sheet.ReadRows()
            .Where(row => row.Line >= table.Layout.FirstDataLine)
            .Select(row => row[unitColumn])
            .FirstOrDefault(cell => cell.Length > 0, "");
    }

    private void ReadRows()
    {
        var times = new RowTimeReader(layout.Time);
        using var row = table.Sheet.Open();
        while (row.MoveNext())
        {
            if (row.Line < layout.FirstDataLine)
            {
                RefuseDataAboveTable(row);
                continue;
            }

            var reading = times.Read(row, out var stamp, out var periodNumber);
            if (reading != Reading.NoTime)
            {
                RefuseBadDataRow(row, reading);
                AddDataRow(row, stamp, periodNumber);
            }
            else if (table.Publisher.EndsAtComment && row[0].StartsWith('#'))
            {
                return;
            }
            else
            {
                SkipRowWithoutTime(row);
            }
        }
    }

    /// <summary>Refuses a row of data that was taken for a header because its time is mistyped.</summary>
    private void RefuseDataAboveTable(RowCursor row)
    {
        if (LooksLikeData(row) && layout.Roles.ValueColumns.Any(column => NumberCell.IsNumber(row[column.Index])))
        {
            throw CreateNoTimeError(row.Line, layout.Time.GetStartText(row));
        }
    }

    private void RefuseBadDataRow(RowCursor row, Reading reading)
    {
        // Notes may follow the data. A row that has more data below it is not a note, but has a bad time.
        if (footer is not null)
        {
            throw CreateNoTimeError(footer.Line, footer.Text);
        }

        if (reading == Reading.Invalid)
        {
            throw table.Sheet.CreateError(row.Line, $"'{layout.Time.GetStartText(row)}' is no valid time.");
        }

        if (row.HasTextFrom(layout.Header.Width))
        {
            throw table.Sheet.CreateError(
                row.Line,
                "the row has more cells than the header. With decimal commas, separate cells by semicolons."
            );
        }
    }

    private void SkipRowWithoutTime(RowCursor row)
    {
        if (IsComment(row) || layout.Header.IsRepeatedBy(row))
        {
            return;
        }

        if (LooksLikeData(row))
        {
            throw CreateNoTimeError(row.Line, layout.Time.GetStartText(row));
        }

        footer ??= new RowWithoutTime(row.Line, layout.Time.GetStartText(row));
    }

    /// <summary>Whether a row starts with #, other than as a spreadsheet's ####, #N/A, #VALUE! or #REF!.</summary>
    private static bool IsComment(RowCursor row) => row[0] is ['#', not ('#' or 'N' or 'V' or 'R'), ..];

    /// <summary>Whether a row's time starts with a digit, and the row is not a note such as "1) estimated".</summary>
    private bool LooksLikeData(RowCursor row)
    {
        var cell = row[layout.Time.Date];
        if (cell is not [>= '0' and <= '9', ..])
        {
            return false;
        }

        return !cell.ContainsAnyInRange('a', 'z') || row.CopyRow().FilledCellCount > 1;
    }

    /// <param name="periodNumber">The number of the row's hour or quarter hour, where they are numbered.</param>
    private void AddDataRow(RowCursor row, in Stamp stamp, double? periodNumber)
    {
        UpdateUnit(row);
        if (currentGroup is null || !BelongsTo(currentGroup, row))
        {
            currentGroup = FindOrAddGroup(row);
        }

        var line = row.Line;
        zoneInCells ??= stamp.ZoneId;
        currentGroup.Times.Add(stamp, line, periodNumber);

        var valueColumns = layout.Roles.ValueColumns;
        for (var i = 0; i < valueColumns.Length; i++)
        {
            currentGroup.Columns[i].Add(row[valueColumns[i].Index], line);
        }
    }

    /// <summary>Takes a row's unit. A row without one keeps that of the row above.</summary>
    private void UpdateUnit(RowCursor row)
    {
        if (layout.Roles.UnitColumn is not { } unitColumn)
        {
            return;
        }

        var cell = row[unitColumn];
        if (!cell.IsEmpty && !cell.SequenceEqual(currentUnit))
        {
            currentUnit = cell.ToString();
        }
    }

    private bool BelongsTo(RowGroup group, RowCursor row)
    {
        for (var i = 0; i < keyColumns.Count; i++)
        {
            if (!row[keyColumns[i]].SequenceEqual(group.Keys[i]))
            {
                return false;
            }
        }

        return currentUnit == group.Unit;
    }

    private RowGroup FindOrAddGroup(RowCursor row)
    {
        string[] keys = [.. keyColumns.Select(column => row[column].ToString())];
        var groupName = $"{string.Join('\n', keys)}\n{currentUnit}";
        if (groups.TryGetValue(groupName, out var knownGroup))
        {
            return knownGroup;
        }

        var valueColumns = layout.Roles.ValueColumns;
        if ((groups.Count + 1) * valueColumns.Length > MaxSeries)
        {
            throw table.Sheet.CreateError(
                row.Line,
                $"the file holds more than {MaxSeries} series, or its times repeat."
            );
        }

        var times = new Timeline(table.Sheet, layout.Time.CountsQuarters);
        var columns = Array.ConvertAll(valueColumns, _ => new NumberCollector(table.Sheet, hints.DecimalMark));
        var group = new RowGroup(keys, currentUnit, times, columns);
        groups.Add(groupName, group);
        return group;
    }

    private InputException CreateNoTimeError(int line, string text) =>
        table.Sheet.CreateError(line, $"'{text}' is not a time such as {Table.TimeExamples}.");
}
