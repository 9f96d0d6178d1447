using System.Text.RegularExpressions;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;
using NodaTime.Text;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads a <see cref="CaseField"/> as a date, a time or a length of time.</summary>
internal static partial class TimeFields
{
    // People write the year 9999 for "no end", but the calendar has no day after it. An earlier year takes its place.
    private const string EndlessYear = "9999-";
    private const string SubstituteYear = "9996-";

    public static LocalDate AsDate(this CaseField field) =>
        Parse(field, LocalDatePattern.Iso, expected: "a date such as 2025-12-24");

    /// <summary>Reads a date, a local date and time, or a date and time with an offset from UTC.</summary>
    /// <param name="field">The field to read.</param>
    /// <param name="zone">The time zone of a date or a local time.</param>
    /// <param name="endOfDay">Whether a date without a time stands for the end of its day, and not the start.</param>
    public static Instant AsInstant(this CaseField field, DateTimeZone zone, bool endOfDay)
    {
        var text = field.AsText().Replace(' ', 'T');
        if (text.StartsWith(EndlessYear, StringComparison.Ordinal))
        {
            text = SubstituteYear + text[EndlessYear.Length..];
        }

        var date = LocalDatePattern.Iso.Parse(text);
        if (date.Success)
        {
            return zone.StartOfDay(endOfDay ? date.Value.PlusDays(1) : date.Value);
        }

        // The ISO patterns insist on seconds, which people leave out.
        var withSeconds = TimeWithoutSeconds().Replace(text, "${time}:00${after}");
        var localTime = LocalDateTimePattern.ExtendedIso.Parse(withSeconds);
        if (localTime.Success)
        {
            return zone.AtLeniently(localTime.Value).ToInstant();
        }

        var offsetTime = OffsetDateTimePattern.ExtendedIso.Parse(withSeconds);
        if (offsetTime.Success)
        {
            return offsetTime.Value.ToInstant();
        }

        throw field.CreateError($"'{field.AsText()}' is not a date or a time such as 2026-03-02T06:00.");
    }

    /// <summary>Reads a time of day, with or without seconds.</summary>
    public static LocalTime AsTimeOfDay(this CaseField field)
    {
        var hasSeconds = field.AsText().Length > "HH:mm".Length;
        var pattern = LocalTimePattern.CreateWithInvariantCulture(hasSeconds ? "H:mm:ss" : "H:mm");
        return Parse(field, pattern, expected: "a time such as 13:30");
    }

    /// <summary>Reads a length of calendar time in ISO 8601, such as P1M or PT12H.</summary>
    public static Period AsPeriod(this CaseField field)
    {
        var period = Parse(field, PeriodPattern.Roundtrip, expected: "an ISO 8601 period such as P7D or PT12H");
        var text = field.AsText();
        if (text.Contains('-') || ExcessivePeriod().IsMatch(text))
        {
            throw field.CreateError("the period must be neither negative nor endless.");
        }

        return period;
    }

    /// <summary>Reads a fixed length of time in ISO 8601. Months and years are rejected, since they vary.</summary>
    public static Duration AsDuration(this CaseField field)
    {
        var period = field.AsPeriod();
        if (period.Years != 0 || period.Months != 0)
        {
            throw field.CreateError("give this in days or less, not in months.");
        }

        return period.ToDuration();
    }

    private static T Parse<T>(CaseField field, IPattern<T> pattern, string expected)
    {
        var text = field.AsText();
        var result = pattern.Parse(text);
        if (!result.Success)
        {
            throw field.CreateError($"'{text}' is not {expected}.");
        }

        return result.Value;
    }

    // Six digits of any unit, or three digits of years.
    [GeneratedRegex(@"\d{6}|\d{3}Y")]
    private static partial Regex ExcessivePeriod();

    // Hours and minutes that are followed by the end of the text or by an offset.
    [GeneratedRegex(@"(?<time>T\d\d:\d\d)(?<after>$|[Z+-])")]
    private static partial Regex TimeWithoutSeconds();
}
