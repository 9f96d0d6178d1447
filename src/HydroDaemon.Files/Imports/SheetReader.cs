using HydroDaemon.Files.Imports.Auctions;
using HydroDaemon.Files.Imports.Columns;
using HydroDaemon.Files.Imports.Layouts;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <summary>Finds the tables in sheets, and takes each from its layout through its columns to its series.</summary>
internal sealed class SheetReader(FileHints hints, DateTimeZone defaultZone)
{
    /// <summary>Reads the sheets of one file. Those without times are covers or legends, and are left out.</summary>
    public List<DataFile> ReadTables(List<Sheet> sheets)
    {
        var tables = sheets.SelectMany(ReadSheet).ToList();
        if (tables.Count == 0)
        {
            throw CreateNoTimesError(sheets[0]);
        }

        return tables;
    }

    private static InputException CreateNoTimesError(Sheet sheet)
    {
        // The first row is taken for a header, so the second is the first that should have had a time.
        var line = sheet.ReadHead() is [_, var secondRow, ..] ? secondRow.Line : 1;
        return sheet.CreateError(line, $"no row has a time such as {Table.TimeExamples}.");
    }

    private List<DataFile> ReadSheet(Sheet sheet)
    {
        var head = sheet.ReadHead();
        var publisher = KnownPublishers.FindPublisher(sheet, head);

        var reshaped = ReshapeSpecialLayout(sheet, head);
        if (reshaped is not null)
        {
            sheet = reshaped;
            head = reshaped.ReadHead();
        }

        var layout = LayoutFinder.Find(head);
        if (layout is null)
        {
            return [];
        }

        var separateSheets = SheetSplitter.SplitIntoTables(sheet, head, layout);
        if (separateSheets is not null)
        {
            return [.. separateSheets.SelectMany(ReadSheet)];
        }

        var dateOrder = hints.DateOrder ?? DateOrderDetector.DetectOrder(sheet, layout, publisher);
        var table = new Table(sheet, layout.WithDateOrder(dateOrder), publisher);
        return [ReadTable(table)];
    }

    /// <summary>
    /// Rewrites a special layout as a plain table, which has a time in each row. Returns null for any other sheet.
    /// </summary>
    private Sheet? ReshapeSpecialLayout(Sheet sheet, List<TableRow> head) =>
        AuctionTables.ReshapeAsPlainTable(sheet, head, hints) ?? HourColumns.ReshapeToRows(sheet, head);

    private DataFile ReadTable(Table table)
    {
        var roles = table.Layout.Roles;
        var columns = ColumnCollector.CollectColumns(table, roles.KeyColumns, hints);
        try
        {
            return SeriesBuilder.Build(table, columns, hints, defaultZone);
        }
        catch (InputException) when (columns.HasConflictingRows && roles.TextColumns.Count > 0)
        {
            // Times repeat with other values, so a column of text may tell series apart, as the name of a place does.
            var regrouped = ColumnCollector.CollectColumns(table, [.. roles.KeyColumns, .. roles.TextColumns], hints);
            return SeriesBuilder.Build(table, regrouped, hints, defaultZone);
        }
    }
}
