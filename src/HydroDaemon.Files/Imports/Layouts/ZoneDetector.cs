using System.Text.RegularExpressions;
using HydroDaemon.Files.Imports.Times.Stamps;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Imports.Layouts;

/// <summary>Finds the time zone that a table names in a column, in the heading of its times or in its titles.</summary>
internal static partial class ZoneDetector
{
    private const string CentralEuropeanWinterTime = "UTC+1";

    /// <summary>Returns the zone, or null if the table names none.</summary>
    public static DateTimeZone? DetectZone(TableLayout layout)
    {
        var zoneCell = ReadZoneColumn(layout);

        // A cell may hold the name of a zone, such as Europe/Oslo.
        if (zoneCell is not null && zoneCell.Contains('/') && FileHints.FindZone(zoneCell) is { } namedZone)
        {
            return namedZone;
        }

        var text = zoneCell ?? JoinTimeHeadings(layout);
        if (WinterTime().IsMatch(text))
        {
            return FileHints.FindZone(CentralEuropeanWinterTime);
        }

        var utc = UtcWithOffset().Match(text);
        if (utc.Success)
        {
            var offset = utc.Groups["offset"];
            return FileHints.FindZone(offset.Success ? offset.Value.Replace(" ", "") : "UTC");
        }

        var abbreviatedZone = StampScanner.FindZoneId(text.Split(' ', '(', ')', '/', '_', '[', ']'));
        if (abbreviatedZone is not null)
        {
            return DateTimeZoneProviders.Tzdb[abbreviatedZone];
        }

        return TimesAreInUtc().IsMatch(layout.Header.Titles) ? DateTimeZone.Utc : null;
    }

    /// <summary>Returns the first cell of the column of zones, or null if there is no such column.</summary>
    private static string? ReadZoneColumn(TableLayout layout)
    {
        for (var column = 0; column < layout.Header.Width; column++)
        {
            if (ZoneHeading().IsMatch(layout.Header.GetHeading(column)))
            {
                return layout.FirstDataRows[0][column];
            }
        }

        return null;
    }

    private static string JoinTimeHeadings(TableLayout layout) =>
        string.Join(' ', layout.Header.Rows.SelectMany(row => layout.Time.Columns.Select(column => row[column])));

    /// <summary>Matches <c>Time zone</c>, <c>tz</c> and <c>Zeitzone von</c>.</summary>
    [GeneratedRegex("^(zeitzone|time.?zone|tz)( von)?$", RegexOptions.IgnoreCase)]
    private static partial Regex ZoneHeading();

    /// <summary>Matches in <c>Zeit (Winterzeit)</c> and <c>Date, standard time</c>.</summary>
    [GeneratedRegex("winter|normalzeit|standard time", RegexOptions.IgnoreCase)]
    private static partial Regex WinterTime();

    /// <summary>Matches <c>UTC</c>, <c>GMT+1</c> and <c>UTC +01:00</c>.</summary>
    [GeneratedRegex(@"(?:UTC|GMT) ?(?<offset>[-+] ?\d\d?(?::00)?)?", RegexOptions.IgnoreCase)]
    private static partial Regex UtcWithOffset();

    /// <summary>
    /// Matches in <c>All times are in UTC</c> and <c>Zeitzone: UTC</c>, but not in <c>Time: UTC+1</c>.
    /// </summary>
    [GeneratedRegex(@"\b(times?|zeit\w*|zone)\b[^\n0-9]{0,20}\bUTC\b(?! ?[-+])", RegexOptions.IgnoreCase)]
    private static partial Regex TimesAreInUtc();
}
