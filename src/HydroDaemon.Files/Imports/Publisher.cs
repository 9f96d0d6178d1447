using System.Text.RegularExpressions;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <summary>What a publisher's tables leave unsaid. One is recognised by the words at the top of a file.</summary>
/// <param name="Sign">A regular expression.</param>
internal sealed partial record Publisher(string Name, string Sign, string? Zone = null)
{
    private static readonly Publisher[] Known =
    [
        new("regelleistung.net", "^(DATE_FROM|DATUM.VON)\t(DATE_TO|DATUM.BIS)\t.*PRODU[CK]T", "Europe/Berlin"),
        new("ENTSO-E", @"\bMTU\b|\bBZN\||Time \((CET|UTC)") { IsDayFirst = true },
        new("SMARD", @"Datum von\tDatum bis|^Datum\t(Anfang\tEnde|Uhrzeit\t.*\[(€/)?MWh\])", "Europe/Berlin")
        {
            DecimalMark = ',',
        },
        new("SMARD", @"^Start date\tEnd date|^Date\t(Start\tEnd|Time of day)\t.*\[", "Europe/Berlin")
        {
            DecimalMark = '.',
        },
        new("Energy-Charts", @"^(Date|Datum) \((GMT|UTC|MEZ|CET)"),
        new("Energy-Charts", "unix_seconds") { Unit = "MW" },
        new("Nord Pool", @"Elspot|Nord ?Pool|Delivery Start \(|""deliveryStart""", "CET") { IsDayFirst = true },
        new("BAFU", @"Stationsnummer|Freigabestatus", "UTC+1") { DecimalMark = '.' },
        new("CAMELS-CH", "discharge_vol", "Europe/Zurich") { DecimalMark = '.' },
        new("SFOE", "speicherinhalt_gwh", "Europe/Zurich"),
        new("NVE", @"^Tidspunkt\t.*Vannf", "UTC")
        {
            StampsDaysAtNoon = true,
            EndsAtComment = true,
            Unit = "m3/s",
            DecimalMark = ',',
        },
        new("NVE", @"^Tidspunkt\t|hydapi\.nve\.no|""serieVersionNo""", "UTC")
        {
            StampsDaysAtNoon = true,
            EndsAtComment = true,
        },
        new("Swissgrid", @"^Ausschreibung\t", "Europe/Zurich"),
    ];

    public bool IsDayFirst { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>Where the file has none.</summary>
    public string? Unit { get; init; }

    public bool StampsDaysAtNoon { get; init; }

    /// <summary>Whether other tables follow the series, each under a line with <c>#</c>.</summary>
    public bool EndsAtComment { get; init; }

    /// <param name="top">The first rows, with tabs between their cells.</param>
    public static Publisher Of(string top) => Array.Find(Known, one => one.Fits(top)) ?? new("", "");

    /// <summary>Whether a series stands beside the day-ahead price in its download, and is not that price.</summary>
    public static bool IsSecondary(string name) => Secondary().IsMatch(name);

    /// <summary>BAFU keeps winter time all year, but its days are those of the calendar.</summary>
    public DateTimeZone? ZoneOf(TableLayout layout) =>
        Zone is null ? null : FileHints.FindZone(Zone == "UTC+1" && layout.IsDaily ? "Europe/Zurich" : Zone);

    private bool Fits(string top) => Regex.IsMatch(top, Sign, RegexOptions.IgnoreCase | RegexOptions.Multiline);

    [GeneratedRegex("sequence [2-9]|intraday", RegexOptions.IgnoreCase)]
    private static partial Regex Secondary();
}
