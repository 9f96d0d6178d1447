using HydroDaemon.Formats;
using NodaTime;

namespace HydroDaemon.Reports;

/// <summary>How figures are written for people.</summary>
internal static class Words
{
    public static string Local(Instant time, DateTimeZone zone) =>
        $"{time.InZone(zone).LocalDateTime:uuuu-MM-dd HH:mm}";

    public static string Span(Instant start, Instant end, DateTimeZone zone) =>
        $"{Local(start, zone)} to {(end - start < Duration.FromHours(23) ? Local(end, zone)[^5..] : Local(end, zone))}";

    public static string Whole(double number) => $"{Math.Round(number) + 0.0:N0}";

    public static string Signed(double number) => $"{Math.Round(number) + 0.0:+#,0;-#,0;0}";

    public static string Change(double number) => $"{Math.Round(number, 2) + 0.0:+#,0.00;-#,0.00;0.00}";

    /// <summary>As in cases and messages.</summary>
    public static string Name(Enum choice) => Wire.Write(choice).Trim('"');
}
