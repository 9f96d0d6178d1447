namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>
/// Names the unit that a series of a live case must have to stand in a field. Any canonical unit may be required too.
/// </summary>
internal static class RequiredUnit
{
    /// <summary>A series in any unit may stand in the field.</summary>
    public const string? Any = null;

    /// <summary>The series must be a price per MWh, or per MW and hour, in any currency.</summary>
    public const string Price = "a price";

    public const string Mw = "MW";

    public static bool IsMetBy(string? requiredUnit, string seriesUnit) =>
        requiredUnit switch
        {
            Any => true,
            Price => Units.CurrencyOf(seriesUnit) is not null,
            _ => seriesUnit == requiredUnit,
        };
}
