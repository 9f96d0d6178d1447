using System.Globalization;
using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Bidding;

public class LadderTests
{
    // No uncertainty, and water that is worth 50 a MWh. November has 240 hours at 80 and 480 at 40.
    private const string Certain = """
        name: plant
        horizon: {timeZone: Europe/Zurich, step: month, stages: 3}
        reservoirs:
          lake: {unit: GWh, max: 1000, initial: 500, endValue: 50000}
        turbines:
          unit: {from: lake, maxMw: 120, minMw: 20}
        zones:
          market: {price: {default: 40, ranges: [{from: 11-01, to: 11-10, value: 80}]}}
        reserves:

        """;

    // With a low least load and little water, each further MW costs more.
    private static readonly string Curved =
        Plant
            .Replace("minMw: 24, kwhPerM3: 2", "minMw: 2, kwhPerM3: 2")
            .Replace("max: 100, initial: 50", "max: 100, initial: 45")
        + """
            reserves:
              secondary: {turbines: [unit], period: month, gateClosure: P7D, price: PRICE, minMw: 5, stepMw: 1, bid: {maxSteps: 200}}

            """;

    internal static (SolvedPlan Solved, Bid Bid) Prepare(
        string text,
        string at = "2025-10-20",
        Func<PlanningInputs, PlanningInputs>? change = null,
        string method = "auto"
    )
    {
        var (file, options) = (File(text), new SolveOptions(method));
        var solved = Planner.SolveWithPolicy(file.Case, (change ?? (inputs => inputs))(Known(file, at)), options);
        return (
            solved,
            new Bidder(solved, solved.Live!, options).Prepare(Auction.FindUpcoming(file.Case, solved.Plan.Live!)[0])
        );
    }

    // Running costs 10 a MWh in 480 hours, and keeping room 30 in 240: 4,800 a MW of floor and 7,200 a MW of room.
    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    [InlineData("extensive")]
    public void The_cost_is_the_least_load_in_cheap_hours_and_the_room_in_dear_ones(string method)
    {
        var ladder = Prepare(Certain + Product("secondary", "symmetric", 30), method: method).Bid.Ladders.Single();

        Assert.All(ladder.Costs.Skip(1), point =>
            Assert.Equal((4800 * (20 + point.Mw)) + (7200 * point.Mw), point.Cost, 1.0)
        );
        var step = Assert.Single(ladder.Steps);
        Assert.Equal(
            (50, 19.34, 50, LadderLimit.Machines),
            (step.Mw, step.Price, ladder.PlannedMw, EndsAt: ladder.LimitedBy)
        );
    }

    [Fact]
    public void Just_above_the_cost_of_each_step_a_new_plan_takes_it_and_just_below_it_does_not()
    {
        var ladder = Prepare(Priced(30)).Bid.Ladders.Single();
        var costs = ladder.Steps.Select(step => step.Cost).ToList();
        var nudge = costs.Zip(costs.Skip(1), (low, high) => high - low).Min() / 4;

        Assert.True(costs.Count >= 4, $"only {costs.Count} corners");
        Assert.All(ladder.Steps, step =>
            Assert.Equal(
                (step.TotalMw - step.Mw, step.TotalMw),
                (Offered(step.Cost - nudge), Offered(step.Cost + nudge))
            )
        );

        static string Priced(double november) =>
            Curved.Replace(
                "PRICE",
                $"{{default: 30, ranges: [{{from: 2025-11-01, to: 2025-11-30, value: {november}}}]}}"
            );

        static double Offered(double price) =>
            Plan(Priced(price), "2025-10-20").Live!.Offers.First(offer => offer.Status == OfferStatus.Open).Mw;
    }

    [Fact]
    public void A_ladder_keeps_to_its_sizes_its_cap_and_its_number_of_steps_and_no_award_loses()
    {
        var free = Prepare(Curved.Replace("PRICE", "30")).Bid.Ladders.Single();
        var cap = Math.Round(free.Steps[^2].Price, 2);
        var ladder = Prepare(Curved.Replace("PRICE", "30").Replace("maxSteps: 200", $"maxSteps: 2, priceCap: {cap}"))
            .Bid.Ladders.Single();

        Assert.Equal(
            (2, free.Steps[^2].TotalMw, LadderLimit.PriceCap),
            (ladder.Steps.Count, ladder.MaxMw, ladder.LimitedBy)
        );
        Assert.All(ladder.Steps, step =>
        {
            Assert.True(step.TotalMw >= 5 && step.Mw % 1 == 0 && step.Price <= cap);
            var asked = ladder
                .Steps.Where(one => one.TotalMw <= step.TotalMw)
                .Sum(one => one.Mw * one.Price * ladder.Hours);
            Assert.InRange(
                asked - free.Costs.Single(point => point.Mw == step.TotalMw).Cost,
                0,
                0.01 * step.TotalMw * ladder.Hours
            );
        });
    }

    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    public void Up_and_down_can_be_delivered_and_pay_whichever_wins(string method)
    {
        var ladders = Prepare(
            Certain + Product("up", "up", 30, ", maxMw: 60") + Product("down", "down", 20),
            method: method
        ).Bid.Ladders;
        var (up, down) = (
            ladders.Single(ladder => ladder.Product == "up"),
            ladders.Single(ladder => ladder.Product == "down")
        );

        // Each may win alone, so each carries the least load: 96,000.
        Assert.Equal((60, 40, LadderLimit.OtherProducts), (up.MaxMw, down.MaxMw, EndsAt: down.LimitedBy));
        Assert.Equal((96_000 + (7200 * 60.0)) / 60 / 720, up.Steps.Single().Cost, 0.01);
        Assert.Equal((96_000 + (4800 * 40.0)) / 40 / 720, down.Steps.Single().Cost, 0.01);
    }

    [Fact]
    public void A_bid_leaves_room_for_all_that_an_earlier_one_may_still_win()
    {
        var text = Certain + Product("up", "up", 30).Replace("P7D", "P20D") + Product("down", "down", 20);
        var waiting = new PendingBid("up", Between("2025-11-01", "2025-12-01"), 0, 70, null);

        Assert.Equal(
            30,
            Prepare(text, change: inputs => inputs with { PendingBids = [waiting] }).Bid.Ladders.Single().MaxMw
        );
    }

    // On 10 November the price is 30 above the water's value, so only the room costs. The day after, only the least load does.
    [Theory]
    [InlineData("2025-11-09T07:00", 30)]
    [InlineData("2025-11-10T07:00", 2)]
    public void Four_hour_blocks_cost_what_their_own_hours_do(string at, double cost)
    {
        var product = Product("up", "up", 35)
            .Replace("period: month, gateClosure: P7D", "period: 4h, gateClosure: {daysBefore: 1, at: '09:00'}");
        var ladders = Prepare(Certain + product, at).Bid.Ladders;

        Assert.Equal(
            Enumerable.Range(0, 6).Select(block => At(at) + Duration.FromHours(17 + (4 * block))),
            ladders.Select(ladder => ladder.Start)
        );
        Assert.All(ladders, ladder => Assert.Equal((100, cost), (MostMw: ladder.MaxMw, ladder.Steps[^1].Price)));
    }

    // 30 GWh hold 41.7 MW for 720 hours: the least load of 20, and 21 more.
    [Theory]
    [InlineData("dp")]
    [InlineData("extensive")]
    public void A_ladder_ends_where_the_water_does_and_says_so(string method)
    {
        var (solved, bid) = Prepare(
            Certain.Replace("initial: 500", "initial: 30") + Product("down", "down", 30),
            method: method
        );
        var outcomes = BidOutcome.Evaluate(bid, solved, new SolveOptions());

        Assert.Equal((21, LadderLimit.Water), (bid.Ladders[0].Costs[^1].Mw, EndsAt: bid.Ladders[0].LimitedBy));
        Assert.Equal((0, 1), (outcomes[0].WaterShortageProbability, outcomes[^1].WaterShortageProbability));
    }

    [Fact]
    public void Shared_reserve_is_not_offered_beyond_the_water_at_the_price_of_a_penalty()
    {
        var text = Certain.Replace("initial: 500", "initial: 30") + Product("down", "down", 30, ", sustainHours: 0.25");

        Assert.InRange(Prepare(text).Bid.Ladders.Single().Costs[^1].Mw, 10, 21);
    }

    // 1 GWh holds the least load of 20 MW and 100 more for two blocks, and 40 MWh are left for the others.
    [Fact]
    public void The_blocks_of_a_day_do_not_sell_the_same_water_twice()
    {
        var product = Product("down", "down", 35)
            .Replace("period: month, gateClosure: P7D", "period: 4h, gateClosure: {daysBefore: 1, at: '09:00'}");
        var ladders = Prepare(Certain.Replace("initial: 500", "initial: 1") + product, "2025-10-20T07:00").Bid.Ladders;

        Assert.Equal([100, 100, 0, 0, 0, 0], ladders.Select(ladder => ladder.MaxMw));
    }

    // The bid that waits may take 60 MW for 720 hours, 43.2 GWh. The 16.8 that are left hold 23 MW more.
    [Fact]
    public void A_bid_leaves_water_for_all_that_an_earlier_one_may_still_win()
    {
        var text =
            Certain.Replace("initial: 500", "initial: 60")
            + Product("early", "down", 0).Replace("P7D", "P20D")
            + Product("down", "down", 20);
        var waiting = new PendingBid("early", Between("2025-11-01", "2025-12-01"), 0, 40, null);

        var ladder = Prepare(text, change: inputs => inputs with { PendingBids = [waiting] }).Bid.Ladders.Single();

        Assert.Equal((23, LadderLimit.Water), (ladder.Costs[^1].Mw, EndsAt: ladder.LimitedBy));
    }

    // With the offer the unit runs at 70 MW throughout. Without, at 120 MW for 240 hours.
    [Fact]
    public void The_outcomes_differ_by_the_pay_less_the_cost_and_by_the_water_used()
    {
        var (solved, bid) = Prepare(Certain + Product("secondary", "symmetric", 30));
        var outcomes = BidOutcome.Evaluate(bid, solved, new SolveOptions());
        var (without, with) = (outcomes[0], outcomes[1]);

        Assert.Equal([AwardScenario.Nothing, AwardScenario.Everything], outcomes.Select(outcome => outcome.Awarded));
        Assert.Equal(solved.Plan.ExpectedProfit, with.ExpectedProfit, 1.0);
        Assert.Equal((30 * 50 * 720) - 696_000, with.ExpectedProfit - without.ExpectedProfit, 1.0);
        Assert.Equal((30 * 50 * 720) - 696_000, with.Cvar - without.Cvar, 1.0);
        Assert.Equal(500 - (0.120 * 240), without.Levels[0].Mean[1], 1e-6);
        Assert.Equal(500 - (0.070 * 720), with.Levels[0].Mean[1], 1e-6);
        Assert.Equal(0, with.WaterShortageProbability);
    }

    [Fact]
    public void A_valley_bids_its_shared_reserve()
    {
        var (solved, bid) = Prepare(Valley.Replace("stages: 10", "stages: 4"));
        var ladder = bid.Ladders.Single();

        Assert.Equal(60, ladder.MaxMw);
        Assert.All(ladder.Steps, step => Assert.Equal(0, step.Mw % 5));
        Assert.All(BidOutcome.Evaluate(bid, solved, new SolveOptions()), outcome =>
            Assert.Equal(3, outcome.Levels.Count)
        );
    }

    // At a cost of 10: 20 earns 10 · 4/5, 30 earns 20 · 3/5, 32 earns 22 · 2/5, and 60 earns 50 · 1/5.
    [Theory]
    [InlineData(10, 1000, 30, 0.6)]
    [InlineData(10, 25, 25, 0.6)]
    [InlineData(25, 1000, 60, 0.2)]
    [InlineData(70, 1000, 70, 0)]
    public void Paid_as_bid_a_step_asks_what_earns_most_and_never_less_than_its_cost(
        double cost,
        double cap,
        double price,
        double chance
    )
    {
        var past = new ClearingPriceForecast([5, 20, 30, 32, 60], 5);

        Assert.Equal(
            (price, chance),
            (past.BestPayAsBidPrice(cost, cap), past.WinProbability(past.BestPayAsBidPrice(cost, cap)))
        );
    }

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public void Chances_come_true_about_as_often_as_they_say_on_German_auctions()
    {
        var results = System
            .IO.File.ReadLines(Project.Shared("data/history/afrr_capacity_de_4h.csv"))
            .Select(line => line.Split(','))
            .Where(cells =>
                cells[0].StartsWith("202", StringComparison.Ordinal) && cells[0][3] >= '3' && cells[3].Length > 0
            )
            .Select(cells => (double?)double.Parse(cells[3], CultureInfo.InvariantCulture))
            .Where((_, i) => i % 6 == 2)
            .ToArray();
        var bids = Enumerable
            .Range(120, results.Length - 120)
            .Select(day => (Past: ClearingPriceForecast.FromResults(results[(day - 120)..day]), Result: results[day]))
            .Select(one => (Price: one.Past.BestPayAsBidPrice(3, 1000), one.Past, one.Result))
            .ToList();

        Assert.Equal(
            bids.Average(bid => bid.Past.WinProbability(bid.Price)!.Value),
            bids.Average(bid => bid.Price <= bid.Result ? 1 : 0),
            0.08
        );
    }

    private static string Product(string name, string direction, double price, string more = "") =>
        $"  {name}: {{direction: {direction}, turbines: [unit], period: month, gateClosure: P7D, price: {price}, minMw: 10, stepMw: 1{more}}}\n";
}
