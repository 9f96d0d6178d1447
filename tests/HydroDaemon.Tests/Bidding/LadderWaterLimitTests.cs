using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using static HydroDaemon.Tests.Bidding.CertainPlant;

namespace HydroDaemon.Tests.Bidding;

/// <summary>
/// To hold downward reserve, a turbine must run that far above its minimum load. A ladder offers no more than the water
/// allows.
/// </summary>
public class LadderWaterLimitTests
{
    // 30 GWh last for 720 hours at 41.7 MW. That is the minimum load of 20 MW, and 21 whole MW of reserve.
    private const int ScarceGwh = 30;
    private const double MaxMwOnScarceWater = 21;

    [Theory]
    [InlineData("dp")]
    [InlineData("extensive")]
    public void A_ladder_ends_where_the_water_does_and_says_so(string method)
    {
        var text = WithWater(ScarceGwh, Monthly("down", "down", price: 30));

        var (solved, bid) = PlanAndBid.Prepare(text, method: method);
        var outcomes = BidOutcome.Evaluate(bid, solved, new SolveOptions());

        Assert.Equal(MaxMwOnScarceWater, bid.Ladders[0].Costs[^1].Mw);
        Assert.Equal(LadderLimit.Water, bid.Ladders[0].LimitedBy);

        var nothingAwarded = outcomes[0];
        var everythingAwarded = outcomes[^1];
        Assert.Equal(0, nothingAwarded.WaterShortageProbability);
        Assert.Equal(1, everythingAwarded.WaterShortageProbability);
    }

    [Fact]
    public void Pooled_reserve_is_not_offered_beyond_the_water_at_the_price_of_a_penalty()
    {
        // A product with sustainHours is modelled like pooled reserve. Its smallest offer is 10 MW.
        var text = WithWater(ScarceGwh, Monthly("down", "down", price: 30, ", sustainHours: 0.25"));

        var ladder = PlanAndBid.Prepare(text).OnlyLadder;

        Assert.InRange(ladder.Costs[^1].Mw, 10, MaxMwOnScarceWater);
    }

    [Fact]
    public void The_blocks_of_a_day_do_not_sell_the_same_water_twice()
    {
        var text = WithWater(initialGwh: 1, FourHourly("down", "down", price: 35));

        var ladders = PlanAndBid.Prepare(text, at: "2025-10-20T07:00").Bid.Ladders;

        // A block with 100 MW of reserve runs at 120 MW and takes 480 MWh. After two of them, 40 MWh are left, which
        // is not even enough for the minimum load.
        Assert.Equal([100, 100, 0, 0, 0, 0], ladders.Select(ladder => ladder.MaxMw));
    }

    [Fact]
    public void A_bid_leaves_water_for_all_that_an_earlier_one_may_still_win()
    {
        var text = WithWater(
            initialGwh: 60,
            MonthlyWithEarlyGate("early", "down", price: 0),
            Monthly("down", "down", price: 20)
        );
        var pending = new PendingBid("early", November, ExpectedMw: 0, MaxMw: 40, Price: null);

        var ladder = PlanAndBid.Prepare(text, pending: pending).OnlyLadder;

        // The pending bid may need 20 + 40 MW for 720 hours, or 43.2 GWh. The other 16.8 GWh last for 23.3 MW more.
        Assert.Equal(23, ladder.Costs[^1].Mw);
        Assert.Equal(LadderLimit.Water, ladder.LimitedBy);
    }
}
