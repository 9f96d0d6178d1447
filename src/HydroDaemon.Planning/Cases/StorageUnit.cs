namespace HydroDaemon.Planning.Cases;

/// <summary>What a reservoir's content is counted in.</summary>
/// <param name="FlowUnit">The unit of its flows in a live case.</param>
/// <param name="ContentPerFlowHour">The content that one unit of flow brings in an hour.</param>
internal sealed record StorageUnit(string Name, string FlowUnit, double ContentPerFlowHour)
{
    public static readonly StorageUnit Mwh = new("MWh", "MW", 1);
    public static readonly StorageUnit Gwh = new("GWh", "MW", 1e-3);
    public static readonly StorageUnit Hm3 = new("hm3", "m3/s", 3600 / 1e6);

    public static IReadOnlyList<StorageUnit> All { get; } = [Mwh, Gwh, Hm3];

    public bool IsVolume => this == Hm3;

    /// <summary>How much of <paramref name="other"/> one of this unit is. Both must be volumes, or both energy.</summary>
    public double ConversionFactorTo(StorageUnit other) => other.ContentPerFlowHour / ContentPerFlowHour;
}
