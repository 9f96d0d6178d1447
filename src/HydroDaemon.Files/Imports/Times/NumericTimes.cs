using HydroDaemon.Files.Imports.Times.Stamps;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Reads times that are written as plain numbers. A number's size tells what it counts.</summary>
internal static class NumericTimes
{
    // Spreadsheets count days. These limits are in the years 1927 and 2119.
    private const double MinSerialDay = 10_000;
    private const double MaxSerialDay = 80_000;
    private const double SerialDayOfUnixEpoch = 25_569;

    // These limits are in the years 1973 and 2096.
    private const double MinUnixSeconds = 1e8;
    private const double MaxUnixSeconds = 4e9;
    private const double MillisecondsPerSecond = 1000;

    // The length of "20240331", and a number below every date with an hour, such as 1900010100.
    private const int DateLength = 8;
    private const double MinDateWithHour = 1e9;

    // The quarter hours of the day on which the clock goes back.
    private const double MaxPeriodNumber = 100;

    /// <summary>
    /// Reads digits such as 202403312200, a spreadsheet's serial day, or Unix seconds or milliseconds.
    /// </summary>
    public static Moment? ParseMoment(ReadOnlySpan<char> cell)
    {
        var decimalMark = cell.Contains(',') ? ',' : '.';
        if (NumberCell.Parse(cell, decimalMark) is not { } number)
        {
            return null;
        }

        if (IsDateWithTimeOfDay(cell, number))
        {
            var iso = $"{cell[..DateLength]}T{cell[DateLength..]}";
            return StampScanner.Read(iso, order: null, out var stamp) == Reading.Valid ? stamp.Start : null;
        }

        return number switch
        {
            >= MinSerialDay and < MaxSerialDay => new Moment(Seconds.FromFractionalDays(number - SerialDayOfUnixEpoch)),
            >= MinUnixSeconds and < MaxUnixSeconds => new Moment((long)number, IsAbsolute: true),
            >= MinUnixSeconds * MillisecondsPerSecond and < MaxUnixSeconds * MillisecondsPerSecond => new Moment(
                (long)(number / MillisecondsPerSecond),
                IsAbsolute: true
            ),
            _ => null,
        };
    }

    /// <summary>
    /// Reads the number of a period within its day, such as 3, H3, Q96 or 3B, or a fraction of the day, which is how
    /// a spreadsheet keeps a time of day.
    /// </summary>
    public static double? ParsePeriodNumber(ReadOnlySpan<char> cell)
    {
        var withoutLetters = cell.TrimStart("HQhq ").TrimEnd("ABab ");
        var number = NumberCell.Parse(withoutLetters, '.') ?? NumberCell.Parse(cell, ',');
        return number is >= 0 and <= MaxPeriodNumber ? number : null;
    }

    /// <summary>Whether a number has the form yyyyMMddHH, yyyyMMddHHmm or yyyyMMddHHmmss.</summary>
    private static bool IsDateWithTimeOfDay(ReadOnlySpan<char> cell, double number) =>
        cell.Length - DateLength is 2 or 4 or 6
        && cell is ['1', '9', ..] or ['2', '0', ..]
        && double.IsInteger(number)
        && number > MinDateWithHour;
}
