using System.Globalization;
using System.Text.RegularExpressions;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Formats;

/// <summary>Reads the times of a table's rows. A time without an offset is local, and a date is a local day.</summary>
internal static partial class TimeColumn
{
    public static bool IsTime(string cell) => Stamp().IsMatch(cell);

    public static bool IsTimeOfDay(string cell) => cell.Length > 3 && IsTime($"2000-01-01 {cell}");

    public static long[] Read(IReadOnlyList<(int Line, string Text)> cells, DateTimeZone zone, string file)
    {
        var dayFirst = DayFirst(cells, file);
        var stamps = cells.Select(cell => Parse(cell.Text, dayFirst) ?? throw new InputException(file, cell.Line, $"'{cell.Text}' is no valid time.")).ToList();
        var newestFirst = stamps[0].Local > stamps[^1].Local;
        var seconds = new long[stamps.Count];
        var before = long.MinValue;
        for (var k = 0; k < stamps.Count; k++)
        {
            var i = newestFirst ? stamps.Count - 1 - k : k;
            var (local, offset) = stamps[i];
            var instant = offset is { } given ? local.WithOffset(given).ToInstant() : zone.MapLocal(local) switch
            {
                // The hour that comes twice in autumn is told apart by its order.
                { Count: > 0 } map => map.First().ToInstant().ToUnixTimeSeconds() > before ? map.First().ToInstant() : map.Last().ToInstant(),
                _ when local.TimeOfDay == LocalTime.Midnight => zone.StartOf(local.Date),
                _ => throw new InputException(
                    file, cells[i].Line, $"'{cells[i].Text}' does not exist in {zone.Id}, where the clock jumps. If the times are UTC, end each with Z."),
            };
            before = seconds[i] = instant.ToUnixTimeSeconds();
        }

        return seconds;
    }

    private static bool DayFirst(IReadOnlyList<(int Line, string Text)> cells, string file)
    {
        var open = cells.Where(cell => cell.Text.AsSpan(0, 3).ContainsAny('/', '-')).Select(cell => (Cell: cell, Stamp().Match(cell.Text).Groups)).ToList();
        var (day, month) = (open.Exists(date => Number(date.Groups["a"]) > 12), open.Exists(date => Number(date.Groups["b"]) > 12));
        return open.Count == 0 || day || (month
            ? false
            : throw new InputException(file, open[0].Cell.Line, $"'{open[0].Cell.Text}' may be day/month or month/day. Write dates as 2024-03-31."));
    }

    private static (LocalDateTime Local, Offset? Offset)? Parse(string text, bool dayFirst)
    {
        if (text.Length == 20 && DateTime.TryParseExact(text, "yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture, DateTimeStyles.None, out var utc))
        {
            return (LocalDateTime.FromDateTime(utc), Offset.Zero);
        }

        var parts = Stamp().Match(text).Groups;
        var (a, b, c, hour) = (Number(parts["a"]), Number(parts["b"]), Number(parts["c"]), Number(parts["hour"]));
        var (year, month, day) = parts["a"].Length == 4 ? (a, b, c) : dayFirst ? (c, b, a) : (c, a, b);
        hour = parts["half"].Success ? (hour % 12) + (parts["half"].Value is ['p' or 'P', _] ? 12 : 0) : hour;
        var (minute, second, offsetHours) = (Number(parts["minute"]), Number(parts["second"]), Number(parts["oh"]));
        if (year is < 1800 or > 2200 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month)
            || hour > 24 || minute > 59 || second > 59 || offsetHours > 14)
        {
            return null;
        }

        var offset = Offset.FromSeconds((parts["zone"].Value.StartsWith('-') ? -60 : 60) * ((60 * offsetHours) + Number(parts["om"])));
        return (new LocalDateTime(year, month, day, 0, minute, second).PlusHours(hour), parts["zone"].Success ? offset : null);
    }

    private static int Number(Group digits) => digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
        ^(?: (?<a>[0-9]{4})[-/.](?<b>[0-9]{1,2})[-/.](?<c>[0-9]{1,2}) | (?<a>[0-9]{1,2})[-/.](?<b>[0-9]{1,2})[-/.](?<c>[0-9]{4}) )
        (?: (?:T|,?\s+) (?<hour>[0-9]{1,2}):(?<minute>[0-9]{2}) (?::(?<second>[0-9]{2})(?:[.,][0-9]+)?)? \s*(?<half>[AP]M)?
            \s*(?<zone>Z|UTC|[-+](?<oh>[0-9]{2})(?::?(?<om>[0-5][0-9]))?)? )?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Stamp();
}
