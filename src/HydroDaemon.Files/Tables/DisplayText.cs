using HydroDaemon.Files.Formats;
using NodaTime;

namespace HydroDaemon.Files.Tables;

/// <summary>How figures are written for people.</summary>
internal static class DisplayText
{
    public static string FormatLocalTime(Instant time, DateTimeZone zone) =>
        $"{time.InZone(zone).LocalDateTime:uuuu-MM-dd HH:mm}";

    public static string FormatTimeRange(Instant start, Instant end, DateTimeZone zone) =>
        $"{FormatLocalTime(start, zone)} to {(end - start < Duration.FromHours(23) ? FormatLocalTime(end, zone)[^5..] : FormatLocalTime(end, zone))}";

    /// <summary>Writes a number with fewer decimals the larger it is.</summary>
    public static string FormatNumber(double number)
    {
        var format = Math.Abs(number) switch
        {
            >= 1000 => "N0",
            >= 1 => "#,0.##",
            _ => "0.####",
        };
        return (number + 0.0).ToString(format, null);
    }

    public static string FormatWhole(double number) => $"{Math.Round(number) + 0.0:N0}";

    public static string FormatSignedWhole(double number) => $"{Math.Round(number) + 0.0:+#,0;-#,0;0}";

    public static string FormatSignedDecimal(double number) => $"{Math.Round(number, 2) + 0.0:+#,0.00;-#,0.00;0.00}";

    /// <summary>As in cases and messages.</summary>
    public static string GetWireName(Enum choice) => WireJson.Write(choice).Trim('"');
}
