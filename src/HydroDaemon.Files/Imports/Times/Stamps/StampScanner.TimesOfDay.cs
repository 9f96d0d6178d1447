namespace HydroDaemon.Files.Imports.Times.Stamps;

// The rules "time" and "digits" of the grammar.
internal ref partial struct StampScanner
{
    // The lengths of "2200" and "220000".
    private const int CompactMinutesLength = 4;
    private const int CompactSecondsLength = 6;

    private enum HalfOfDay
    {
        NotGiven,
        Am,
        Pm,
    }

    /// <summary>Reads a time of day as seconds since midnight. If none follows, it skips only spaces.</summary>
    /// <param name="allowsBareHour">Whether a number such as 22 is a time here, with nothing else to mark it.</param>
    private int? ReadTimeOfDay(bool allowsBareHour)
    {
        cursor.SkipSpaces();
        var start = cursor;
        if (ReadClockDigits() is not { } digits)
        {
            cursor = start;
            return null;
        }

        var half = ReadHalfOfDay();
        var isTime = digits.HasMinutes || allowsBareHour || half != HalfOfDay.NotGiven || IsBeforeMinus();
        if (!isTime)
        {
            cursor = start;
            return null;
        }

        SkipHourWord();
        hasImpossibleValue |= !IsPossible(digits, half);
        var hour = half switch
        {
            HalfOfDay.Am => digits.Hour % 12,
            HalfOfDay.Pm => (digits.Hour % 12) + 12,
            _ => digits.Hour,
        };
        return (hour * Seconds.PerHour) + (digits.Minute * Seconds.PerMinute) + digits.Second;
    }

    private ClockDigits? ReadClockDigits()
    {
        // At the start of a cell, "2200" is a number. It is a time only after a date or in a range.
        var allowsCompactForm = cursor.Rest.Length < cell.Length;
        var number = cursor.ReadDigits(CompactSecondsLength);
        if (number.Length == 0)
        {
            return null;
        }

        if (allowsCompactForm && number.Length == CompactMinutesLength)
        {
            return new ClockDigits(number.Value / 100, number.Value % 100, Second: 0);
        }

        if (allowsCompactForm && number.Length == CompactSecondsLength)
        {
            return new ClockDigits(number.Value / 10_000, number.Value / 100 % 100, number.Value % 100);
        }

        if (cursor.Rest is [':' or '.' or 'h', >= '0' and <= '9', >= '0' and <= '9', ..])
        {
            cursor.Advance(1);
            var minute = cursor.ReadDigits(2).Value;
            var second = ReadSecond();
            return new ClockDigits(number.Value, minute, second);
        }

        return number.Length <= 2 ? new ClockDigits(number.Value, Minute: 0, Second: 0, HasMinutes: false) : null;
    }

    /// <summary>Reads the seconds, if they follow, and drops their fraction.</summary>
    private int ReadSecond()
    {
        if (!cursor.TrySkip(':'))
        {
            return 0;
        }

        var second = cursor.ReadDigits(2).Value;
        if (cursor.Rest is ['.' or ',', >= '0' and <= '9', ..])
        {
            cursor.Advance(1);
            cursor.SkipAny("0123456789");
        }

        return second;
    }

    private HalfOfDay ReadHalfOfDay()
    {
        // Most times end in one of these ways, which spares them four attempts.
        if (cursor.Rest is [] or ['Z' or '+', ..])
        {
            return HalfOfDay.NotGiven;
        }

        if (cursor.TrySkip("AM") || cursor.TrySkip("a.m."))
        {
            return HalfOfDay.Am;
        }

        return cursor.TrySkip("PM") || cursor.TrySkip("p.m.") ? HalfOfDay.Pm : HalfOfDay.NotGiven;
    }

    /// <summary>Whether a minus follows, which marks the number before it as an hour in "31.03.2024 22-23".</summary>
    private readonly bool IsBeforeMinus() => cursor.Rest.TrimStart() is ['-', ..];

    private void SkipHourWord()
    {
        if (!cursor.TrySkip("Uhr"))
        {
            cursor.TrySkip('h');
        }
    }

    private static bool IsPossible(ClockDigits digits, HalfOfDay half)
    {
        if (digits.Minute > 59 || digits.Second > 59)
        {
            return false;
        }

        if (half != HalfOfDay.NotGiven)
        {
            return digits.Hour <= 12;
        }

        return digits is { Hour: < 24 } or { Hour: 24, Minute: 0, Second: 0 };
    }

    private readonly record struct ClockDigits(int Hour, int Minute, int Second, bool HasMinutes = true);
}
