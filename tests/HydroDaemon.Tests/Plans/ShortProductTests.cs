using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Tests.Bidding;
using static HydroDaemon.Tests.Bidding.CertainPlant;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans;

/// <summary>A plan sells products that are shorter than a day block by block, beside the longer ones.</summary>
public class ShortProductTests
{
    private const string Now = "2025-10-20T07:00";

    // From 21 October on the product is open. The clocks go back in that month.
    private const double OctoberHours = (11 * 24) + 1;
    private const double LaterCheapHours = CheapHours + (31 * 24);

    // Each MW that must run in a cheap hour loses 10, and each that is kept free in a dear hour loses 30.
    private const double MinLoadCost = MinLoadMw * 10;

    // In a cheap hour this pump earns 100 · (0.9 · 50 − 40).
    private const string Pump = "pumps: {lift: {to: lake, maxMw: 100, efficiency: 0.9, reverses: unit}}\n";
    private const double PumpingMargin = 500;

    public static TheoryData<string> Methods => ["dp", "benders", "extensive"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_short_product_is_sold_only_in_the_hours_in_which_it_pays(string method)
    {
        var gain = ComputeGain(method, FourHourly("up", "up", price: 20));

        Assert.Equal(((RangeMw * 20) - MinLoadCost) * (OctoberHours + LaterCheapHours), gain, tolerance: 1.0);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_short_and_a_monthly_product_share_a_turbine_and_its_minimum_load(string method)
    {
        var shortUp = FourHourly("up", "up", price: 35).ReplaceOnce("stepMw: 1", "stepMw: 1, maxMw: 60");

        var gain = ComputeGain(method, shortUp, Monthly("down", "down", price: 20));

        // The other 40 MW go to the monthly product, whose gate for October has closed.
        const double October = (60 * 35) - MinLoadCost;
        const double Cheap = October + (40 * (20 - 10));
        const double Dear = (60 * (35 - 30)) + (40 * 20);
        Assert.Equal((October * OctoberHours) + (Cheap * LaterCheapHours) + (Dear * DearHours), gain, tolerance: 1.0);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_reversible_machine_does_not_pump_while_it_holds_a_short_product(string method)
    {
        var text = WithAmpleWater(FourHourly("up", "up", price: 20)) + Pump;

        var gain =
            PlanWith(method, text).Objective - PlanWith(method, text.ReplaceOnce("price: 20", "price: 0")).Objective;

        const double Margin = (RangeMw * 20) - MinLoadCost - PumpingMargin;
        Assert.Equal(Margin * (OctoberHours + LaterCheapHours), gain, tolerance: 1.0);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_reversible_machine_does_not_pump_while_it_holds_a_monthly_offer(string method)
    {
        var text = WithAmpleWater(Monthly("up", "up", price: 30)) + Pump;

        var ladder = PlanAndBid.Prepare(text, method: method).OnlyLadder;

        Assert.Equal(RangeMw, ladder.MaxMw);
        Assert.All(ladder.Costs.Skip(1), point =>
        {
            var cost = (CheapHours * (MinLoadCost + PumpingMargin)) + (CostPerMwOfUpwardHeadroom * point.Mw);
            Assert.Equal(cost, point.Cost, tolerance: 1.0);
        });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_reversible_machine_does_not_pump_while_it_holds_an_award(string method)
    {
        var text = WithAmpleWater(FourHourly("up", "up", price: 0)) + Pump;
        var award = new ReserveAward("up", Between("2025-10-20T12:00", "2025-10-20T16:00"), Mw: 10, Price: 0);

        var withAward = Plan(text, Now, inputs => inputs with { Awards = [award] }, new SolveOptions(method));

        var loss = PlanWith(method, text).Objective - withAward.Objective;
        Assert.Equal(4 * (MinLoadCost + PumpingMargin), loss, tolerance: 0.1);
    }

    [Fact]
    public void Called_energy_is_paid_and_takes_water()
    {
        var called = FourHourly("up", "up", price: 20)
            .ReplaceOnce("stepMw: 1", "stepMw: 1, activation: {up: 0.1, upPrice: 90}");

        var gain = ComputeGain("auto", called);

        const double Margin = (RangeMw * (20 + (0.1 * (90 - 50)))) - MinLoadCost;
        Assert.Equal(Margin * (OctoberHours + LaterCheapHours), gain, tolerance: 1.0);
    }

    [Fact]
    public void A_short_product_is_not_sold_beyond_the_water_that_sustains_it()
    {
        // Without a minimum load, holding takes no water. The 1,000 MWh sustain 50 MW for 20 hours.
        var sustained = FourHourly("up", "up", price: 35).ReplaceOnce("stepMw: 1", "stepMw: 1, sustainHours: 20");
        var text = WithWater(initialGwh: 1, sustained).ReplaceOnce(", minMw: 20", "");

        var offers = PlanWith("auto", text).Live!.Offers.Where(offer => offer.Status == OfferStatus.Open);

        Assert.All(offers, offer => Assert.Equal(50, offer.Mw, tolerance: 0.1));
    }

    [Fact]
    public void Only_the_next_gate_is_firm_and_deliveries_are_listed_singly_in_the_near_stages()
    {
        var plan = PlanWith("auto", WithAmpleWater(FourHourly("up", "up", price: 20)));

        var open = plan.Live!.Offers.Where(offer => offer.Status == OfferStatus.Open).ToList();
        Assert.Equal(open.SkipLast(1).Select(offer => offer.End), open.Skip(1).Select(offer => offer.Start));
        Assert.Equal(open[..6], open.Where(offer => !offer.IsExpectation));

        // November starts within two weeks, and December has one entry.
        Assert.Equal((6 * (11 + 30)) + 1, open.Count);
        Assert.Equal(RangeMw, open.Single(offer => offer.Start == At("2025-10-31T20:00")).Mw);
        Assert.Equal(0, open.Single(offer => offer.Start == At("2025-11-01")).Mw);
        Assert.Equal(RangeMw * CheapHours / NovemberHours, plan.Offers[1].Mw, tolerance: 1e-3);
    }

    [Fact]
    public void Firm_short_offers_leave_room_for_a_firm_longer_one()
    {
        // Over November the monthly product earns 60 − 6.67 for each MW, and the short one at most 35.
        var monthly = Monthly("down", "down", price: 60, ", maxMw: 70").ReplaceOnce("P7D", "PT1H");
        var text = WithAmpleWater(FourHourly("up", "up", price: 35), monthly);

        var offers = Plan(text, "2025-10-31T07:00").Live!.Offers;

        var firm = offers.Where(offer => offer is { Status: OfferStatus.Open, IsExpectation: false });
        Assert.Equal([70, 30, 30, 30, 30, 30, 30], firm.Select(offer => offer.Mw));
    }

    [Fact]
    public void A_daily_product_is_decided_day_by_day_in_the_near_term()
    {
        var text = WithAmpleWater(FourHourly("up", "up", price: 20)).ReplaceOnce("period: 4h", "period: day") + Pump;

        var plan = Plan(text, "2025-11-07T07:00");

        // The dear days end with 10 November.
        var open = plan.Live!.Offers.Where(offer => offer.Status == OfferStatus.Open);
        Assert.Equal([0, 0, 0, RangeMw, RangeMw], open.Take(5).Select(offer => Math.Round(offer.Mw, 6)));
        Assert.Equal(plan.ExpectedProfit, plan.Objective, tolerance: 1.0);
        Assert.Empty(plan.Live.BrokenLimits);
    }

    private static Plan PlanWith(string method, string text) => Plan(text, Now, options: new SolveOptions(method));

    /// <summary>What some products add to the plan's objective.</summary>
    private static double ComputeGain(string method, params string[] products)
    {
        var unpaid = WithAmpleWater(FourHourly("up", "up", price: 0));
        return PlanWith(method, WithAmpleWater(products)).Objective - PlanWith(method, unpaid).Objective;
    }
}
