using HydroDaemon.Daemon;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Questions;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Web;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies;

public class QuestionTests
{
    [Fact]
    public void A_move_goes_to_its_causes_and_the_parts_add_up()
    {
        using var bench = new Bench(Plant + ReserveDearInNovember, "2025-10-06T08:00");
        bench.Level("2025-10-06T08:00", 80);
        bench.Until("2025-10-06T08:01").Level("2025-10-06T08:02", 30);
        bench.Send(
            "2025-10-06T08:02",
            "outage",
            $"'case':'plant','machine':'unit','start':'{At("2025-11-10")}','end':'{At("2025-11-11")}','availableMw':84"
        );
        var later = bench.Until("2025-10-06T08:03").Daemon.Station.LastPlan("plant");

        var moves = ChangeDocument.Of(bench.Database, later, null, new SolveOptions()).Moves;

        var (water, offer) = (moves[0], moves[1]);
        Assert.All(moves, move => Assert.Equal(move.To - move.From, move.Parts.Values.Sum(), 1e-9));
        Assert.Equal(later.Live.Reservoirs[0].TargetAt(water.Time).WaterValue / 2000, water.To, 1e-9);
        Assert.True(
            water.Parts["level"] > 0.9 * (water.To - water.From) && water.To > water.From + 1,
            string.Join(", ", water.Parts)
        );
        Assert.Equal((0, 0), (water.Parts["prices"], water.Parts["inflow"]));
        Assert.Equal(0, water.Parts["auctions"], 1e-6);

        // Symmetric reserve has half of the range between 24 MW and 120, and then 84.
        Assert.Equal((48, 30), (offer.From, offer.To));
    }

    // With no costs and no value for the water left, all money scales with the price.
    [Fact]
    public void What_if_prices_double_so_does_the_profit()
    {
        var file = File(Plant.Replace("endValue: 150000", "endMin: 20"));
        var inputs = Known(file, "2025-10-06");
        var live = Planner.Solve(file.Case, inputs, new SolveOptions());

        var doubled = new WhatIf(new Dictionary<string, double>(), 2, 1, null).Solve(
            new PlanWithInputs(file.Case, inputs, live.Live!),
            new SolveOptions()
        );

        Assert.Equal(2, doubled.ExpectedProfit / live.ExpectedProfit, 0.01);
    }

    [Fact]
    public async Task Side_work_gives_way_to_a_real_plan_and_begins_again_after_it()
    {
        using var side = new SideWork();
        var (started, dropped) = (0, false);
        var work = side.Run(
            options =>
                Interlocked.Increment(ref started) == 1 && (dropped = options.Cancellation.WaitHandle.WaitOne())
                    ? throw new OperationCanceledException()
                    : started,
            TestContext.Current.CancellationToken
        );
        await Wait.Until(() => started == 1, () => "the start");

        side.PlanStarts();
        await Wait.Until(() => dropped, () => "the work to be dropped");
        Assert.Equal(1, started);
        side.PlanEnds();

        Assert.Equal(2, await work);
    }
}
