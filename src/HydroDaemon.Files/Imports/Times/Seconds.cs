using NodaTime;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Converts the plain counts of seconds in which the readers of large files keep their times.</summary>
internal static class Seconds
{
    public const int PerMinute = 60;
    public const int PerQuarterHour = 15 * PerMinute;
    public const int PerHalfHour = 30 * PerMinute;
    public const int PerHour = 60 * PerMinute;

    /// <summary>The date and time whose digits a local <see cref="Moment"/> holds.</summary>
    public static LocalDateTime ToLocalDateTime(long localSeconds) =>
        Instant.FromUnixTimeSeconds(localSeconds).InUtc().LocalDateTime;

    /// <summary>Converts a spreadsheet's days, and rounds to the minute, since their fractions are inexact.</summary>
    public static long FromFractionalDays(double days) =>
        PerMinute * (long)Math.Round(days * NodaConstants.MinutesPerDay);
}
