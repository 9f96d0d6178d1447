using System.Globalization;

namespace HydroDaemon.Files.Imports.Times;

internal enum Reading
{
    NoTime,
    Invalid,
    Valid,
}

/// <summary>Which of the two autumn hours a name such as CEST points to.</summary>
internal enum Fold : byte
{
    Unknown,
    First,
    Second,
}

/// <summary>A time as it was written.</summary>
/// <param name="Seconds">The clock's digits as seconds since 1970; a true Unix time if it is absolute.</param>
internal readonly record struct Moment(long Seconds, bool IsAbsolute = false, Fold Fold = Fold.Unknown);

/// <summary>What the time cells of a row say.</summary>
internal struct Stamp
{
    public const long Day = 86_400;

    public Moment Start;
    public Moment? End;

    /// <summary>The seconds since midnight as written, if there is a time of day. Hour 24 is a whole day.</summary>
    public int? Clock;

    /// <summary>Whether day and month could be the other way round.</summary>
    public bool IsOrderOpen;

    /// <summary>The zone that a name such as CET points to.</summary>
    public string? Zone;

    public static long? DateOf(int year, int month, int day) =>
        year is >= 1800 and <= 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? (new DateOnly(year, month, day).DayNumber - 719_162) * Day
            : null;

    /// <summary>The Monday of an ISO week.</summary>
    public static long? WeekOf(int year, int week) =>
        year is > 1800 and < 2200
        && week >= 1
        && week <= ISOWeek.GetWeeksInYear(year)
        && ISOWeek.ToDateOnly(year, week, DayOfWeek.Monday) is var monday
            ? DateOf(monday.Year, monday.Month, monday.Day)
            : null;
}
