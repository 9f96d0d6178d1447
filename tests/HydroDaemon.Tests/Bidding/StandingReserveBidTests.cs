using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Backtests;
using HydroDaemon.Tests.Studies;
using static HydroDaemon.Tests.Bidding.CertainPlant;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Bidding;

/// <summary>Tests reserve from standstill on the calendar: in bids, as an award, by the block and in a back-test.</summary>
public class StandingReserveBidTests
{
    private const string Now = "2025-10-20T07:00";
    private const double CapacityMw = 120;

    // The hours at the price 40 from 21 October, when a short product opens, to the end of the year.
    private const double OpenCheapHours = (11 * 24) + 1 + CheapHours + (31 * 24);

    // In a cheap hour this pump earns 100 · (0.9 · 50 − 40) = 500.
    private const string Pump = "pumps: {lift: {to: lake, maxMw: 100, efficiency: 0.9, reverses: unit}}\n";

    public static TheoryData<string> Methods => ["dp", "benders", "extensive"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_ladder_reaches_the_capacity_and_charges_only_the_dear_hours(string method)
    {
        var text = WithAmpleWater(FromStandstill(Monthly("mfrr", "up", price: 30)));

        var ladder = PlanAndBid.Prepare(text, method: method).OnlyLadder;

        Assert.Equal(CapacityMw, ladder.MaxMw);
        Assert.Equal(0, ladder.Drivers.MinMw);
        Assert.All(ladder.Costs, point => Assert.Equal(CostPerMwOfUpwardHeadroom * point.Mw, point.Cost, 1.0));
    }

    // One turbine runs for the 10 MW of spinning reserve, so only one least load is lost.
    [Theory]
    [InlineData("unit", CapacityMw - MinLoadMw - 10)]
    [InlineData("unit, twin", (2 * CapacityMw) - MinLoadMw - 10)]
    public void A_ladder_leaves_room_for_the_least_load_of_a_spinning_product(string turbines, double mw)
    {
        var standing = FromStandstill(Monthly("mfrr", "up", price: 30));
        var text = WithAmpleWater(standing, Monthly("afrr", "up", price: 200, ", maxMw: 10"))
            .Replace("[unit]", $"[{turbines}]", StringComparison.Ordinal)
            .ReplaceOnce("zones:", "  twin: {from: lake, maxMw: 120, minMw: 20}\nzones:");

        var ladders = PlanAndBid.Prepare(text).Bid.Ladders;

        Assert.Equal(10, ladders.Single(ladder => ladder.Product == "afrr").MaxMw);
        Assert.Equal(mw, ladders.Single(ladder => ladder.Product == "mfrr").MaxMw);
    }

    // Each MW that is kept free on 3 November loses 30 an hour. On 12 November the turbine stands still anyway.
    [Theory]
    [InlineData("dp", "11-03", "11-04", "", 110 * 30)]
    [InlineData("benders", "11-03", "11-04", "", 110 * 30)]
    [InlineData("dp", "11-12", "11-13", "", 0)]
    [InlineData("extensive", "11-12", "11-13", "", 0)]
    [InlineData("benders", "11-03", "11-04", ", commitment: {minMw: 20}", CapacityMw * 30)]
    public void An_award_takes_only_headroom(
        string method,
        string day,
        string nextDay,
        string fields,
        double lossPerHour
    )
    {
        var text = WithAmpleWater(FromStandstill(FourHourly("mfrr", "up", price: 0)))
            .ReplaceOnce("step: month, stages: 3", "step: day, stages: 12")
            .ReplaceOnce("minMw: 20", "minMw: 20" + fields);
        var award = new ReserveAward("mfrr", Between($"2025-{day}", $"2025-{nextDay}"), Mw: 110, Price: 0);
        var options = new SolveOptions(method, Gap: 1e-8);

        var without = Plan(text, "2025-11-02", inputs => inputs, options);
        var with = Plan(text, "2025-11-02", inputs => inputs with { Awards = [award] }, options);

        Assert.Equal(24 * lossPerHour, without.Objective - with.Objective, tolerance: 1.0);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_short_product_is_sold_whole_in_the_cheap_hours(string method)
    {
        var product = FromStandstill(FourHourly("mfrr", "up", price: 20));

        Assert.Equal(CapacityMw * 20 * OpenCheapHours, ComputeGain(method, product), tolerance: 1.0);
        Assert.Equal(((CapacityMw * 20) - 500) * OpenCheapHours, ComputeGain(method, product, Pump), tolerance: 1.0);
    }

    // In a cheap hour 60 MW of spinning reserve earn 1,200, and their least load loses 200. That leaves 40 MW.
    [Theory]
    [MemberData(nameof(Methods))]
    public void Short_products_share_a_turbine_with_one_least_load(string method)
    {
        var standing = FromStandstill(FourHourly("mfrr", "up", price: 5)).ReplaceOnce("stepMw: 1", "maxMw: 50");
        var spinning = FourHourly("afrr", "up", price: 20).ReplaceOnce("stepMw: 1", "maxMw: 60");

        var gain = ComputeGain(method, standing + spinning);

        Assert.Equal((1200 - 200 + (40 * 5)) * OpenCheapHours, gain, tolerance: 1.0);
    }

    // At 10 November's price each MW loses 30. On the next day the turbine stands still, and reserve costs nothing.
    [Theory]
    [InlineData("2025-11-09T07:00", 30)]
    [InlineData("2025-11-10T07:00", 0)]
    public void Four_hour_blocks_cost_only_their_headroom(string at, double cost)
    {
        var text = WithAmpleWater(FromStandstill(FourHourly("mfrr", "up", price: 40)));

        var ladders = PlanAndBid.Prepare(text, at).Bid.Ladders;

        Assert.All(ladders, ladder => Assert.Equal(CapacityMw, ladder.MaxMw));
        Assert.All(ladders.SelectMany(ladder => ladder.Steps), step => Assert.Equal(cost, step.Cost, tolerance: 0.01));
    }

    // Only the second week's gate is open. A MW earns 24 · 60 a day as reserve, and only 12 · 30 as power.
    [Fact]
    public void A_back_test_holds_the_whole_capacity_at_rest()
    {
        var product = BacktestSetup.WeeklyReserve.ReplaceOnce(
            "turbines:",
            "direction: up, fromStandstill: true, turbines:"
        );
        var history = BacktestSetup.SteadyHistory(BacktestSetup.FourWeekPlant + product);

        var backtest = BacktestSetup.RunBacktest(history, "2025-06-02", "2025-06-16");

        Assert.All([Backtest.PerfectForesightName, Backtest.PlanName], name =>
        {
            var account = backtest.AccountOf(name);
            Assert.Equal(7 * 24 * 60 * CapacityMw, account.ReserveRevenue, tolerance: 1e-3);
            Assert.Equal(7 * 12 * CapacityMw, account.ProducedMwh, tolerance: 1e-3);
            Assert.Equal(0, account.ShortfallHours);
        });
    }

    private static string FromStandstill(string product) =>
        product.ReplaceOnce("direction: up", "direction: up, fromStandstill: true");

    private static double ComputeGain(string method, string products, string pumps = "")
    {
        var options = new SolveOptions(method);
        var with = Plan(WithAmpleWater(products) + pumps, Now, inputs => inputs, options);
        var without = Plan(WithAmpleWater() + "\n" + pumps, Now, inputs => inputs, options);
        return with.Objective - without.Objective;
    }
}
