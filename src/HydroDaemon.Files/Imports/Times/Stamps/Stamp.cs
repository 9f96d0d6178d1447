using System.Globalization;

namespace HydroDaemon.Files.Imports.Times.Stamps;

/// <summary>What the time cells of a row say.</summary>
internal struct Stamp
{
    /// <summary>The seconds of a day without a clock change.</summary>
    public const long SecondsPerDay = 24 * Seconds.PerHour;

    // A year outside this range is a typing error, or a number that only looks like a date.
    private const int MinYear = 1800;
    private const int MaxYear = 2200;

    // The DateOnly.DayNumber of 1970-01-01.
    private const int UnixEpochDayNumber = 719_162;

    public Moment Start;

    /// <summary>The end of the row's interval, if the row states it.</summary>
    public Moment? End;

    /// <summary>The seconds since midnight as written, if there is a time of day. 24:00 is a whole day.</summary>
    public int? TimeOfDay;

    /// <summary>Whether day and month could be the other way round, as in 03/04/2024.</summary>
    public bool IsDateOrderAmbiguous;

    /// <summary>The id of the time zone that an abbreviation such as CET stands for.</summary>
    public string? ZoneId;

    /// <summary>The start of a date as <see cref="Moment.Seconds"/>, or null if there is no such date.</summary>
    public static long? FindDate(int year, int month, int day)
    {
        if (year is < MinYear or > MaxYear || month is < 1 or > 12)
        {
            return null;
        }

        if (day < 1 || day > DateTime.DaysInMonth(year, month))
        {
            return null;
        }

        return (new DateOnly(year, month, day).DayNumber - UnixEpochDayNumber) * SecondsPerDay;
    }

    /// <summary>The start of an ISO week as <see cref="Moment.Seconds"/>, or null if there is no such week.</summary>
    public static long? FindWeekStart(int year, int week)
    {
        if (year is <= MinYear or >= MaxYear || week < 1 || week > ISOWeek.GetWeeksInYear(year))
        {
            return null;
        }

        var monday = ISOWeek.ToDateOnly(year, week, DayOfWeek.Monday);
        return FindDate(monday.Year, monday.Month, monday.Day);
    }
}
