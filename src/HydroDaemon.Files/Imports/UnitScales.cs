using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <summary>The units that can be converted, as <see cref="UnitText"/> spells them.</summary>
internal static class UnitScales
{
    private const double CubicMetresPerHm3 = 1e6;
    private const double HoursPerWeek = NodaConstants.DaysPerWeek * NodaConstants.HoursPerDay;

    private static readonly Dictionary<string, UnitScale> ToMegawatts = new(StringComparer.OrdinalIgnoreCase)
    {
        ["kW"] = new(1e-3),
        ["MW"] = new(1),
        ["MWh/h"] = new(1),
        ["GW"] = new(1e3),
        ["kWh"] = new(1e-3, IsPerInterval: true),
        ["MWh"] = new(1, IsPerInterval: true),
        ["GWh"] = new(1e3, IsPerInterval: true),
        ["TWh"] = new(1e6, IsPerInterval: true),
    };

    private static readonly Dictionary<string, UnitScale> ToCubicMetresPerSecond = new(StringComparer.OrdinalIgnoreCase)
    {
        ["m3/s"] = new(1),
        ["l/s"] = new(1e-3),
        ["hm3"] = new(CubicMetresPerHm3 / NodaConstants.SecondsPerHour, IsPerInterval: true),
    };

    // The keys of these two are what a price is paid for: the part of its unit after the money.
    private static readonly Dictionary<string, UnitScale> ToPricePerMegawattHour = new()
    {
        ["MWh"] = new(1),
        ["kWh"] = new(1e3),
    };

    private static readonly Dictionary<string, UnitScale> ToPricePerMegawattAndHour = new(ToPricePerMegawattHour)
    {
        ["MW/h"] = new(1),
        ["MW/week"] = new(1 / HoursPerWeek),
        ["MW"] = new(1, IsPerInterval: true),
    };

    private static readonly Dictionary<string, string> CurrencyByCent = new(StringComparer.OrdinalIgnoreCase)
    {
        ["ct"] = "EUR",
        ["cent"] = "EUR",
        ["Rp"] = "CHF",
        ["Rp."] = "CHF",
        ["øre"] = "NOK",
        ["öre"] = "SEK",
    };

    /// <summary>Finds the scale between two units of power or of flow. Returns null if there is none.</summary>
    public static UnitScale? FindPhysicalScale(string fileUnit, string seriesUnit) =>
        seriesUnit switch
        {
            "MW" => ToMegawatts.GetValueOrDefault(fileUnit),
            "m3/s" => ToCubicMetresPerSecond.GetValueOrDefault(fileUnit),
            _ => null,
        };

    /// <summary>Finds the scale of a price within its currency. Returns null if there is none.</summary>
    /// <param name="quantity">What the price is paid for, such as kWh or MW/week.</param>
    public static UnitScale? FindPriceScale(string quantity, bool isReservePrice)
    {
        var scales = isReservePrice ? ToPricePerMegawattAndHour : ToPricePerMegawattHour;
        return scales.GetValueOrDefault(quantity);
    }

    /// <summary>
    /// Returns the currency of which some money is the hundredth part, or null if it is no such coin.
    /// </summary>
    public static string? FindCurrencyOfCent(string money) => CurrencyByCent.GetValueOrDefault(money);
}
