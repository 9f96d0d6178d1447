using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;
using static HydroDaemon.Tests.Bidding.CertainPlant;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Bidding;

/// <summary>A ladder asks the opportunity cost of each step, and offers only what the machines can hold.</summary>
public class LadderTests
{
    /// <summary>Prepares the bid for a case's next auction on 20 October 2025.</summary>
    internal static PlanAndBid Prepare(string text) => PlanAndBid.Prepare(text);

    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    [InlineData("extensive")]
    public void The_cost_is_the_forced_load_in_cheap_hours_and_the_headroom_in_dear_ones(string method)
    {
        var text = WithAmpleWater(Monthly("secondary", "symmetric", price: 30));

        var ladder = PlanAndBid.Prepare(text, method: method).OnlyLadder;

        // The first point is that of 0 MW.
        Assert.All(ladder.Costs.Skip(1), point =>
        {
            var cost = (CostPerMwOfForcedLoad * (MinLoadMw + point.Mw)) + (CostPerMwOfUpwardHeadroom * point.Mw);
            Assert.Equal(cost, point.Cost, tolerance: 1.0);
        });

        // The minimum load makes the largest size the cheapest per MW, so there is one step. Its 50 MW cost 696,000,
        // which is 19.333 per MW and hour, and that is rounded up to a cent.
        var step = Assert.Single(ladder.Steps);
        Assert.Equal(RangeMw / 2, step.Mw);
        Assert.Equal(19.34, step.Price);
        Assert.Equal(RangeMw / 2, ladder.PlannedMw);
        Assert.Equal(LadderLimit.Machines, ladder.LimitedBy);
    }

    [Fact]
    public void Just_above_the_cost_of_each_step_a_new_plan_takes_it_and_just_below_it_does_not()
    {
        var ladder = Prepare(WithRisingCost(novemberPrice: 30)).OnlyLadder;

        Assert.True(ladder.Steps.Count >= 4, $"The ladder has only {ladder.Steps.Count} steps.");

        // The nudge is too small to reach the cost of a neighbouring step.
        var smallestRise = ladder.Steps.Zip(ladder.Steps.Skip(1), (lower, upper) => upper.Cost - lower.Cost).Min();
        var nudge = smallestRise / 4;
        Assert.All(ladder.Steps, step =>
        {
            Assert.Equal(step.TotalMw - step.Mw, PlanNovemberMw(novemberPrice: step.Cost - nudge));
            Assert.Equal(step.TotalMw, PlanNovemberMw(novemberPrice: step.Cost + nudge));
        });
    }

    [Fact]
    public void A_ladder_keeps_to_its_sizes_its_cap_and_its_number_of_steps_and_no_award_loses()
    {
        var unlimited = Prepare(WithRisingCost(price: "30", bidFields: "maxSteps: 200")).OnlyLadder;
        var lastStepButOne = unlimited.Steps[^2];
        var priceCap = Math.Round(lastStepButOne.Price, 2);

        var ladder = Prepare(WithRisingCost(price: "30", bidFields: $"maxSteps: 2, priceCap: {priceCap}")).OnlyLadder;

        Assert.Equal(2, ladder.Steps.Count);
        Assert.Equal(lastStepButOne.TotalMw, ladder.MaxMw);
        Assert.Equal(LadderLimit.PriceCap, ladder.LimitedBy);
        Assert.All(ladder.Steps, step =>
        {
            Assert.True(step.TotalMw >= 5, "The product's smallest offer is 5 MW.");
            Assert.Equal(0, step.Mw % 1);
            Assert.True(step.Price <= priceCap, $"{step.Price} is above the cap of {priceCap}.");

            // An award up to this step pays its cost, and at most a cent more per MW and hour from rounding up.
            var cost = unlimited.Costs.Single(point => point.Mw == step.TotalMw).Cost;
            Assert.InRange(AskedUpTo(step, ladder) - cost, 0, 0.01 * step.TotalMw * ladder.Hours);
        });
    }

    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    public void Up_and_down_can_be_delivered_and_pay_whichever_wins(string method)
    {
        var text = WithAmpleWater(Monthly("up", "up", price: 30, ", maxMw: 60"), Monthly("down", "down", price: 20));

        var ladders = PlanAndBid.Prepare(text, method: method).Bid.Ladders;

        // Both may win, so they share the range of 100 MW.
        var up = ladders.Single(ladder => ladder.Product == "up");
        var down = ladders.Single(ladder => ladder.Product == "down");
        Assert.Equal(60, up.MaxMw);
        Assert.Equal(40, down.MaxMw);
        Assert.Equal(LadderLimit.OtherProducts, down.LimitedBy);

        // Each may win alone, so each carries the cost of the minimum load.
        const double MinLoadCost = MinLoadMw * CostPerMwOfForcedLoad;
        const double UpCost = MinLoadCost + (60 * CostPerMwOfUpwardHeadroom);
        const double DownCost = MinLoadCost + (40 * CostPerMwOfForcedLoad);
        Assert.Equal(UpCost / 60 / NovemberHours, up.Steps.Single().Cost, tolerance: 0.01);
        Assert.Equal(DownCost / 40 / NovemberHours, down.Steps.Single().Cost, tolerance: 0.01);
    }

    [Fact]
    public void A_bid_leaves_headroom_for_all_that_an_earlier_one_may_still_win()
    {
        var text = WithAmpleWater(MonthlyWithEarlyGate("up", "up", price: 30), Monthly("down", "down", price: 20));
        var pending = new PendingBid("up", November, ExpectedMw: 0, MaxMw: 70, Price: null);

        var ladder = PlanAndBid.Prepare(text, pending: pending).OnlyLadder;

        Assert.Equal(RangeMw - 70, ladder.MaxMw);
    }

    // On 10 November the price is 30 above the water value, so only the headroom costs. On the next day it is 10 below,
    // so only the minimum load does, and the 100 MW of reserve share its cost.
    [Theory]
    [InlineData("2025-11-09T07:00", 80 - 50)]
    [InlineData("2025-11-10T07:00", (50 - 40) * MinLoadMw / RangeMw)]
    public void Four_hour_blocks_cost_what_their_own_hours_do(string at, double cost)
    {
        var text = WithAmpleWater(FourHourly("up", "up", price: 35));

        var ladders = PlanAndBid.Prepare(text, at).Bid.Ladders;

        var nextMidnight = At(at) + Duration.FromHours(17);
        var blockStarts = Enumerable.Range(0, 6).Select(block => nextMidnight + Duration.FromHours(4 * block));
        Assert.Equal(blockStarts, ladders.Select(ladder => ladder.Start));
        Assert.All(ladders, ladder =>
        {
            Assert.Equal(RangeMw, ladder.MaxMw);
            Assert.Equal(cost, ladder.Steps[^1].Price);
        });
    }

    [Fact]
    [Long]
    public void A_valley_bids_its_pooled_reserve()
    {
        var prepared = Prepare(Valley.ReplaceOnce("stages: 10", "stages: 4"));
        var outcomes = BidOutcome.Evaluate(prepared.Bid, prepared.Solved, new SolveOptions());

        // The valley has three reservoirs, and its product is sold in steps of 5 MW up to 60.
        Assert.Equal(60, prepared.OnlyLadder.MaxMw);
        Assert.All(prepared.OnlyLadder.Steps, step => Assert.Equal(0, step.Mw % 5));
        Assert.All(outcomes, outcome => Assert.Equal(3, outcome.Levels.Count));
    }

    /// <summary>What a ladder asks over its whole delivery for one step and all those before it.</summary>
    private static double AskedUpTo(BidStep lastStep, Ladder ladder)
    {
        var awardedSteps = ladder.Steps.Where(step => step.TotalMw <= lastStep.TotalMw);
        return awardedSteps.Sum(step => step.Mw * step.Price * ladder.Hours);
    }

    private static double PlanNovemberMw(double novemberPrice)
    {
        var plan = Plan(WithRisingCost(novemberPrice), "2025-10-20");
        return plan.Live!.Offers.First(offer => offer.Status == OfferStatus.Open).Mw;
    }

    private static string WithRisingCost(double novemberPrice)
    {
        var price = $"{{default: 30, ranges: [{{from: 2025-11-01, to: 2025-11-30, value: {novemberPrice}}}]}}";
        return WithRisingCost(price, bidFields: "maxSteps: 200");
    }

    /// <summary>
    /// Writes the synthetic plant with a low minimum load and little water. Each further MW of reserve then costs more,
    /// so the ladder has several steps.
    /// </summary>
    private static string WithRisingCost(string price, string bidFields)
    {
        var plant = Plant.ReplaceOnce("minMw: 24", "minMw: 0.2").ReplaceOnce("initial: 50", "initial: 45");
        var reserve = Reserve
            .ReplaceOnce("price: 45, minMw: 10", $"price: {price}, minMw: 5")
            .ReplaceOnce("stepMw: 1", $"stepMw: 1, bid: {{{bidFields}}}");
        return plant + reserve;
    }
}
