using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports.Times.Stamps;

/// <summary>Reads dates, times of day and ranges of them in their usual spellings.</summary>
/// <remarks>
/// A file may have ten million cells, so the scanner is written by hand, reads from left to right and allocates
/// nothing. This is its grammar. Brackets mark what is optional, case is ignored, and spaces may stand between parts.
/// <code>
/// cell      = date ["T"] [","] [time] [zone] [range]     2024-03-31T22:00:00Z     31.03.2024 22:00 - 23:00
/// time cell = time [zone] [range]                        22:00     10 PM     22-23
/// range     = to [date] ["T"] [time] [zone]              - 01.04.2024 00:00 (CET)     bis 23 Uhr
/// to        = "-" | "–" | "bis" | "to"
///
/// date      = [weekday] one of                           Sun, 31 Mar 2024     So. 31.03.2024
///               year mark month mark day                 2024-03-31     2024/3/31
///               day mark month mark year                 31.03.2024     31/3/24     03/31/2024 (by the date order)
///               day mark month-name year                 31. März 2024     31-Mar-24
///               month-name [day] year                    March 31, 2024     March 2024
///               year mark month | month mark year        2024-03     03/2024
///               year mark ("W" | "KW") week              2024-W13     2024 KW13
///               eight digits                             20240331
/// mark      = "-" | "/" | "." | " "
///
/// time      = digits ["AM" | "PM"] ["Uhr" | "h"]         10:30 p.m.     22 Uhr
/// digits    = hour [(":" | "." | "h") minute [":" second [fraction]]]     22:00:00.000     22.00     22h00
///           | hhmm | hhmmss                              2200     220000
///
/// zone      = ["("] one of [")"]
///               "Z" | "UTC" | "GMT"
///               ["UTC" | "GMT"] sign hours [[":"] minutes]     +01:00     -0500     UTC+1
///               abbreviation ["/" abbreviation]                CEST     (CET/CEST)
/// </code>
/// This file reads the first four rules. Dates, times of day and zones each have a file of their own. A method that
/// reads a part returns null if the text has another form. If the form is right and the value impossible, it notes
/// that and reads on, so that a wrong date can be told from a cell that holds no date.
/// </remarks>
internal ref partial struct StampScanner
{
    // The length of "22:00:00".
    private const int FullTimeLength = 8;

    private readonly ReadOnlySpan<char> cell;
    private readonly DateOrder? dateOrder;
    private TextCursor cursor;
    private Stamp stamp;
    private bool hasImpossibleValue;

    private StampScanner(ReadOnlySpan<char> cell, DateOrder? dateOrder)
    {
        this.cell = cell;
        this.dateOrder = dateOrder;
        cursor = new TextCursor(cell);
    }

    /// <summary>Reads a cell that starts with a date.</summary>
    /// <param name="order">The order in a date such as 03/04/24. Without one, the day comes first.</param>
    public static Reading Read(ReadOnlySpan<char> text, DateOrder? order, out Stamp stamp)
    {
        var scanner = new StampScanner(text, order);
        var matches = scanner.ReadCell();
        stamp = scanner.stamp;
        return scanner.GetResult(matches);
    }

    /// <summary>Reads a cell that holds only a time of day or a range of them.</summary>
    /// <param name="date">The start of the row's date, as <see cref="Moment.Seconds"/>.</param>
    public static Reading ReadTimeOfDayCell(ReadOnlySpan<char> text, long date, out Stamp stamp)
    {
        var scanner = new StampScanner(text, dateOrder: null);
        var matches = scanner.ReadTimeCell(date);
        stamp = scanner.stamp;
        return scanner.GetResult(matches);
    }

    /// <summary>Whether a cell has the form of a date, even that of an impossible one.</summary>
    public static bool LooksLikeDate(ReadOnlySpan<char> text) => Read(text, order: null, out _) != Reading.NoTime;

    private readonly Reading GetResult(bool matches)
    {
        if (!matches)
        {
            return Reading.NoTime;
        }

        return hasImpossibleValue ? Reading.Invalid : Reading.Valid;
    }

    private bool ReadCell()
    {
        if (ReadDate() is not { } date)
        {
            return false;
        }

        var isIso = cursor.TrySkip('T');
        ReadStart(date, isIso, allowsBareHour: isIso);
        if (!TrySkipRangeMark())
        {
            return cursor.Rest.IsWhiteSpace();
        }

        var endDate = ReadOptionalDate();
        return ReadEnd(date, endDate, isIso);
    }

    private bool ReadTimeCell(long date)
    {
        ReadStart(date, isIso: false, allowsBareHour: true);
        if (TrySkipRangeMark())
        {
            return ReadEnd(date, endDate: null, isIso: false) && stamp.TimeOfDay is not null;
        }

        // Outside a range, a bare number is a value or a count of hours. A time has minutes, an "h", AM or PM.
        var isMoreThanNumber =
            cell.ContainsAny(':', '.', 'h') || cell.EndsWith("m", StringComparison.OrdinalIgnoreCase);
        return stamp.TimeOfDay is not null && isMoreThanNumber && cursor.Rest.IsWhiteSpace();
    }

    /// <summary>Reads the time of day and the zone that may follow a date.</summary>
    private void ReadStart(long date, bool isIso, bool allowsBareHour)
    {
        cursor.TrySkip(',');
        var lengthBefore = cursor.Rest.Length;
        stamp.TimeOfDay = ReadTimeOfDay(allowsBareHour);
        var timeLength = lengthBefore - cursor.Rest.Length;

        // "10:00-11:00" is a range, while "10:00:00-05:00" and "T10:00-05:00" have an offset from UTC.
        var minusStartsOffset = isIso || timeLength >= FullTimeLength;
        stamp.Start = ReadZone(date + (stamp.TimeOfDay ?? 0), minusStartsOffset);
    }

    private bool TrySkipRangeMark() =>
        cursor.TrySkip('-') || cursor.TrySkip('–') || cursor.TrySkip("bis") || cursor.TrySkip("to");

    /// <summary>Reads a date if one follows, and otherwise goes back to where it started.</summary>
    private long? ReadOptionalDate()
    {
        var start = cursor;
        var hadImpossibleValue = hasImpossibleValue;
        var date = ReadDate();
        if (date is null)
        {
            cursor = start;
            hasImpossibleValue = hadImpossibleValue;
        }

        return date;
    }

    /// <summary>
    /// Reads the time of day and the zone at the end of a range, and says whether that ends the cell.
    /// </summary>
    private bool ReadEnd(long startDate, long? endDate, bool isIso)
    {
        cursor.TrySkip('T');
        var timeOfDay = ReadTimeOfDay(allowsBareHour: true);
        var localEnd = (endDate ?? startDate) + (timeOfDay ?? 0);
        if (endDate is null && timeOfDay == 0 && localEnd <= stamp.Start.Seconds)
        {
            // "23:00 - 00:00" ends on the next day.
            localEnd += Stamp.SecondsPerDay;
        }

        var end = ReadZone(localEnd, minusStartsOffset: isIso);

        // A date alone does not say whether the range includes that day, so it gives no end.
        stamp.End = timeOfDay is null ? null : end;
        if (end.IsAbsolute && !stamp.Start.IsAbsolute)
        {
            // A zone after the range holds for all of it.
            var offset = localEnd - end.Seconds;
            stamp.Start = new Moment(stamp.Start.Seconds - offset, IsAbsolute: true);
        }

        return (endDate is not null || timeOfDay is not null) && cursor.Rest.IsWhiteSpace();
    }
}
