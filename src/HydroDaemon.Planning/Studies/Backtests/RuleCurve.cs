using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>
/// This strategy follows the mean filling of past years, as a planner without an optimiser would. It offers no reserve.
/// </summary>
/// <remarks>
/// Water that would lie above the curve in a week is to be sold in the best hours of that week, whose prices and inflow
/// are taken to repeat those of the last. The scheduler is told so through a concave value function for each lake. With
/// the week's hours sorted into bands k = 0, 1, … by falling price:
/// <code>
/// level(k) = target − inflow + k · (water that the turbines use in one band)
/// slope(k) = max(0, mean price of band k) · MWh per unit of water,  between level(k) and level(k+1)
/// </code>
/// So the fuller the lake, the lower the price at which it sells today.
/// </remarks>
/// <param name="portfolio">With the end values at which the water left is counted.</param>
/// <param name="start">The start of the back-test.</param>
internal sealed class RuleCurve(HistoricalData history, Portfolio portfolio, Instant start, SolveOptions options)
    : IStrategy
{
    // Each band is one cut. Narrower bands follow the prices more closely, and make the day's program larger.
    private const int HoursPerBand = 6;

    private static readonly Duration Week = Duration.FromDays(7);

    private readonly Parameter? marketPrice = FindMarketPrice(portfolio);
    private readonly HistoricalFilling filling = new(history, portfolio, FindMarketPrice(portfolio), start, options);

    /// <summary>Whether a whole year is known at the start. Until one is, the curve is the initial level.</summary>
    public bool HasHistory => filling.HasYearBeforeStart;

    public SchedulerInstructions InstructionsFor(Interval day, double[] levels)
    {
        var targets = filling.MeanLevelsAt(day.End + Week, knownAt: day.Start);
        var lastWeeksPrices = marketPrice is null ? null : ValuesInWeekBefore(day.End, marketPrice);
        var mwhPerUnit = portfolio.ComputeEnergyEquivalentsAt(levels);
        var cutSets = portfolio.Lakes.Select(lake =>
            CreateCuts(lake, day, lastWeeksPrices, targets[lake], mwhPerUnit[lake])
        );
        return new SchedulerInstructions([.. cutSets], Awards: []);
    }

    /// <summary>The price of the first zone that has a market, if any has.</summary>
    private static Parameter? FindMarketPrice(Portfolio portfolio) =>
        portfolio.Zones.FirstOrDefault(zone => zone.Price is not null)?.Price;

    /// <param name="prices">Those of the last week's hours, or null without a market.</param>
    /// <param name="target">The level that the lake should have a week after the day.</param>
    /// <param name="mwhPerUnit">What the lake's water yields at today's heads.</param>
    private List<Cut> CreateCuts(int lake, Interval day, double[]? prices, double target, double mwhPerUnit)
    {
        var reservoirCount = portfolio.Reservoirs.Count;
        if (prices is not null && portfolio.CyclesDaily(lake))
        {
            // A basin cannot keep water for a week, so it has no curve to follow. Its water has the mean price.
            return [Cut.ThroughPoint(lake, reservoirCount, level: 0, 0, slope: WaterValueAtMeanOf(prices, mwhPerUnit))];
        }

        var waterValues = prices is null
            ? WaterValuesWithoutMarket(lake, target)
            : WaterValuesByPriceBand(prices, mwhPerUnit);
        var waterPerBand = HoursPerBand * MaxReleasePerHour(lake, day);
        var level = target - LastWeeksInflow(lake, day);
        var value = 0.0;

        // Water beyond what the turbines can use in the whole week has no value.
        var cuts = new List<Cut>();
        foreach (var waterValue in waterValues.Append(0))
        {
            cuts.Add(Cut.ThroughPoint(lake, reservoirCount, level, value, waterValue));
            level += waterPerBand;
            value += waterPerBand * waterValue;
        }

        return cuts;
    }

    private static IEnumerable<double> WaterValuesByPriceBand(double[] prices, double mwhPerUnit) =>
        prices.OrderDescending().Chunk(HoursPerBand).Select(band => WaterValueAtMeanOf(band, mwhPerUnit));

    private static double WaterValueAtMeanOf(double[] prices, double mwhPerUnit) =>
        Math.Max(0, prices.Average()) * mwhPerUnit;

    /// <summary>Without prices to go by, the bands run from twice the water's end value down to nothing.</summary>
    private IEnumerable<double> WaterValuesWithoutMarket(int lake, double target)
    {
        var endValue = portfolio.Reservoirs[lake].EndValueAt(target);
        for (var hour = 0; hour < NodaConstants.HoursPerWeek; hour += HoursPerBand)
        {
            yield return 2 * endValue * (1 - ((double)hour / NodaConstants.HoursPerWeek));
        }
    }

    /// <summary>The volume of the last week that is known, which ends with the day before yesterday.</summary>
    private double LastWeeksInflow(int lake, Interval day)
    {
        var reservoir = portfolio.Reservoirs[lake];
        var startOfYesterday = day.Start - Duration.FromDays(1);
        return ValuesInWeekBefore(startOfYesterday, reservoir.Inflow).Sum() * reservoir.Unit.ContentPerFlowHour;
    }

    private double MaxReleasePerHour(int lake, Interval day)
    {
        var hours = CalendarSteps.SplitIntoHours(day);
        return portfolio
            .Turbines.Where(turbine => turbine.From == lake)
            .Sum(turbine => history.HourlyValues(turbine.MaxMw, hours).Max() * turbine.UnitsPerMwh);
    }

    private double[] ValuesInWeekBefore(Instant end, Parameter parameter) =>
        history.HourlyValues(parameter, CalendarSteps.SplitIntoHours(new Interval(end - Week, end)));
}
