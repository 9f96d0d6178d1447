using System.Text.RegularExpressions;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Which cells of a row make up its time, and how they are read.</summary>
internal sealed partial record TimeCells(int Date)
{
    /// <summary>Whether the date is a spreadsheet's serial number, a Unix time or a row of digits.</summary>
    public bool IsNumeric { get; init; }

    public int? Month { get; init; }

    public int? Day { get; init; }

    public int? Week { get; init; }

    public int? Clock { get; init; }

    /// <summary>Whether the time of day is a count of hours or quarter hours.</summary>
    public bool IsCounted { get; init; }

    public bool CountsQuarters { get; init; }

    public int? End { get; init; }

    public DateOrder? Order { get; init; }

    public IEnumerable<int> Columns => new[] { Date, Month, Day, Week, Clock, End }.OfType<int>();

    /// <param name="header">The rows above, as one text for each column.</param>
    /// <param name="next">The row below.</param>
    public static TimeCells? Find(TableRow row, Func<int, string> header, TableRow? next)
    {
        var columns = Enumerable.Range(0, Math.Min(row.Cells.Length, 200)).ToList();
        var dates = columns.FindAll(i =>
            StampScanner.Read(row[i], null, out _) != Reading.NoTime
            && (!NumberColumn.IsNumber(row[i]) || IsNamed(i) || i == 0)
        );
        var isNumeric = dates.Count == 0;
        dates = !isNumeric
            ? dates
            : columns.FindAll(i =>
                Numeric(row[i]) is { } moment
                && (
                    IsNamed(i)
                    || (
                        i == 0
                        && Numeric(next?[0]) is { } after
                        && Math.Abs(after.Seconds - moment.Seconds) is > 0 and <= 31 * Stamp.Day
                        && row.Filled > 1
                    )
                )
            );

        // Of several times, such as one in UTC and a local one, the start with the plainest zone.
        var starts = dates
            .Where(i => !EndName().IsMatch(header(i)) && !Incidental().IsMatch(header(i)))
            .DefaultIfEmpty(dates.FirstOrDefault(-1));
        var cells = new TimeCells(
            starts.OrderBy(i => header(i).Contains("UTC", StringComparison.OrdinalIgnoreCase) ? 0 : 1).First()
        )
        {
            IsNumeric = isNumeric,
        };
        if (cells.Date < 0 && Named(YearName()) is { } year && int.TryParse(row[year], out _))
        {
            cells =
                Named(MonthName()) is { } month && (Named(DayName()) is not null || Named(WeekName()) is null)
                    ? new TimeCells(year) { Month = month, Day = Named(DayName()) }
                : Named(WeekName()) is { } week ? new TimeCells(year) { Week = week }
                : cells;
        }

        if (cells.Date < 0)
        {
            return null;
        }

        var last = cells.Columns.Max();
        var hasClock =
            cells is { Month: null, Week: null }
            && (
                isNumeric
                    ? Numeric(row[last])!.Value is var own && (own.IsAbsolute || own.Seconds % Stamp.Day != 0)
                    : StampScanner.Read(row[last], null, out var stamp) != Reading.NoTime
                        && (stamp.Clock > 0 || stamp.Start.IsAbsolute)
            );
        var clocks = hasClock
            ? []
            : columns.FindAll(i =>
                !cells.Columns.Contains(i)
                && Math.Abs(i - last) <= 3
                && !Incidental().IsMatch(header(i))
                && !row.Cells[Math.Min(i + 1, last + 1)..Math.Max(i, last)].Any(cell => NumberColumn.IsNumber(cell))
                && StampScanner.ReadClock(row[i], 0, out _) != Reading.NoTime
                && (!NumberColumn.IsNumber(row[i]) || IsClockName(i))
            );
        var counted =
            hasClock || clocks.Count > 0
                ? null
                : columns
                    .Where(i => !cells.Columns.Contains(i) && IsClockName(i) && Count(row[i]) is not null)
                    .Select(i => (int?)i)
                    .FirstOrDefault();
        return cells with
        {
            Clock = clocks.Count > 0 ? clocks[0] : counted,
            IsCounted = counted is not null,
            CountsQuarters =
                counted is { } index
                && header(index).ToUpperInvariant() is var name
                && (name.Contains("VIERTEL") || name.Contains("QUARTER")),
            End =
                clocks.Count > 1 ? clocks[1]
                : clocks.Count > 0 || counted is not null ? null
                : dates
                    .Where(i =>
                        i > cells.Date
                        && (EndName().IsMatch(header(i)) || (i == cells.Date + 1 && header(i).Length == 0))
                    )
                    .Select(i => (int?)i)
                    .FirstOrDefault(),
        };

        bool IsNamed(int column) => TimeName().IsMatch(header(column));

        bool IsClockName(int column) => ClockName().IsMatch(header(column));

        int? Named(Regex name) => columns.Where(i => name.IsMatch(header(i))).Select(i => (int?)i).FirstOrDefault();
    }

    public static bool NamesAnEnd(string heading) => EndName().IsMatch(heading);

    public static bool NamesATime(string heading) => TimeName().IsMatch(heading) && !heading.Contains('[');

    /// <summary>The columns at which further tables start, each with times of its own.</summary>
    public static IEnumerable<int> Beside(TableRow row, Func<int, string> header)
    {
        var hasValue = false;
        foreach (var (i, cell) in row.Cells.Index())
        {
            var isTime =
                StampScanner.Read(cell, null, out _) != Reading.NoTime
                || (Numeric(cell) is not null && i > 0 && header(i) == header(0) && NamesATime(header(i)));
            if (
                isTime
                && hasValue
                && !Incidental().IsMatch(header(i))
                && !NamesAnEnd(header(i))
                && row.Cells.Skip(i + 1).Any(later => NumberColumn.IsNumber(later))
            )
            {
                hasValue = false;
                yield return i;
            }

            hasValue |=
                !isTime
                && NumberColumn.IsNumber(cell)
                && row.Cells.Take(i)
                    .Any(earlier =>
                        Numeric(earlier) is not null || StampScanner.Read(earlier, null, out _) != Reading.NoTime
                    );
        }
    }

    /// <param name="above">Its date stands for an empty one beside a time of day, until the clock passes midnight.</param>
    /// <param name="count">The number of the hour or quarter hour, where they are counted.</param>
    public Reading Read(Rows row, ref (long Date, int? Clock)? above, out Stamp stamp, out double count)
    {
        count = 0;
        stamp = new Stamp { Start = new Moment(above?.Date ?? 0) };
        var isCarried = Clock is not null && above is not null && row[Date].IsEmpty;
        var reading =
            isCarried ? Reading.Valid
            : (Month ?? Week) is null ? One(row[Date], out stamp)
            : Parts(row, out stamp);
        var date = stamp.Start.Seconds;
        if (reading == Reading.Valid && Clock is { } clock)
        {
            reading =
                !IsCounted ? StampScanner.ReadClock(row[clock], date, out stamp)
                : (count = Count(row[clock]) ?? -1) >= 0 ? Reading.Valid
                : Reading.NoTime;
            if (isCarried && above!.Value.Clock - stamp.Clock > Stamp.Day / 2)
            {
                reading = StampScanner.ReadClock(row[clock], date += Stamp.Day, out stamp);
            }

            (above, reading) = (
                (date, stamp.Clock),
                reading == Reading.NoTime && !isCarried ? Reading.Invalid : reading
            );
        }

        // An end without a time of day may mean that day or the one before, and so may midnight to midnight mean a day or a month.
        if (
            reading == Reading.Valid
            && End is { } end
            && (Clock is null ? One(row[end], out var until) : StampScanner.ReadClock(row[end], date, out until))
                == Reading.Valid
        )
        {
            stamp.End =
                until.Clock is null ? null
                : Clock is null || until.Clock > 0 ? until.Start
                : stamp.Clock == 0 ? null
                : until.Start with { Seconds = date + Stamp.Day };
        }

        return reading;
    }

    public string TextOf(Rows row) =>
        Excerpt.Of(string.Join(' ', Columns.Where(i => i != End).Select(i => row[i].ToString())).Trim());

    // An hour such as 3, H3 or 3B, or a share of the day as a spreadsheet keeps it.
    private static double? Count(ReadOnlySpan<char> cell) =>
        (NumberColumn.Parse(cell.TrimStart("HQhq ").TrimEnd("ABab "), '.') ?? NumberColumn.Parse(cell, ','))
            is >= 0
                and <= 100
                and var count
            ? count
            : null;

    private static Moment? Numeric(ReadOnlySpan<char> cell) =>
        (NumberColumn.Parse(cell, cell.Contains(',') ? ',' : '.'), cell.Length) switch
        {
            ({ } digits, 10 or 12 or 14)
                when cell is ['1', '9', ..] or ['2', '0', ..] && digits % 1 == 0 && digits > 1e9 => StampScanner.Read(
                $"{cell[..8]}T{cell[8..]}",
                null,
                out var stamp
            ) == Reading.Valid
                ? stamp.Start
                : null,
            (>= 10_000 and < 80_000 and var serial, _) => new Moment(60 * (long)Math.Round((serial - 25_569) * 1440)),
            (>= 1e8 and < 4e9 and var seconds, _) => new Moment((long)seconds, true),
            (>= 1e11 and < 4e12 and var milliseconds, _) => new Moment((long)(milliseconds / 1000), true),
            _ => null,
        };

    private Reading One(ReadOnlySpan<char> cell, out Stamp stamp)
    {
        if (!IsNumeric || Numeric(cell) is not { } moment)
        {
            return StampScanner.Read(cell, Order, out stamp);
        }

        stamp = new Stamp
        {
            Start = moment,
            Clock = moment.IsAbsolute || moment.Seconds % Stamp.Day != 0 ? (int)(moment.Seconds % Stamp.Day) : null,
        };
        return Reading.Valid;
    }

    private Reading Parts(Rows row, out Stamp stamp)
    {
        if (Week is { } week)
        {
            return StampScanner.Read($"{row[Date]}-W{row[week].TrimStart("KWkw eE")}", null, out stamp);
        }

        var day = Day is { } column ? row[column] : "1";
        var month = row[Month!.Value];
        return StampScanner.Read(
            month is [>= '0' and <= '9', ..] ? $"{row[Date]}-{month}-{day}" : $"{day} {month} {row[Date]}",
            null,
            out stamp
        );
    }

    [GeneratedRegex(
        @"dat(e|um|o)|time|zeit|tidspunkt|unix|epoch|\b(day|tag|start|end|von|bis|from|to|t|ts|mtu)\b(?!.ahead)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeName();

    [GeneratedRegex(
        @"(\b|_)(end|ende|ending|bis|to|until|til|fin)(\b|_)|endtime|enddate|[a-z](?-i:End)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex EndName();

    [GeneratedRegex(@"updat|creat|publi|issu|export|auftreten|\b(max|min|peak|spitze)", RegexOptions.IgnoreCase)]
    private static partial Regex Incidental();

    [GeneratedRegex(
        @"^\W*(hours?|hr|hh?|he|stunde|std|heure|ora|time|zeit|uhrzeit|period|periode|quarter|viertelstunde|hour.(ending|of day))\W*(\(.*)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ClockName();

    [GeneratedRegex("^(year|yyyy|jahr|år|année|anno)$", RegexOptions.IgnoreCase)]
    private static partial Regex YearName();

    [GeneratedRegex("^(month|mm|monat|måned|mois|mese)$", RegexOptions.IgnoreCase)]
    private static partial Regex MonthName();

    [GeneratedRegex("^(day|dd|tag|dag|jour|giorno)$", RegexOptions.IgnoreCase)]
    private static partial Regex DayName();

    [GeneratedRegex("^(week|kw|woche|kalenderwoche|uke|semaine)$", RegexOptions.IgnoreCase)]
    private static partial Regex WeekName();
}
