namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>
/// Holds what a turbine's data sheet says in m³/s. A discharge is counted as the MW of its nominal yield.
/// </summary>
/// <param name="MinWater">The least discharge, or null if it is not given.</param>
/// <param name="MaxWater">The most discharge, or null if it is not given.</param>
/// <param name="HasPowerCurve">Whether the efficiency goes by discharge, and not by output.</param>
internal sealed record DataSheet(double? MinWater, double? MaxWater, bool HasPowerCurve)
{
    public static readonly DataSheet None = new(MinWater: null, MaxWater: null, HasPowerCurve: false);

    /// <summary>The discharges in m³/s above the best point at which the power curve lies below its hull.</summary>
    public IReadOnlyList<double> DipsM3s { get; init; } = [];
}
