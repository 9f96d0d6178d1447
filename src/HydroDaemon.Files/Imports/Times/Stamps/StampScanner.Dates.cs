using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports.Times.Stamps;

// The rule "date" of the grammar. Each method returns the start of the date, as the seconds of a local Moment.
internal ref partial struct StampScanner
{
    // The length of "20240331".
    private const int CompactDateLength = 8;
    private const int YearLength = 4;

    // Two-digit years run from 1960 to 2059.
    private const int FirstShortYearOf1900s = 60;

    private long? ReadDate()
    {
        cursor.SkipSpaces();
        var leadingMonth = ReadMonthName();
        if (leadingMonth is null && TrySkipWeekday())
        {
            leadingMonth = ReadMonthName();
        }

        var first = cursor.ReadDigits(CompactDateLength);
        if (leadingMonth is { } month)
        {
            return ReadDateAfterMonthName(month, first);
        }

        if (first.Length == CompactDateLength && cursor.Rest is [] or ['T' or ' ', ..])
        {
            // Eight digits that make no date are a number, and not a wrong date.
            return Stamp.FindDate(first.Value / 10_000, first.Value / 100 % 100, first.Value % 100);
        }

        if (first.Length is not (1 or 2 or YearLength) || cursor.Rest is not ['-' or '/' or '.' or ' ', ..])
        {
            return null;
        }

        var mark = cursor.Rest[0];
        cursor.Advance(1);
        cursor.SkipSpaces();
        return ReadDateAfterMark(first, mark);
    }

    /// <summary>Reads the rest of "March 2024" or "March 31, 2024".</summary>
    /// <param name="number">The number after the month's name.</param>
    private long? ReadDateAfterMonthName(int month, Digits number)
    {
        cursor.SkipAny(", ");
        if (number.Length == YearLength)
        {
            return CreateDate(year: number.Value, month, day: 1);
        }

        if (number.Length == 0)
        {
            return null;
        }

        var year = cursor.ReadDigits(YearLength);
        return year.Length == YearLength ? CreateDate(year.Value, month, day: number.Value) : null;
    }

    /// <summary>Reads the rest of a date that starts with a number and a mark, such as "2024-" or "31.".</summary>
    private long? ReadDateAfterMark(Digits first, char mark)
    {
        var startsWithYear = first.Length == YearLength;
        if (startsWithYear && (cursor.TrySkip('W') || cursor.TrySkip("KW")))
        {
            var week = cursor.ReadDigits(2);
            return Stamp.FindWeekStart(first.Value, week.Value);
        }

        if (!startsWithYear && ReadMonthName() is { } month)
        {
            var year = cursor.ReadDigits(YearLength);
            return year.Length is 2 or YearLength ? CreateDate(year.Value, month, day: first.Value) : null;
        }

        var second = cursor.ReadDigits(YearLength);
        if (cursor.Rest.IsEmpty)
        {
            return CreateMonth(first, mark, second);
        }

        if (second.Length is not (1 or 2) || mark == ' ' || !cursor.TrySkip(mark))
        {
            return null;
        }

        cursor.SkipSpaces();
        var third = cursor.ReadDigits(YearLength);
        return CreateDateInOrder(first, second, third, mark);
    }

    /// <summary>The month of "2024-03" or "03/2024".</summary>
    private static long? CreateMonth(Digits first, char mark, Digits second)
    {
        // "2024.03" may well be a number.
        if (mark is '.' or ' ')
        {
            return null;
        }

        return (first.Length, second.Length) switch
        {
            (YearLength, 2) => Stamp.FindDate(year: first.Value, month: second.Value, day: 1),
            (2, YearLength) => Stamp.FindDate(year: second.Value, month: first.Value, day: 1),
            _ => null,
        };
    }

    /// <summary>Decides which of three numbers are the year, the month and the day.</summary>
    private long? CreateDateInOrder(Digits first, Digits second, Digits third, char mark)
    {
        var startsWithYear = first.Length == YearLength || (dateOrder == DateOrder.Ymd && third.Length <= 2);
        if (startsWithYear)
        {
            return third.Length is 1 or 2 ? CreateDate(year: first.Value, month: second.Value, day: third.Value) : null;
        }

        // Those who write dates with points put the day first.
        stamp.IsDateOrderAmbiguous = mark != '.';
        if (third.Length is not (2 or YearLength))
        {
            return null;
        }

        return dateOrder == DateOrder.Mdy
            ? CreateDate(year: third.Value, month: first.Value, day: second.Value)
            : CreateDate(year: third.Value, month: second.Value, day: first.Value);
    }

    /// <summary>The date of a text that is clearly meant as one. If it does not exist, the cell is invalid.</summary>
    private long CreateDate(int year, int month, int day)
    {
        if (year < 100)
        {
            year += year < FirstShortYearOf1900s ? 2000 : 1900;
        }

        var date = Stamp.FindDate(year, month, day);
        hasImpossibleValue |= date is null;
        return date ?? 0;
    }

    /// <summary>Reads the name of a month, if one follows, and the punctuation after it.</summary>
    private int? ReadMonthName()
    {
        var word = cursor.PeekWord();
        var month = CalendarNames.FindMonth(word);
        if (month is not null)
        {
            cursor.Advance(word.Length);
            cursor.SkipAny(".,-/ ");
        }

        return month;
    }

    private bool TrySkipWeekday()
    {
        var word = cursor.PeekWord();
        if (!CalendarNames.IsWeekday(word))
        {
            return false;
        }

        cursor.Advance(word.Length);
        cursor.SkipAny("., ");
        return true;
    }
}
