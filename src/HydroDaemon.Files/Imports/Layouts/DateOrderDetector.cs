using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Files.Imports.Times.Stamps;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports.Layouts;

/// <summary>Decides whether a table's dates, such as 03/04/2025, start with the day or with the month.</summary>
internal static class DateOrderDetector
{
    /// <summary>
    /// Returns the order of the first date that is valid in one order only, or null if no order needs to be chosen.
    /// Refuses a table whose dates are all valid in both orders and would differ.
    /// </summary>
    public static DateOrder? DetectOrder(Sheet sheet, TableLayout layout, Publisher publisher)
    {
        InputException? ambiguity = null;
        using var row = sheet.Open();
        while (row.MoveNext())
        {
            var cell = row[layout.Time.Date];
            var dayFirstReading = StampScanner.Read(cell, DateOrder.Dmy, out var dayFirst);
            var isNote = dayFirstReading == Reading.NoTime && row.Line > layout.FirstDataLine;
            if (row.Line < layout.FirstDataLine || isNote)
            {
                continue;
            }

            if (!dayFirst.IsDateOrderAmbiguous || publisher.IsDayFirst)
            {
                return null;
            }

            if (MayStartWithYear(cell))
            {
                throw CreateError(sheet, row.Line, cell, "may start with the year or end with it", "dmy, mdy or ymd");
            }

            var monthFirstReading = StampScanner.Read(cell, DateOrder.Mdy, out var monthFirst);
            if (dayFirstReading != monthFirstReading)
            {
                return dayFirstReading == Reading.Valid ? DateOrder.Dmy : DateOrder.Mdy;
            }

            if (dayFirst.Start != monthFirst.Start)
            {
                ambiguity ??= CreateError(sheet, row.Line, cell, "may be day/month or month/day", "dmy or mdy");
            }
        }

        if (ambiguity is not null)
        {
            throw ambiguity;
        }

        return null;
    }

    /// <summary>Whether a cell is like <c>24-03-31</c> or <c>24-03-31 12:00</c>.</summary>
    private static bool MayStartWithYear(ReadOnlySpan<char> cell) =>
        cell is [_, _, '-', _, _, '-', _, _] or [_, _, '-', _, _, '-', _, _, ' ', ..];

    private static InputException CreateError(
        Sheet sheet,
        int line,
        ReadOnlySpan<char> cell,
        string problem,
        string choices
    ) =>
        sheet.CreateError(
            line,
            $"'{Excerpt.Shorten(cell)}' {problem}. {FileHints.DescribeHowToSpecify("dateOrder", choices)}"
        );
}
