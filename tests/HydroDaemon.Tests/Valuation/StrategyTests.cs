using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Valuation;
using static HydroDaemon.Tests.Valuation.StorageCases;

namespace HydroDaemon.Tests.Valuation;

/// <summary>Tests what Keles's four strategies earn from energy, reserve and support.</summary>
public class StrategyTests
{
    private const int HoursInTwoDays = 48;

    [Theory]
    [InlineData("")]
    [InlineData(WindPark + "investment: {support: {kind: premium, tariff: 90, flexibilityPremium: 15}}")]
    [InlineData(
        "reserves: {up: {direction: up, turbines: [unit], period: 4h, price: 3, sustainHours: 1}, "
            + "down: {direction: down, pumps: [pump], period: 4h, price: 2}}"
    )]
    public void No_strategy_beats_perfect_foresight_on_any_path_and_looking_ahead_pays(string additions)
    {
        var file = Synthetic.File(PumpedStorage.ReplaceOnce("max: 60", "max: 400") + additions);
        var inputs = Synthetic.Known(file, "2025-10-01");
        var sixWeeks = new HourCalendar(Synthetic.Between("2025-10-01", "2025-11-12"), Synthetic.Zurich);
        var appraiser = new Appraiser(sixWeeks, 30, new SolveOptions());
        var strategies = Enum.GetValues<Strategy>();

        var earnings = appraiser.ValueByStrategies(file.Case, inputs, strategies);

        var earningsByStrategy = strategies.Zip(earnings).ToDictionary();
        var maxReturnByPath = earningsByStrategy[Strategy.PerfectForesight].ByPath;
        foreach (var strategy in strategies)
        {
            var returnByPath = earningsByStrategy[strategy].ByPath;
            Assert.All(returnByPath, (earned, path) => Assert.InRange(earned, 0, maxReturnByPath[path] + 1e-3));
        }

        AssertEarnsLessOnAverage(Strategy.SimpleRule, Strategy.DayByDay);
        AssertEarnsLessOnAverage(Strategy.DayByDay, Strategy.DynamicProgramming);
        AssertEarnsLessOnAverage(Strategy.DynamicProgramming, Strategy.PerfectForesight);

        void AssertEarnsLessOnAverage(Strategy worse, Strategy better) =>
            Assert.True(
                earningsByStrategy[worse].Figures.Mean < earningsByStrategy[better].Figures.Mean,
                $"{worse} must earn less than {better}."
            );
    }

    [Fact]
    public void Each_strategy_catches_the_price_peaks_that_its_rules_allow()
    {
        var planningCase = Synthetic.File(PumpedStorage).Case;
        var prices = ForTwoDays(60);
        prices[3] = 10;
        prices[12] = 90;
        prices[21] = 200;
        prices[24] = 300;
        prices[25] = 300;
        var path = CreatePath(prices, windMw: ForTwoDays(0));

        var simpleRule = ComputeReturn(planningCase, Strategy.SimpleRule, "2025-06-02", path);
        var dayByDay = ComputeReturn(planningCase, Strategy.DayByDay, "2025-06-02", path);
        var perfectForesight = ComputeReturn(planningCase, Strategy.PerfectForesight, "2025-06-02", path);

        // At the ordinary price a stored MWh costs 60 / 0.75 = 80. Each special hour is measured against that.
        // At 3 o'clock the pump buys 20 MWh and stores 15. In each peak the turbine sells 20 MWh.
        const double CheapHour = (15 * 80) - (20 * 10);
        const double NoonPeak = 20 * (90 - 80);
        const double EveningPeak = 20 * (200 - 80);
        const double MidnightPeak = 20 * (300 - 80);

        // The simple rule generates only from 8 to 20 o'clock.
        Assert.Equal(CheapHour + NoonPeak, simpleRule, precision: 6);

        // Day by day, the first day ends with 20 MWh. That is enough for only one of the two hours after midnight.
        Assert.Equal(CheapHour + NoonPeak + EveningPeak + MidnightPeak, dayByDay, precision: 6);
        Assert.Equal(CheapHour + NoonPeak + EveningPeak + (2 * MidnightPeak), perfectForesight, precision: 6);
    }

    // At a constant price the machines rest, and each can hold 20 MW. For each hour that a call must be sustained,
    // up reserve needs 20 MWh in store, and down reserve needs room for 15. A lake of 55 MWh has both for one hour,
    // and neither for four.
    [Theory]
    [InlineData(1, HoursInTwoDays * 20 * (3 + 2))]
    [InlineData(4, 0)]
    public void Reserve_is_held_where_the_storage_can_sustain_it(int sustainHours, double revenue)
    {
        var reserves = $$"""
            reserves:
              up: {direction: up, turbines: [unit], period: 4h, price: 3, sustainHours: {{sustainHours}} }
              down: {direction: down, pumps: [pump], period: 4h, price: 2, sustainHours: {{sustainHours}} }
            """;
        var planningCase = Synthetic.File(PumpedStorage.ReplaceOnce("max: 60", "max: 55") + reserves).Case;
        var path = CreatePath(prices: ForTwoDays(50), windMw: ForTwoDays(0));

        var earned = ComputeReturn(planningCase, Strategy.PerfectForesight, "2025-06-02", path);

        Assert.Equal(revenue, earned, precision: 6);
    }

    [Fact]
    public void Wind_earns_its_tariff_whatever_the_price()
    {
        var earned = ComputeReturnOfWindPark(supportKind: "tariff");

        // The park runs in every hour, even at the negative price. A MWh costs it 3.
        Assert.Equal(HoursInTwoDays * 10 * (90 - 3), earned, precision: 3);
    }

    [Fact]
    public void Wind_earns_the_price_and_the_premium_of_the_month_before()
    {
        var earned = ComputeReturnOfWindPark(supportKind: "premium");

        // The premium is the tariff less the wind's market value, plus the management premium. May's market value
        // counts for June, and for May itself, which has no month before it on this path.
        const double MarketValueInMay = ((23 * 40) - 200) / 24.0;
        const double Premium = 90 - MarketValueInMay + 5;

        // The premium does not make up for the price of −200, so the park stops for that hour. A MWh costs it 3.
        const double ReturnInMay = 23 * 10 * (40 + Premium - 3);
        const double ReturnInJune = 24 * 10 * (70 + Premium - 3);
        Assert.Equal(ReturnInMay + ReturnInJune, earned, precision: 3);
    }

    /// <summary>
    /// Runs a park without storage, in a steady wind of 10 MW, for two days. On 31 May the price is 40, but for one
    /// hour at −200. On 1 June it is 70.
    /// </summary>
    private static double ComputeReturnOfWindPark(string supportKind)
    {
        var investment = $"investment: {{support: {{kind: {supportKind}, tariff: 90, managementPremium: 5}}}}";
        var planningCase = Synthetic.File(PumpedStorage + WindPark + investment).Case;
        var parkAlone = planningCase.Portfolio with { Reservoirs = [], Turbines = [], Pumps = [] };
        double[] prices = [.. Enumerable.Repeat(40.0, 24), .. Enumerable.Repeat(70.0, 24)];
        prices[5] = -200;
        var path = CreatePath(prices, windMw: ForTwoDays(10));
        return ComputeReturn(planningCase, Strategy.PerfectForesight, "2025-05-31", path, parkAlone);
    }

    private static double[] ForTwoDays(double hourlyValue) => [.. Enumerable.Repeat(hourlyValue, HoursInTwoDays)];
}
