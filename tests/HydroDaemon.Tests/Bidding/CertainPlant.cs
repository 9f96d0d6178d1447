using NodaTime;

namespace HydroDaemon.Tests.Bidding;

/// <summary>Writes cases without uncertainty, whose opportunity costs can be worked out by hand.</summary>
/// <remarks>
/// Water is worth 50 a MWh. November has 240 hours at the price 80 and 480 at 40. Without reserve, the turbine runs at
/// its full 120 MW in the dear hours, and stands still in the cheap ones. To hold any reserve, it must run at its
/// minimum load of 20 MW or more in all hours.
/// </remarks>
internal static class CertainPlant
{
    public const double MinLoadMw = 20;
    public const double RangeMw = 120 - MinLoadMw;

    public const double DearHours = 240;
    public const double CheapHours = 480;
    public const double NovemberHours = DearHours + CheapHours;

    /// <summary>What is lost in November for each MW that the turbine must produce in the cheap hours.</summary>
    public const double CostPerMwOfForcedLoad = CheapHours * (50 - 40);

    /// <summary>What is lost in November for each MW that the turbine must leave unused in the dear hours.</summary>
    public const double CostPerMwOfUpwardHeadroom = DearHours * (80 - 50);

    public static readonly Interval November = Synthetic.Between("2025-11-01", "2025-12-01");

    /// <summary>Writes the case with so much water that it limits nothing.</summary>
    public static string WithAmpleWater(params string[] products) => WithWater(initialGwh: 500, products);

    /// <summary>Writes the case with the given water. None flows in.</summary>
    public static string WithWater(int initialGwh, params string[] products) =>
        $$$"""
            name: plant
            horizon: {timeZone: Europe/Zurich, step: month, stages: 3}
            reservoirs:
              lake: {unit: GWh, max: 1000, initial: {{{initialGwh}}}, endValue: 50000}
            turbines:
              unit: {from: lake, maxMw: 120, minMw: 20}
            zones:
              market: {price: {default: 40, ranges: [{from: 11-01, to: 11-10, value: 80}]}}
            reserves:
            {{{string.Concat(products)}}}
            """;

    /// <summary>Writes a monthly product, whose gate closes a week before its delivery.</summary>
    public static string Monthly(string name, string direction, double price, string moreFields = "") =>
        Product(name, direction, "period: month, gateClosure: P7D", price, moreFields);

    /// <summary>Writes a monthly product whose gate for November has closed by 20 October.</summary>
    public static string MonthlyWithEarlyGate(string name, string direction, double price) =>
        Product(name, direction, "period: month, gateClosure: P20D", price, moreFields: "");

    /// <summary>Writes a product of four-hour blocks, which are all sold at 09:00 on the day before.</summary>
    public static string FourHourly(string name, string direction, double price) =>
        Product(name, direction, "period: 4h, gateClosure: {daysBefore: 1, at: '09:00'}", price, moreFields: "");

    private static string Product(string name, string direction, string timing, double price, string moreFields) =>
        $"  {name}: {{direction: {direction}, turbines: [unit], {timing}, price: {price}, "
        + $"minMw: 10, stepMw: 1{moreFields}}}\n";
}
