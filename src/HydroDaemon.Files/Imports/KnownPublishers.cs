namespace HydroDaemon.Files.Imports;

/// <summary>The publishers that are recognised by the words at the top of their files.</summary>
/// <remarks>To add one, describe it in a field and list that in <see cref="All"/>.</remarks>
internal static class KnownPublishers
{
    // A header is among the first rows, and shows its publisher in its first cells.
    private const int SearchedRows = 20;
    private const int SearchedCells = 50;

    /// <summary>Matches <c>DATE_FROM;DATE_TO;TYPE_OF_RESERVES;PRODUCT</c>.</summary>
    private static readonly Publisher Regelleistung = new("regelleistung.net")
    {
        Signature = @"^(DATE_FROM|DATUM.VON)\t(DATE_TO|DATUM.BIS)\t.*PRODU[CK]T",
        Zone = "Europe/Berlin",
    };

    /// <summary>Matches <c>MTU (CET/CEST)</c> and <c>BZN|CH</c>.</summary>
    private static readonly Publisher Entsoe = new("ENTSO-E")
    {
        Signature = @"\bMTU\b|\bBZN\||Time \((CET|UTC)",
        IsDayFirst = true,
    };

    /// <summary>Matches <c>Datum von;Datum bis</c> and <c>Datum;Uhrzeit;Biomasse[MWh]</c>.</summary>
    private static readonly Publisher SmardInGerman = new("SMARD")
    {
        Signature = @"Datum von\tDatum bis|^Datum\t(Anfang\tEnde|Uhrzeit\t.*\[(€/)?MWh\])",
        Zone = "Europe/Berlin",
        DecimalMark = ',',
    };

    /// <summary>Matches <c>Start date;End date</c> and <c>Date;Time of day;Biomass[MWh]</c>.</summary>
    private static readonly Publisher SmardInEnglish = new("SMARD")
    {
        Signature = @"^Start date\tEnd date|^Date\t(Start\tEnd|Time of day)\t.*\[",
        Zone = "Europe/Berlin",
        DecimalMark = '.',
    };

    /// <summary>Matches <c>Date (GMT+1)</c> and <c>Datum (MEZ)</c>.</summary>
    private static readonly Publisher EnergyChartsTable = new("Energy-Charts")
    {
        Signature = @"^(Date|Datum) \((GMT|UTC|MEZ|CET)",
    };

    /// <summary>Matches <c>{"unix_seconds": [1729980000]}</c>.</summary>
    private static readonly Publisher EnergyChartsApi = new("Energy-Charts")
    {
        Signature = "unix_seconds",
        Unit = "MW",
    };

    /// <summary>Matches <c>Elspot Prices in EUR/MWh</c> and <c>Delivery Start (CET)</c>.</summary>
    private static readonly Publisher NordPool = new("Nord Pool")
    {
        Signature = @"Elspot|Nord ?Pool|Delivery Start \(|""deliveryStart""",
        Zone = "CET",
        IsDayFirst = true,
    };

    /// <summary>Matches <c>Stationsname;Stationsnummer;Parameter</c>.</summary>
    /// <remarks>BAFU keeps winter time all year, but its days are those of the calendar.</remarks>
    private static readonly Publisher Bafu = new("BAFU")
    {
        Signature = "Stationsnummer|Freigabestatus",
        Zone = "UTC+1",
        ZoneOfDays = "Europe/Zurich",
        DecimalMark = '.',
    };

    /// <summary>Matches <c>date;discharge_vol(m3/s)</c>.</summary>
    private static readonly Publisher CamelsCh = new("CAMELS-CH")
    {
        Signature = "discharge_vol",
        Zone = "Europe/Zurich",
        DecimalMark = '.',
    };

    /// <summary>Matches <c>Datum,Wallis_speicherinhalt_gwh</c>.</summary>
    private static readonly Publisher Sfoe = new("SFOE") { Signature = "speicherinhalt_gwh", Zone = "Europe/Zurich" };

    /// <summary>Matches <c>Tidspunkt;Vannstand (m)</c> and the answers of <c>hydapi.nve.no</c>.</summary>
    private static readonly Publisher Nve = new("NVE")
    {
        Signature = @"^Tidspunkt\t|hydapi\.nve\.no|""serieVersionNo""",
        Zone = "UTC",
        StampsDaysAtNoon = true,
        EndsAtComment = true,
    };

    /// <summary>Matches <c>Tidspunkt;Vannføring (m³/s)</c>.</summary>
    private static readonly Publisher NveDischarge = Nve with
    {
        Signature = @"^Tidspunkt\t.*Vannf",
        Unit = "m3/s",
        DecimalMark = ',',
    };

    /// <summary>Matches <c>Ausschreibung;Beschreibung</c>.</summary>
    private static readonly Publisher Swissgrid = new("Swissgrid")
    {
        Signature = @"^Ausschreibung\t",
        Zone = "Europe/Zurich",
    };

    /// <summary>Stands for everyone else. It assumes nothing.</summary>
    private static readonly Publisher Unknown = new("") { Signature = "" };

    // The first that matches is taken, so a narrow signature stands before a wider one.
    private static readonly Publisher[] All =
    [
        Regelleistung,
        Entsoe,
        SmardInGerman,
        SmardInEnglish,
        EnergyChartsTable,
        EnergyChartsApi,
        NordPool,
        Bafu,
        CamelsCh,
        Sfoe,
        NveDischarge,
        Nve,
        Swissgrid,
    ];

    /// <param name="head">The first rows of the sheet.</param>
    public static Publisher FindPublisher(Sheet sheet, List<TableRow> head)
    {
        var text = sheet.OpeningText ?? string.Join('\n', head.Take(SearchedRows).Select(JoinCells));
        return Array.Find(All, publisher => publisher.HasSignatureIn(text)) ?? Unknown;
    }

    private static string JoinCells(TableRow row) =>
        string.Join('\t', row.Cells.SkipWhile(cell => cell.Length == 0).Take(SearchedCells));
}
