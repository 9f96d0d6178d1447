namespace HydroDaemon.Files.Imports.Entsoe;

/// <summary>A field that tells one time series of an ENTSO-E document from another.</summary>
/// <param name="describeCode">Puts the field's code into words. Without it, the code stands as it is.</param>
internal sealed class EntsoeLabel(string fieldName, Func<string, string>? describeCode = null)
{
    public static readonly EntsoeLabel ProductionType = new("psrType", DescribeProductionType);

    /// <summary>The number of the auction, where a zone has several for the same day.</summary>
    public static readonly EntsoeLabel Sequence = new(
        "classificationSequence_AttributeInstanceComponent.position",
        code => $"sequence {code}"
    );

    /// <summary>The zone of a series of consumption. Nothing else tells that from generation.</summary>
    public static readonly EntsoeLabel ConsumingZone = new("outBiddingZone_Domain.mRID");

    /// <summary>All labels, in the order in which they appear in the name of a series.</summary>
    public static readonly IReadOnlyList<EntsoeLabel> All =
    [
        ProductionType,
        new("name"),
        Sequence,
        new("flowDirection.direction", DescribeDirection),
        new("contract_MarketAgreement.type", DescribeMarket),
        new("type_MarketAgreement.type"),
        new("businessType"),
        new("in_Domain.mRID"),
        new("out_Domain.mRID"),
        new("inBiddingZone_Domain.mRID"),
        ConsumingZone,
    ];

    // The production types from B01 to B20.
    private static readonly string[] ProductionTypeNames =
    [
        "Biomass",
        "Lignite",
        "Coal-derived gas",
        "Fossil Gas",
        "Hard coal",
        "Oil",
        "Oil shale",
        "Peat",
        "Geothermal",
        "Hydro Pumped Storage",
        "Hydro Run-of-river",
        "Hydro Water Reservoir",
        "Marine",
        "Nuclear",
        "Other renewable",
        "Solar",
        "Waste",
        "Wind Offshore",
        "Wind Onshore",
        "Other",
    ];

    public string? FindCode(EntsoePeriod period) => period.SeriesFields.GetValueOrDefault(fieldName);

    public bool IsIn(EntsoePeriod period) => period.SeriesFields.ContainsKey(fieldName);

    /// <summary>The label of a period in words, or null if the period lacks the field.</summary>
    public string? Describe(EntsoePeriod period)
    {
        var code = FindCode(period);
        return code is null || describeCode is null ? code : describeCode(code);
    }

    private static string DescribeProductionType(string code)
    {
        if (!code.StartsWith('B') || !int.TryParse(code.AsSpan(1), out var number))
        {
            return code;
        }

        return number >= 1 && number <= ProductionTypeNames.Length ? $"{ProductionTypeNames[number - 1]} {code}" : code;
    }

    private static string DescribeDirection(string code) =>
        code switch
        {
            "A01" => "up",
            "A02" => "down",
            _ => "symmetric",
        };

    private static string DescribeMarket(string code) =>
        code switch
        {
            "A01" => "day-ahead",
            "A07" => "intraday",
            _ => code,
        };
}
