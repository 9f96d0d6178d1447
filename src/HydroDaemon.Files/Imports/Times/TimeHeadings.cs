using System.Text.RegularExpressions;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Tells from a column's heading which part of a time it holds.</summary>
internal static partial class TimeHeadings
{
    /// <summary>Whether a heading has a word such as "Date", "Zeit" or "MTU" in it.</summary>
    public static bool MentionsTime(string heading) => TimeWord().IsMatch(heading);

    /// <summary>Whether a heading mentions a time and has no unit, unlike "Travel time [h]".</summary>
    public static bool NamesATime(string heading) => MentionsTime(heading) && !heading.Contains('[');

    /// <summary>Whether a heading is that of an interval's end, such as "End", "Datum bis" or "periodEnd".</summary>
    public static bool NamesAnEnd(string heading) => EndWord().IsMatch(heading);

    /// <summary>Whether a heading is that of some other time than the row's, such as "Updated" or "Peak at".</summary>
    public static bool NamesAnIncidentalTime(string heading) => IncidentalWord().IsMatch(heading);

    /// <summary>
    /// Whether a heading is that of a time of day or a numbered period, such as "Hour" or "Zeit (MEZ)".
    /// </summary>
    public static bool NamesATimeOfDay(string heading) => TimeOfDayName().IsMatch(heading);

    public static bool NamesQuarterHours(string heading)
    {
        var upperCase = heading.ToUpperInvariant();
        return upperCase.Contains("VIERTEL") || upperCase.Contains("QUARTER");
    }

    public static bool NamesAYear(string heading) => YearName().IsMatch(heading);

    public static bool NamesAMonth(string heading) => MonthName().IsMatch(heading);

    public static bool NamesAWeek(string heading) => WeekName().IsMatch(heading);

    public static bool NamesADay(string heading) => DayName().IsMatch(heading);

    // The short words count only as whole words, and "day" not in "day-ahead".
    [GeneratedRegex(
        @"dat(e|um|o)|time|zeit|tidspunkt|unix|epoch|\b(day|tag|start|end|von|bis|from|to|t|ts|mtu)\b(?!.ahead)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeWord();

    // The last alternative finds "End" in camel case, but not the end of "Trend".
    [GeneratedRegex(
        @"(\b|_)(end|ende|ending|bis|to|until|til|fin)(\b|_)|endtime|enddate|[a-z](?-i:End)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex EndWord();

    [GeneratedRegex(@"updat|creat|publi|issu|export|auftreten|\b(max|min|peak|spitze)", RegexOptions.IgnoreCase)]
    private static partial Regex IncidentalWord();

    [GeneratedRegex(
        @"^\W*(hours?|hr|hh?|he|stunde|std|heure|ora|time|zeit|uhrzeit|period|periode|quarter|viertelstunde"
            + @"|hour.(ending|of day))\W*(\(.*)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeOfDayName();

    [GeneratedRegex("^(year|yyyy|jahr|år|année|anno)$", RegexOptions.IgnoreCase)]
    private static partial Regex YearName();

    [GeneratedRegex("^(month|mm|monat|måned|mois|mese)$", RegexOptions.IgnoreCase)]
    private static partial Regex MonthName();

    [GeneratedRegex("^(week|kw|woche|kalenderwoche|uke|semaine)$", RegexOptions.IgnoreCase)]
    private static partial Regex WeekName();

    [GeneratedRegex("^(day|dd|tag|dag|jour|giorno)$", RegexOptions.IgnoreCase)]
    private static partial Regex DayName();
}
