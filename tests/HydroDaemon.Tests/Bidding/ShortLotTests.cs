using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using static HydroDaemon.Tests.Bidding.CertainPlant;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Bidding;

/// <summary>The lots of an auction that are shorter than a stage are valued together, on their own hours.</summary>
public class ShortLotTests
{
    // The forecast of a price that repeats every day is not exact to the last digit.
    private const double PriceTolerance = 0.1;

    private static readonly string UpOnTurbine = PumpedPlant.Product(
        "up",
        $"direction: up, turbines: [unit], {PumpedPlant.FourHourly}, price: 100"
    );

    private static readonly string DownOnTurbine = PumpedPlant.Product(
        "down",
        $"direction: down, turbines: [unit], {PumpedPlant.FourHourly}, price: 40"
    );

    private static readonly string DownOnPump = PumpedPlant.Product(
        "down",
        $"direction: down, pumps: [lift], {PumpedPlant.FourHourly}, price: 100"
    );

    private static readonly Lazy<PlanAndBid> UpBid = new(() => PumpedPlant.Prepare(UpOnTurbine));
    private static readonly Lazy<PlanAndBid> PumpBid = new(() => PumpedPlant.Prepare(DownOnPump));
    private static readonly Lazy<PlanAndBid> UncertainBid = new(() => PrepareOnUncertainPrices(threads: 2));

    [Fact]
    public void A_pumped_storage_holds_its_dear_blocks_for_nothing_and_its_cheap_ones_for_the_lost_pumping()
    {
        // In 12 dear hours, 80 MW are enough to empty the lake. A cheap block sells 40 MWh at 20 instead of 80. The
        // first also stops two of the ten hours of pumping, and each further one four. Each such hour earns 80 · 80 −
        // 100 · 20.
        const double First = ((40 * 60) + (2 * 4400)) / (20 * 4.0);
        const double Further = ((40 * 60) + (4 * 4400)) / (20 * 4.0);

        var steps = UpBid.Value.Bid.Ladders.Select(ladder => ladder.Steps.Single()).ToList();

        Assert.All(steps, step => Assert.Equal(20, step.Mw));
        AssertPrices([First, Further, Further, 0, 0, 0], steps.Select(step => step.Cost));
        AssertPrices([First, First, First, 0, 0, 0], steps.Select(step => step.CostAlone!.Value));
        Assert.Equal([0, 0, 0], steps[3..].Select(step => step.Price));
    }

    [Fact]
    public void The_plan_offers_the_blocks_that_pay_and_says_from_which_price_the_others_would()
    {
        var plan = UpBid.Value.Solved.Plan;

        var firm = plan.Live!.Offers.Where(offer => offer is { Status: OfferStatus.Open, IsExpectation: false })
            .ToList();

        Assert.Equal([0, 0, 0, 20, 20, 20], firm.Select(offer => offer.Mw));
        AssertPrices([140, 140, 140, 0, 0, 0], firm.Select(offer => offer.MinPrice!.Value));
        Assert.Equal(plan.ExpectedProfit, plan.Objective, tolerance: 1.0);
        Assert.Empty(plan.Live.BrokenLimits);
    }

    [Fact]
    public void A_pump_that_holds_reserve_down_pumps_less_and_keeps_its_turbine_still()
    {
        // The cheap hours have 200 MWh to spare, so only the third block costs: 40 MWh, which earn 0.8 · 80 − 20 each.
        // Of the dear blocks one can be spared. Each further one leaves 400 MWh unsold, which earn 80 − 25 each.
        const double ThirdCheap = 40 * 44 / (20 * 4.0);
        const double FurtherDear = 400 * 55 / (20 * 4.0);

        var ladders = PumpBid.Value.Bid.Ladders;

        var meanCosts = ladders.Select(ladder => ladder.Costs[^1].Cost / (20 * 4));
        AssertPrices([0, 0, ThirdCheap, 0, FurtherDear, FurtherDear], meanCosts);
    }

    [Fact]
    public void Every_combination_of_awards_can_be_held_and_pays_for_itself()
    {
        foreach (var part in new[] { UpBid, PumpBid }.Select(prepared => prepared.Value.Bid.Parts.Single()))
        {
            var awards = Enumerable
                .Range(0, 1 << part.Ladders.Length)
                .Select(
                    double[] (bits) => [.. part.Ladders.Select((ladder, lot) => ((bits >> lot) & 1) * ladder.MaxMw)]
                );

            AssertEachAwardPays(part, [.. awards]);
        }
    }

    [Fact]
    public void Random_awards_of_two_products_on_uncertain_prices_pay_for_themselves()
    {
        var part = UncertainBid.Value.Bid.Parts.Single();
        var random = new Random(1);
        var awards = new List<double[]>();
        for (var i = 0; i < 100; i++)
        {
            awards.Add([.. part.Ladders.Select(ladder => DrawAward(ladder, random))]);
        }

        AssertEachAwardPays(part, awards);
    }

    [Fact]
    public void Sizes_that_are_valued_together_are_worth_what_each_is_when_solved_alone()
    {
        var text = PumpedPlant.Write(DownOnTurbine).ReplaceOnce("maxMw: 20, stepMw: 5", "stepMw: 1");
        var valuation = PlanAndBid.Prepare(text, PumpedPlant.BeforeGate).Bid.Parts.Single().Valuation;
        var awards = Enumerable.Range(5, 60).Select(double[] (mw) => [0, 20, mw, 0, 0, 0]).ToList();

        var together = valuation.PlansUnder(awards);

        foreach (var (award, plan) in awards.Zip(together))
        {
            var shortfall = valuation.PlansUnder([award])[0]!.Value - plan!.Value;
            Assert.InRange(shortfall / (award[2] * 4), -1e-6, PriceTolerance);
        }
    }

    [Fact]
    public void A_bid_is_the_same_on_any_number_of_threads()
    {
        var onOneThread = PrepareOnUncertainPrices(threads: 1);

        Assert.Equal(UncertainBid.Value.Solved.Plan.Live!.Offers, onOneThread.Solved.Plan.Live!.Offers);
        Assert.Equal(
            UncertainBid.Value.Bid.Ladders.SelectMany(ladder => ladder.Steps),
            onOneThread.Bid.Ladders.SelectMany(ladder => ladder.Steps)
        );
    }

    [Fact]
    public void Scarce_water_goes_to_the_blocks_that_are_worth_most()
    {
        // Each block takes 480 MWh of the 1,000. In the three cheap blocks they would be sold at 20 instead of 80.
        var text = WithWater(initialGwh: 1, FourHourly("down", "down", price: 5))
            .ReplaceOnce("{default: 40, ranges: [{from: 11-01, to: 11-10, value: 80}]}", "spot");
        var file = PumpedPlant.OnTwoRateTariff(text + "series: {spot: {kind: price, unit: EUR/MWh}}");

        var ladders = PlanAndBid.Prepare(file, PumpedPlant.BeforeGate, new SolveOptions()).Bid.Ladders;

        Assert.Equal([0, 0, 0, 100, 100, 0], ladders.Select(ladder => ladder.MaxMw));
    }

    [Theory]
    [InlineData("4h", 6)]
    [InlineData("hour", 25)]
    public void The_day_on_which_the_clocks_go_back_is_bid_for_25_hours(string period, int lotCount)
    {
        var text = WithAmpleWater(FourHourly("up", "up", price: 35)).ReplaceOnce("period: 4h", $"period: {period}");

        var ladders = PlanAndBid.Prepare(text, at: "2025-10-25T07:00").Bid.Ladders;

        Assert.Equal(lotCount, ladders.Count);
        Assert.Equal(25, ladders.Sum(ladder => ladder.Hours));
        Assert.All(ladders, ladder => Assert.Equal((50 - 40) * MinLoadMw / RangeMw, ladder.Steps.Single().Price));
    }

    [Theory]
    [InlineData("P1D", "2025-10-21T08:00")]
    [InlineData("PT0S", "2025-10-20T08:00")]
    public void A_gate_that_rolls_with_the_delivery_sells_one_block(string gate, string start)
    {
        var text = WithAmpleWater(FourHourly("up", "up", price: 35)).ReplaceOnce("{daysBefore: 1, at: '09:00'}", gate);

        var ladder = PlanAndBid.Prepare(text, at: "2025-10-20T07:00").OnlyLadder;

        Assert.Equal(At(start), ladder.Start);
        Assert.Equal(RangeMw, ladder.PlannedMw);
    }

    [Fact]
    public void A_pool_of_two_turbines_runs_the_second_only_for_what_the_first_cannot_hold()
    {
        var text = WithAmpleWater(FourHourly("up", "up", price: 35))
            .ReplaceOnce("turbines: [unit]", "turbines: [unit, spare]")
            .ReplaceOnce("zones:", "  spare: {from: lake, maxMw: 130, minMw: 30}\nzones:");

        var ladders = PlanAndBid.Prepare(text, at: "2025-10-20T07:00").Bid.Ladders;

        Assert.All(ladders.SelectMany(ladder => ladder.Costs.Skip(1)), point =>
        {
            var forcedMw = point.Mw <= RangeMw ? MinLoadMw : MinLoadMw + 30;
            Assert.Equal(4 * (50 - 40) * forcedMw, point.Cost, tolerance: 0.1);
        });
        Assert.All(ladders, ladder => Assert.Equal(200, ladder.MaxMw));
    }

    [Fact]
    public void Blocks_leave_room_for_a_pending_bid_in_their_own_hours_only()
    {
        var text = WithAmpleWater(FourHourly("up", "up", price: 35), Monthly("down", "down", price: 0));
        var pending = new PendingBid(
            "down",
            Between("2025-10-21T04:00", "2025-10-21T08:00"),
            ExpectedMw: 0,
            MaxMw: 70,
            Price: null
        );

        var ladders = PlanAndBid.Prepare(text, at: "2025-10-20T07:00", pending: pending).Bid.Ladders;

        Assert.Equal([100, 30, 100, 100, 100, 100], ladders.Select(ladder => ladder.MaxMw));
    }

    [Fact]
    public void The_cost_alone_is_kept_in_a_stored_bid()
    {
        var step = UpBid.Value.Bid.Ladders[1].Steps.Single();

        Assert.Equal(step, BidStepJson.Of(step).ToPlanning());
    }

    private static PlanAndBid PrepareOnUncertainPrices(int threads)
    {
        var file = File(PumpedPlant.Write(UpOnTurbine, DownOnTurbine));
        return PlanAndBid.Prepare(file, PumpedPlant.BeforeGate, new SolveOptions(Threads: threads));
    }

    private static double DrawAward(Ladder ladder, Random random)
    {
        var wonSteps = random.Next(ladder.Steps.Count + 1);
        return ladder.Steps.Take(wonSteps).Sum(step => step.Mw);
    }

    private static void AssertEachAwardPays(BidPart part, List<double[]> awards)
    {
        var valueWithoutAward = part.Valuation.PlansUnder([new double[part.Ladders.Length]])[0]!.Value;
        foreach (var award in awards)
        {
            var plan = part.Valuation.PlansUnder([award])[0];
            Assert.NotNull(plan);

            var asked = part.Ladders.Zip(award, SumAskedPay).Sum();
            var loss = valueWithoutAward - plan.Value;
            Assert.True(loss <= asked + 1, $"The award {string.Join(", ", award)} loses {loss} and asks {asked}.");
        }
    }

    private static double SumAskedPay(Ladder ladder, double mw) =>
        ladder.Steps.Where(step => step.TotalMw <= mw).Sum(step => step.Mw * step.Price * ladder.Hours);

    private static void AssertPrices(double[] expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) <= PriceTolerance);
}
