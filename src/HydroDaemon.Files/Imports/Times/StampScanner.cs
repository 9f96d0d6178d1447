using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Reads dates, times of day and ranges of them in their usual spellings. By hand, since a file may have ten million.</summary>
internal ref struct StampScanner(ReadOnlySpan<char> cell, DateOrder? order)
{
    private static readonly string[][] Months =
    [
        .. """
            january januar jänner janvier gennaio,february februar février febbraio,march märz maerz mrz mars marzo,april avril aprile,may mai maggio,
            june juni juin giugno,july juli juillet luglio,august août agosto,september septembre settembre,october oktober octobre ottobre,
            november novembre,december dezember desember décembre dicembre
            """.Split(',').Select(month => month.Trim().Split(' ')),
    ];

    private static readonly string[] Weekdays =
        "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag sonntag".Split(
            ' '
        );

    private static readonly (string Winter, string Summer, string Zone)[] Zones =
    [
        ("CET", "CEST", "CET"),
        ("MEZ", "MESZ", "CET"),
        ("EET", "EEST", "Europe/Helsinki"),
        ("WET", "WEST", "Europe/Lisbon"),
    ];

    private readonly ReadOnlySpan<char> text = cell;
    private ReadOnlySpan<char> rest = cell;
    private Stamp stamp;
    private bool isInvalid;

    /// <summary>A date, perhaps with a time of day, perhaps up to another.</summary>
    public static Reading Read(ReadOnlySpan<char> text, DateOrder? order, out Stamp stamp)
    {
        var scanner = new StampScanner(text, order);
        var isTime = scanner.Date() is { } date && scanner.After(date, false);
        stamp = scanner.stamp;
        return !isTime ? Reading.NoTime
            : scanner.isInvalid ? Reading.Invalid
            : Reading.Valid;
    }

    /// <summary>A time of day or a range of hours, in a cell of its own.</summary>
    public static Reading ReadClock(ReadOnlySpan<char> text, long date, out Stamp stamp)
    {
        var scanner = new StampScanner(text, null);
        var isTime = scanner.After(date, true) && scanner.stamp.Clock is not null;
        stamp = scanner.stamp;
        return !isTime ? Reading.NoTime
            : scanner.isInvalid ? Reading.Invalid
            : Reading.Valid;
    }

    /// <summary>The zone that a heading such as "MTU (CET/CEST)" names.</summary>
    public static string? ZoneIn(string[] words) =>
        Zones
            .Where(zone =>
                words.Any(word =>
                    word.Equals(zone.Winter, StringComparison.OrdinalIgnoreCase)
                    || word.Equals(zone.Summer, StringComparison.OrdinalIgnoreCase)
                )
            )
            .Select(zone => zone.Zone)
            .FirstOrDefault();

    private static bool Begins(string[] names, ReadOnlySpan<char> word)
    {
        foreach (var name in names)
        {
            if (name.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private bool After(long date, bool isClockCell)
    {
        var isIso = !isClockCell && Skip('T');
        _ = Skip(',');
        var length = rest.Length;
        stamp.Clock = Clock(isClockCell || isIso);
        var hasMinutes = isClockCell
            ? text.ContainsAny(':', '.', 'h') || text.EndsWith("m", StringComparison.OrdinalIgnoreCase)
            : length > rest.Length;
        stamp.Start = Zoned(date + (stamp.Clock ?? 0), isIso || length - rest.Length >= 8);
        if (Skip('-') || Skip('–') || Skip("bis") || Skip("to"))
        {
            var before = rest;
            var wasInvalid = isInvalid;
            var endDate = isClockCell ? null : Date();
            if (endDate is null)
            {
                rest = before;
                isInvalid = wasInvalid;
            }

            _ = Skip('T');
            var clock = Clock(true);
            var end = (endDate ?? date) + (clock ?? 0);
            end += endDate is null && end <= stamp.Start.Seconds && clock == 0 ? Stamp.Day : 0;
            var until = Zoned(end, isIso);
            stamp.End = clock is null ? null : until;

            // A zone after the range holds for all of it.
            stamp.Start =
                until.IsAbsolute && !stamp.Start.IsAbsolute
                    ? new Moment(stamp.Start.Seconds + until.Seconds - end, true)
                    : stamp.Start;
            return (endDate ?? clock) is not null && rest.IsWhiteSpace();
        }

        return rest.IsWhiteSpace() && (hasMinutes || !isClockCell);
    }

    private long? Date()
    {
        rest = rest.TrimStart();
        var month = Month();
        if (month is null && Word() is { Length: >= 2 } word && Begins(Weekdays, word))
        {
            rest = rest[word.Length..].TrimStart("., ");
            month = Month();
        }

        var (a, aDigits) = Number(8);
        if (month is not null)
        {
            rest = rest.TrimStart(", ");
            return aDigits == 4 ? Checked(a, month.Value, 1)
                : aDigits > 0 && Number(4) is (var y, 4) ? Checked(y, month.Value, a)
                : null;
        }

        if (aDigits == 8 && (rest.IsEmpty || rest[0] is 'T' or ' '))
        {
            return Stamp.DateOf(a / 10_000, a / 100 % 100, a % 100);
        }

        if (aDigits is 0 or 3 or > 4 || rest is not [('-' or '/' or '.' or ' ') and var mark, ..])
        {
            return null;
        }

        rest = rest[1..].TrimStart();
        if (aDigits == 4 && (Skip('W') || Skip("KW")))
        {
            return Stamp.WeekOf(a, Number(2).Value);
        }

        if (aDigits <= 2 && Month() is { } named)
        {
            return Number(4) is (var year, 2 or 4) ? Checked(year, named, a) : null;
        }

        var (b, bDigits) = Number(4);
        if (rest.IsEmpty)
        {
            // A month alone. With a point it could be a number.
            return mark is '.' or ' '
                ? null
                : (aDigits, bDigits) switch
                {
                    (4, 2) => Stamp.DateOf(a, b, 1),
                    (2, 4) => Stamp.DateOf(b, a, 1),
                    _ => null,
                };
        }

        if (bDigits is 0 or > 2 || mark == ' ' || !Skip(mark))
        {
            return null;
        }

        rest = rest.TrimStart();
        var (c, cDigits) = Number(4);
        if (aDigits == 4 || (order == DateOrder.Ymd && cDigits <= 2))
        {
            return cDigits is 1 or 2 ? Checked(a, b, c) : null;
        }

        stamp.IsOrderOpen = mark != '.';
        return cDigits is not (2 or 4) ? null
            : order == DateOrder.Mdy ? Checked(c, a, b)
            : Checked(c, b, a);
    }

    private long Checked(int year, int month, int day)
    {
        var date = Stamp.DateOf(year >= 100 ? year : year + (year < 60 ? 2000 : 1900), month, day);
        isInvalid |= date is null;
        return date ?? 0;
    }

    private int? Month()
    {
        var word = Word();
        for (var month = 0; word.Length >= 3 && month < Months.Length; month++)
        {
            if (Begins(Months[month], word))
            {
                rest = rest[word.Length..].TrimStart(".,-/ ");
                return month + 1;
            }
        }

        return null;
    }

    private int? Clock(bool hourAloneWillDo)
    {
        rest = rest.TrimStart();
        var before = rest;
        var ((hour, digits), minute, second) = (Number(6), 0, 0);
        var hasMinutes = digits is 4 or 6 && before.Length < text.Length;
        if (hasMinutes)
        {
            (hour, minute, second) =
                digits == 4 ? (hour / 100, hour % 100, 0) : (hour / 10_000, hour / 100 % 100, hour % 100);
        }
        else if (rest is [':' or '.' or 'h', >= '0' and <= '9', >= '0' and <= '9', ..])
        {
            rest = rest[1..];
            (minute, hasMinutes) = (Number(2).Value, true);
            if (Skip(':'))
            {
                second = Number(2).Value;
                rest = rest is ['.' or ',', >= '0' and <= '9', ..] ? rest[1..].TrimStart("0123456789") : rest;
            }
        }

        var half =
            rest.IsEmpty || rest[0] is 'Z' or '+' ? null
            : Skip("AM") || Skip("a.m.") ? 0
            : Skip("PM") || Skip("p.m.") ? 12
            : (int?)null;
        if (
            digits == 0
            || (digits > 2 && !hasMinutes)
            || !(hasMinutes || hourAloneWillDo || half is not null || rest.TrimStart() is ['-', ..])
        )
        {
            rest = before;
            return null;
        }

        _ = Skip("Uhr") || Skip('h');
        isInvalid |=
            minute > 59
            || second > 59
            || (half is not null ? hour > 12 : hour > 24 || (hour == 24 && minute + second > 0));
        return ((half is { } added ? (hour % 12) + added : hour) * 3600) + (minute * 60) + second;
    }

    // A minus right after a short time starts a range, and after a full one an offset.
    private Moment Zoned(long seconds, bool minusIsOffset)
    {
        if (rest.IsEmpty || (rest is ['Z'] && Skip('Z')))
        {
            return new Moment(seconds, text is [.., 'Z']);
        }

        var (isBracketed, fold) = (Skip('('), Fold.Unknown);
        var isAbsolute = Skip('Z') || Skip("UTC") || Skip("GMT");
        if (
            rest.TrimStart() is ['+', ..] or ['-', _, _, _, _]
            || (rest is ['-', >= '0' and <= '9', ..] && (isAbsolute || (minusIsOffset && rest.Length <= 6)))
        )
        {
            var sign = Skip('+') || !Skip('-') ? 1 : -1;
            var hours = Number(2);
            _ = Skip(':');
            var minutes = Number(2).Value;
            isInvalid |= hours is { Digits: 0 } or { Value: > 14 } || minutes > 59;
            (seconds, isAbsolute) = (seconds - (sign * ((hours.Value * 3600) + (minutes * 60))), true);
        }

        foreach (var (winter, summer, zone) in isAbsolute ? [] : Zones)
        {
            if (
                (
                    Skip(summer) ? Fold.First
                    : Skip(winter) ? Fold.Second
                    : Fold.Unknown
                )
                is var named
                    and not Fold.Unknown
            )
            {
                (fold, stamp.Zone) = (Skip('/') && Skip(summer) ? Fold.Unknown : named, zone);
            }
        }

        _ = isBracketed && Skip(')');
        return new Moment(seconds, isAbsolute, fold);
    }

    private (int Value, int Digits) Number(int most)
    {
        var (value, digits) = (0, 0);
        for (; digits < most && digits < rest.Length && char.IsAsciiDigit(rest[digits]); digits++)
        {
            value = (10 * value) + (rest[digits] - '0');
        }

        rest = rest[digits..];
        return (value, digits);
    }

    private readonly ReadOnlySpan<char> Word()
    {
        var length = 0;
        while (length < rest.Length && char.IsLetter(rest[length]))
        {
            length++;
        }

        return rest[..length];
    }

    private bool Skip(char letter) => Skip(new ReadOnlySpan<char>(in letter));

    private bool Skip(scoped ReadOnlySpan<char> word)
    {
        var next = rest.TrimStart();
        var found =
            !next.IsEmpty
            && (next[0] | 0x20) == (word[0] | 0x20)
            && next.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        rest = found ? next[word.Length..] : rest;
        return found;
    }
}
