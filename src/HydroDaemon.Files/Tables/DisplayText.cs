using HydroDaemon.Files.Formats;
using NodaTime;

namespace HydroDaemon.Files.Tables;

/// <summary>Writes times and figures for people.</summary>
internal static class DisplayText
{
    // The day on which the clock goes forward.
    private static readonly Duration ShortestDay = Duration.FromHours(23);

    public static string FormatLocalTime(Instant time, DateTimeZone zone) =>
        $"{time.InZone(zone).LocalDateTime:uuuu-MM-dd HH:mm}";

    /// <summary>Writes a range of time. If it is shorter than a day, its end has no date.</summary>
    public static string FormatTimeRange(Instant start, Instant end, DateTimeZone zone)
    {
        var endText = end - start < ShortestDay ? $"{end.InZone(zone).TimeOfDay:HH:mm}" : FormatLocalTime(end, zone);
        return $"{FormatLocalTime(start, zone)} to {endText}";
    }

    /// <summary>Writes a number with fewer decimals the larger it is.</summary>
    public static string FormatNumber(double number)
    {
        var format = Math.Abs(number) switch
        {
            >= 1000 => "N0",
            >= 1 => "#,0.##",
            _ => "0.####",
        };
        return number.WithoutNegativeZero().ToString(format, null);
    }

    public static string FormatWhole(double number) => $"{Math.Round(number).WithoutNegativeZero():N0}";

    public static string FormatSignedWhole(double number) => $"{Math.Round(number).WithoutNegativeZero():+#,0;-#,0;0}";

    public static string FormatSignedDecimal(double number) =>
        $"{Math.Round(number, 2).WithoutNegativeZero():+#,0.00;-#,0.00;0.00}";

    /// <summary>The name that a choice has in cases and messages, such as "pay-as-bid".</summary>
    public static string GetWireName(Enum choice) => WireJson.Write(choice).Trim('"');
}
