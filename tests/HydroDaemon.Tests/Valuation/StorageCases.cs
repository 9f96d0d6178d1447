using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Valuation;
using HydroDaemon.Planning.Valuation.Dispatch;
using NodaTime;

namespace HydroDaemon.Tests.Valuation;

/// <summary>The plant that the tests of the strategies share, and a way to run it on given prices and wind.</summary>
internal static class StorageCases
{
    /// <summary>A pumped storage of 20 MW and 60 MWh. It starts with 20 MWh, and must end with as much.</summary>
    public const string PumpedStorage = """
        horizon: {timeZone: Europe/Zurich, step: day, stages: 2, chronological: true}
        scenarios: {paths: 200, graph: k-means, nodes: 8}
        fuels: {gas: {price: 10, co2PerMwh: 0.2}}
        co2Price: 10
        reservoirs: {lake: {max: 60, initial: 20, endMin: 20, endValue: 0, maxSpill: 0}}
        turbines: {unit: {from: lake, maxMw: 20}}
        pumps: {pump: {to: lake, maxMw: 20, efficiency: 0.75}}
        zones: {market: {price: spot}}
        series: {spot: {kind: price, unit: EUR/MWh}, wind: {kind: wind, unit: MW}}

        """;

    public const string WindPark = "renewables: {park: {availableMw: wind, cost: 3}}\n";

    /// <summary>The hourly values of the plant's two series.</summary>
    public static Dictionary<string, double[]> CreatePath(double[] prices, double[] windMw) =>
        new() { ["spot"] = prices, ["wind"] = windMw };

    /// <summary>What a strategy earns on one path, which begins at midnight of the first day.</summary>
    /// <param name="portfolio">What to run in place of the case's own portfolio.</param>
    public static double ComputeReturn(
        Case planningCase,
        Strategy strategy,
        string firstDay,
        Dictionary<string, double[]> path,
        Portfolio? portfolio = null
    )
    {
        var start = Synthetic.At(firstDay);
        var end = start + Duration.FromHours(path["spot"].Length);
        var calendar = new HourCalendar(new Interval(start, end), Synthetic.Zurich);
        var plant = new StoragePlant(portfolio ?? planningCase.Portfolio);
        var support = planningCase.Investment.Support;
        var dispatcher = new Dispatcher(plant, support, calendar, market: null, new ParallelOptions());

        var cashFlowsByStrategyAndPath = dispatcher.Run([strategy], 1, _ => path);
        return cashFlowsByStrategyAndPath[0][0].Return;
    }
}
