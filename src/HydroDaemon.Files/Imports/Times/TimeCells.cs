using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Which columns of a table make up the time of a row, and how they are written.</summary>
/// <param name="Date">The column of the date. Where the month or the week has a column, it is that of the year.</param>
internal sealed record TimeCells(int Date)
{
    /// <summary>Whether the date is a spreadsheet's serial number, a Unix time or a run of digits.</summary>
    public bool IsNumeric { get; init; }

    public int? Month { get; init; }

    public int? Day { get; init; }

    public int? Week { get; init; }

    /// <summary>The column of the time of day, if that is not part of the date's cell.</summary>
    public int? TimeOfDay { get; init; }

    /// <summary>Whether the time of day is the number of a period, such as hour 1 to 24.</summary>
    public bool HasPeriodNumbers { get; init; }

    /// <summary>Whether the heading says that those periods are quarter hours.</summary>
    public bool CountsQuarters { get; init; }

    /// <summary>The column of the interval's end. It is written like the time of day, or else like the date.</summary>
    public int? End { get; init; }

    public DateOrder? Order { get; init; }

    /// <summary>Whether the date is spread over columns for the year and for the month or the week.</summary>
    public bool HasSplitDate => Month is not null || Week is not null;

    public IEnumerable<int> Columns => new[] { Date, Month, Day, Week, TimeOfDay, End }.OfType<int>();

    /// <summary>Finds the time cells of a row, or returns null if it has no date.</summary>
    /// <param name="header">Gives the text above a column.</param>
    /// <param name="next">The row below.</param>
    public static TimeCells? Find(TableRow row, Func<int, string> header, TableRow? next) =>
        new TimeCellFinder(row, header, next).Find();

    /// <summary>The start of a row as it was written, for a message.</summary>
    public string GetStartText(RowCursor row)
    {
        var cells = Columns.Where(column => column != End).Select(column => row[column].ToString());
        return Excerpt.Shorten(string.Join(' ', cells).Trim());
    }
}
