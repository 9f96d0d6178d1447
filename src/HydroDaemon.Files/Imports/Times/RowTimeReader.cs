using HydroDaemon.Files.Imports.Times.Stamps;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Reads the times of a table's rows, from top to bottom.</summary>
/// <remarks>
/// Where the time of day has a column of its own, a table may give each date only once. The reader therefore remembers
/// the row above, and serves for one pass over the table.
/// </remarks>
internal sealed class RowTimeReader(TimeCells cells)
{
    // A time of day that falls by more than this has passed midnight. A clock change makes it fall by less.
    private const long MidnightDropSeconds = Stamp.SecondsPerDay / 2;

    private long? dateAbove;
    private int? timeOfDayAbove;

    /// <param name="periodNumber">
    /// The number of the row's period, where the table numbers them. The stamp then holds only the date.
    /// </param>
    public Reading Read(RowCursor row, out Stamp stamp, out double? periodNumber)
    {
        if (cells.TimeOfDay is { } timeColumn)
        {
            return ReadDateAndTimeOfDay(row, row[timeColumn], out stamp, out periodNumber);
        }

        periodNumber = null;
        var reading = ReadDate(row, out stamp);
        if (reading == Reading.Valid && cells.End is { } endColumn)
        {
            ReadEndDate(row[endColumn], ref stamp);
        }

        return reading;
    }

    private Reading ReadDateAndTimeOfDay(
        RowCursor row,
        ReadOnlySpan<char> timeCell,
        out Stamp stamp,
        out double? periodNumber
    )
    {
        periodNumber = null;
        var takesDateFromAbove = dateAbove is not null && row[cells.Date].IsEmpty;
        if (takesDateFromAbove)
        {
            stamp = new Stamp { Start = new Moment(dateAbove!.Value) };
        }
        else
        {
            var dateReading = ReadDate(row, out stamp);
            if (dateReading != Reading.Valid)
            {
                return dateReading;
            }
        }

        var date = stamp.Start.Seconds;
        var reading = cells.HasPeriodNumbers
            ? ReadPeriodNumber(timeCell, out periodNumber)
            : StampScanner.ReadTimeOfDayCell(timeCell, date, out stamp);
        if (takesDateFromAbove && timeOfDayAbove - stamp.TimeOfDay > MidnightDropSeconds)
        {
            date += Stamp.SecondsPerDay;
            reading = StampScanner.ReadTimeOfDayCell(timeCell, date, out stamp);
        }

        dateAbove = date;
        timeOfDayAbove = stamp.TimeOfDay;
        if (reading == Reading.Valid && cells.End is { } endColumn)
        {
            ReadEndTimeOfDay(row[endColumn], date, ref stamp);
        }

        // A row with a date of its own is data, so its time of day must be readable. One without may be a note.
        return reading == Reading.NoTime && !takesDateFromAbove ? Reading.Invalid : reading;
    }

    private static Reading ReadPeriodNumber(ReadOnlySpan<char> cell, out double? periodNumber)
    {
        periodNumber = NumericTimes.ParsePeriodNumber(cell);
        return periodNumber is null ? Reading.NoTime : Reading.Valid;
    }

    private Reading ReadDate(RowCursor row, out Stamp stamp) =>
        cells.HasSplitDate
            ? StampScanner.Read(JoinSplitDate(row), order: null, out stamp)
            : ReadDateCell(row[cells.Date], out stamp);

    private Reading ReadDateCell(ReadOnlySpan<char> cell, out Stamp stamp)
    {
        if (!cells.IsNumeric || NumericTimes.ParseMoment(cell) is not { } moment)
        {
            return StampScanner.Read(cell, cells.Order, out stamp);
        }

        var timeOfDay = (int)(moment.Seconds % Stamp.SecondsPerDay);
        var isPlainDate = timeOfDay == 0 && !moment.IsAbsolute;
        stamp = new Stamp { Start = moment, TimeOfDay = isPlainDate ? null : timeOfDay };
        return Reading.Valid;
    }

    /// <summary>Writes the cells of a split date as one text: "2024-W13", "2024-3-31" or "31 March 2024".</summary>
    private string JoinSplitDate(RowCursor row)
    {
        var year = row[cells.Date];
        if (cells.Week is { } weekColumn)
        {
            // This drops the letters of "KW 13" or "Week 13".
            var week = row[weekColumn].TrimStart("KWkw eE");
            return $"{year}-W{week}";
        }

        var month = row[cells.Month!.Value];
        var day = cells.Day is { } dayColumn ? row[dayColumn] : "1";
        return month is [>= '0' and <= '9', ..] ? $"{year}-{month}-{day}" : $"{day} {month} {year}";
    }

    private void ReadEndDate(ReadOnlySpan<char> cell, ref Stamp stamp)
    {
        if (ReadDateCell(cell, out var end) == Reading.Valid)
        {
            // A date alone does not say whether the interval includes that day, so it gives no end.
            stamp.End = end.TimeOfDay is null ? null : end.Start;
        }
    }

    private static void ReadEndTimeOfDay(ReadOnlySpan<char> cell, long date, ref Stamp stamp)
    {
        if (StampScanner.ReadTimeOfDayCell(cell, date, out var end) != Reading.Valid)
        {
            return;
        }

        if (end.TimeOfDay > 0)
        {
            stamp.End = end.Start;
        }
        else if (stamp.TimeOfDay == 0)
        {
            // From midnight to midnight may be a day or a month, so it gives no end.
            stamp.End = null;
        }
        else
        {
            stamp.End = end.Start with { Seconds = date + Stamp.SecondsPerDay };
        }
    }
}
