using HydroDaemon.Planning;
using NodaTime;
using NodaTime.Text;
using static NodaTime.NodaConstants;

namespace HydroDaemon.Service.Messaging;

/// <summary>The step between the values of a series message: either months and days of the calendar, or seconds.</summary>
internal readonly record struct SeriesResolution(long Months, long Days, long Seconds)
{
    private const int MonthsPerYear = 12;
    private const int DaysPerYear = 365;

    // This bounds the digits, so that no sum below can overflow.
    private const int MaxTextLength = 11;

    /// <summary>The length of a step in years, near enough to limit the span of a message.</summary>
    public double ApproximateYears
    {
        get
        {
            var days = Days + ((double)Seconds / SecondsPerDay);
            return ((double)Months / MonthsPerYear) + (days / DaysPerYear);
        }
    }

    /// <summary>Reads an ISO 8601 period, such as PT15M or P1D.</summary>
    public static SeriesResolution Parse(string text) =>
        TryParse(text)
        ?? throw new InputException(
            $"the resolution '{text}' is not an ISO 8601 period of a minute or more, such as PT15M, PT1H or P1D."
        );

    /// <summary>Writes a step of fixed length as an ISO 8601 period, in the largest unit that divides it.</summary>
    public static string FormatSeconds(long seconds)
    {
        if (seconds % SecondsPerHour == 0)
        {
            return $"PT{seconds / SecondsPerHour}H";
        }

        if (seconds % SecondsPerMinute == 0)
        {
            return $"PT{seconds / SecondsPerMinute}M";
        }

        return $"PT{seconds}S";
    }

    /// <summary>Returns the time some steps after a start. Days and months are those of the start's zone.</summary>
    public Instant AddSteps(ZonedDateTime start, int steps)
    {
        if (Seconds > 0)
        {
            return start.ToInstant() + Duration.FromSeconds(steps * Seconds);
        }

        var local = start.LocalDateTime.PlusMonths(steps * (int)Months).PlusDays(steps * (int)Days);
        return start.Zone.AtLeniently(local).ToInstant();
    }

    private static SeriesResolution? TryParse(string text)
    {
        var parsed = PeriodPattern.Roundtrip.Parse(text.Trim().ToUpperInvariant());
        if (!parsed.Success || text.Contains('-') || text.Length > MaxTextLength)
        {
            return null;
        }

        var period = parsed.Value;
        var months = ((long)period.Years * MonthsPerYear) + period.Months;
        var days = ((long)period.Weeks * DaysPerWeek) + period.Days;
        var seconds = (period.Hours * SecondsPerHour) + (period.Minutes * SecondsPerMinute) + period.Seconds;

        var followsCalendar = months + days > 0;
        var isValid = followsCalendar ? !period.HasTimeComponent : seconds >= SecondsPerMinute;
        return isValid ? new SeriesResolution(months, days, seconds) : null;
    }
}
