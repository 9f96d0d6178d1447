using System.Globalization;
using System.Text;
using HydroDaemon.Planning.Cases.Reading;
using NodaTime;

namespace HydroDaemon.Planning.Cases;

/// <summary>Tells in which order a date such as 03/04/2024 gives its day (d), month (m) and year (y).</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>
/// File hints are what a user says about the format of a data file, where the file leaves it open. A hint overrules
/// what the file says, and null leaves the matter to the file.
/// </summary>
/// <param name="TimeZone">The time zone of the file's local times.</param>
/// <param name="DecimalMark">A point or a comma.</param>
/// <param name="StampsEnd">Whether a row's time is the end of its interval, and not the start.</param>
/// <param name="Unit">The unit of the file's values, as the user wrote it.</param>
internal sealed record FileHints(
    DateTimeZone? TimeZone = null,
    DateOrder? DateOrder = null,
    char? DecimalMark = null,
    bool? StampsEnd = null,
    string? Unit = null
)
{
    // No civil time zone lies further from UTC.
    private const int MaxOffsetHours = 14;

    /// <summary>The names of the hints in a case or an upload. See also <see cref="OptionNameOf"/>.</summary>
    public static readonly string[] Names = ["timeZone", "dateOrder", "decimalMark", "stamps", "fileUnit"];

    /// <summary>Reads the hints from a case, a command line or a request.</summary>
    /// <param name="given">Returns the text that the user gave for one of the <see cref="Names"/>, or null.</param>
    /// <param name="error">Creates the exception for a wrong hint, from the hint's name and the cause.</param>
    public static FileHints Read(Func<string, string?> given, Func<string, string, InputException> error) =>
        new FileHintsReader(given, error).Read();

    /// <summary>
    /// Finds a time zone by its IANA name in any letter case, or by an offset in whole hours such as <c>UTC+1</c>. It
    /// returns null if there is no such zone.
    /// </summary>
    public static DateTimeZone? FindZone(string id)
    {
        if (ParseOffsetHours(id) is { } hours)
        {
            return DateTimeZone.ForOffset(Offset.FromHours(hours));
        }

        var zones = DateTimeZoneProviders.Tzdb;
        var knownId = zones.Ids.FirstOrDefault(known => known.Equals(id, StringComparison.OrdinalIgnoreCase));
        return knownId is null ? null : zones[knownId];
    }

    /// <summary>Writes the error message for a time zone that does not exist.</summary>
    public static string DescribeUnknownZone(string id)
    {
        var suggestion = Spelling.Suggest(id, DateTimeZoneProviders.Tzdb.Ids);
        var advice = suggestion.Length > 0 ? suggestion : "Name one such as Europe/Zurich.";
        return $"unknown time zone '{id}'. {advice}";
    }

    /// <summary>Turns the name of a hint into its command-line option: timeZone into <c>--time-zone</c>.</summary>
    public static string OptionNameOf(string name)
    {
        var option = new StringBuilder("--");
        foreach (var letter in name)
        {
            if (char.IsUpper(letter))
            {
                option.Append('-');
            }

            option.Append(char.ToLowerInvariant(letter));
        }

        return option.ToString();
    }

    /// <summary>Writes the sentence that tells a user which hint settles an ambiguous file.</summary>
    /// <param name="name">One of the <see cref="Names"/>.</param>
    /// <param name="values">What the hint may be, in words.</param>
    public static string DescribeHowToSpecify(string name, string values) =>
        $"Settle it with {OptionNameOf(name)} {values} ({name} in a case or an upload).";

    // Takes +1, UTC+1 and GMT-05:00, and returns null for anything that is no offset in whole hours.
    private static int? ParseOffsetHours(string id)
    {
        var offset = id.ToUpperInvariant().Replace("UTC", "").Replace("GMT", "");
        var hoursAndMinutes = offset.Split(':', count: 2);
        var hasSign = offset.StartsWith('+') || offset.StartsWith('-');
        var isWholeHours = hoursAndMinutes.Length == 1 || hoursAndMinutes[1] == "00";
        if (!hasSign || !isWholeHours || !int.TryParse(hoursAndMinutes[0], CultureInfo.InvariantCulture, out var hours))
        {
            return null;
        }

        return hours is >= -MaxOffsetHours and <= MaxOffsetHours ? hours : null;
    }
}
