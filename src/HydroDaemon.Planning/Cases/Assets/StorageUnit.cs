namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>A storage unit is what a reservoir's content is counted in: a volume, or the energy it yields.</summary>
/// <param name="Name">The unit of contents, as <see cref="Units.Canonicalize"/> spells it.</param>
/// <param name="FlowUnit">The unit of the reservoir's flows in a live case.</param>
/// <param name="ContentPerFlowHour">The content that one unit of flow brings in an hour.</param>
internal sealed record StorageUnit(string Name, string FlowUnit, double ContentPerFlowHour)
{
    /// <summary>The MWh in one hm³ of water that yields 1 kWh/m³.</summary>
    public const double MwhPerHm3AtOneKwhPerM3 = 1000;

    private const double SecondsPerHour = 3600;
    private const double CubicMetresPerHm3 = 1e6;

    public static readonly StorageUnit Mwh = new("MWh", "MW", ContentPerFlowHour: 1);
    public static readonly StorageUnit Gwh = new("GWh", "MW", ContentPerFlowHour: 1e-3);
    public static readonly StorageUnit Hm3 = new("hm3", "m3/s", SecondsPerHour / CubicMetresPerHm3);

    public static IReadOnlyList<StorageUnit> All { get; } = [Mwh, Gwh, Hm3];

    /// <summary>Whether it counts water by volume, and not by energy.</summary>
    public bool IsVolume => this == Hm3;

    /// <summary>The MWh in one unit, where no turbine tells. A volume is taken to yield 1 kWh/m³.</summary>
    public double DefaultMwhPerUnit => IsVolume ? MwhPerHm3AtOneKwhPerM3 : 1 / ContentPerFlowHour;

    /// <summary>
    /// The factor that turns a content in this unit into one in <paramref name="other"/>. Both must be volumes, or both
    /// energy.
    /// </summary>
    public double ConversionFactorTo(StorageUnit other) => other.ContentPerFlowHour / ContentPerFlowHour;
}
