using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Bidding;

/// <summary>Writes a reversible pumped storage on the <see cref="TwoRateTariff"/>.</summary>
/// <remarks>
/// Without reserve it pumps for 10 of the 12 cheap hours, which fills its 800 MWh at 25 each, and sells them at 80 in 8
/// of the 12 dear hours. At <see cref="BeforeGate"/> it can still be full by noon.
/// </remarks>
internal static class PumpedPlant
{
    public const string BeforeGate = "2025-06-03T07:00";

    /// <summary>The timing of a product whose blocks are all sold at 09:00 on the day before.</summary>
    public const string FourHourly = "period: 4h, gateClosure: {daysBefore: 1, at: '09:00'}";

    /// <summary>Writes a product of 5 to 20 MW.</summary>
    public static string Product(string name, string fields) =>
        $"  {name}: {{{fields}, minMw: 5, maxMw: 20, stepMw: 5}}\n";

    public static string Write(params string[] products) =>
        $$$"""
            name: plant
            horizon: {timeZone: Europe/Zurich, step: week, stages: 4}
            reservoirs: {upper: {max: 800, initial: 400}}
            turbines: {unit: {from: upper, maxMw: 100, minMw: 10}}
            pumps: {lift: {to: upper, maxMw: 100, efficiency: 0.8, reverses: unit}}
            zones: {market: {price: spot}}
            scenarios: {paths: 200, priceStates: 3}
            series: {spot: {kind: price, unit: EUR/MWh}}
            reserves:
            {{{string.Concat(products)}}}
            """;

    public static PlanAndBid Prepare(params string[] products) =>
        PlanAndBid.Prepare(OnTwoRateTariff(Write(products)), BeforeGate, new SolveOptions());

    /// <summary>Reads a case, and gives its series <c>spot</c> the tariff as its history.</summary>
    public static CaseFile OnTwoRateTariff(string text)
    {
        var hours = CalendarSteps.SplitIntoHours(Between("2023-06-01", "2025-07-01"));
        var histories = new Dictionary<string, TimeSeries> { ["spot"] = TwoRateTariff.Over(hours) };
        return new CaseFile("plant.yaml", text, Case.Parse(text, "plant.yaml"), histories);
    }
}
