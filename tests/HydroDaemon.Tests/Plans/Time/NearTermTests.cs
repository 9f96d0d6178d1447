using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans.Time;

/// <summary>The first two weeks are planned day by day, and the plan still reports by the stages of its case.</summary>
public class NearTermTests
{
    private const string Monday = "2025-06-02";
    private const string SharedNodesNote = "The scenarios part only where a stage starts";

    private static readonly string Lake = Plant.ReplaceOnce("step: month, stages: 14", "step: week, stages: 3");

    // The turbine empties 4 hm³ in 67 hours.
    private static readonly string Basin = Lake.ReplaceOnce("max: 100, initial: 50", "max: 4, initial: 2");

    private static readonly Lazy<SolvedPlan> BasinPlan = new(() => Solve(Basin));

    [Fact]
    public void Paths_that_have_been_alike_so_far_have_the_same_level()
    {
        var paths = BasinPlan.Value.Simulation.Paths;

        foreach (var day in new[] { 0, 1, 2 })
        {
            var histories = paths.GroupBy(path => string.Join(' ', path.Nodes[..(day + 1)])).ToList();
            Assert.Contains(histories, history => history.DistinctBy(path => path.Nodes[day + 1]).Count() > 1);
            Assert.All(histories, history =>
            {
                var levels = history.Select(path => path.LevelsAfter(day)[0]).ToList();
                Assert.Equal(levels.Min(), levels.Max(), tolerance: 1e-9);
            });
        }
    }

    [Fact]
    public void The_band_opens_with_the_first_day_whose_prices_are_unknown()
    {
        var onlyPriceUncertain = Basin.ReplaceOnce("inflow: river", "inflow: 8");

        var targets = Plan(onlyPriceUncertain, Monday).Live!.Reservoirs[0].Targets;

        Assert.Equal(targets[0].P10, targets[0].P90, tolerance: 0.02);
        Assert.InRange(targets[1].P90 - targets[1].P10, 0.1, 4);
    }

    [Fact]
    public void Targets_water_values_and_fans_go_by_calendar_stage()
    {
        var plan = BasinPlan.Value.Plan;

        var live = plan.Live!;
        Assert.Equal([At("2025-06-09"), At("2025-06-16"), At("2025-06-23")], live.StageEnds);
        Assert.Equal([0, 1, 2], plan.Targets.Select(target => target.Stage));
        Assert.Equal([0, 1, 2], plan.WaterValues.Select(curve => curve.Stage));
        var levelsAtStageEnds = live.StageEnds.Select(end => live.Reservoirs[0].TargetAt(end).Mean);
        Assert.Equal(levelsAtStageEnds, plan.Targets.Select(target => target.Mean));
        Assert.Equal(2, live.Fans.Count);
        Assert.All(live.Fans, fan => Assert.Equal(3, fan.Mean.Length));
    }

    [Fact]
    public void Loads_and_zone_prices_are_means_over_a_calendar_stage()
    {
        const string Text = """
            name: island
            horizon: {timeZone: Europe/Zurich, step: week, stages: 3}
            thermals:
              coal: {maxMw: 100, cost: {default: 20, ranges: [{from: 2025-06-03, to: 2025-06-03, value: 90}]}, commitment: {minMw: 10}}
            zones:
              island: {demandMw: {default: 50, ranges: [{from: 2025-06-10, to: 2025-06-10, value: 85}]}}
            """;

        var plan = Plan(Text, Monday, options: new SolveOptions { Method = "extensive" });

        // One day in seven is dearer by 70, and one has 35 MW more.
        Assert.Equal([30, 20, 20], plan.Prices.Select(price => Math.Round(price.Mean, 3)));
        Assert.Equal([50, 55, 50], plan.Production!.Loads.Select(load => Math.Round(load.Mw, 3)));
    }

    [Fact]
    public void A_note_gives_the_resolution_and_its_reason()
    {
        var basinNote = Assert.Single(BasinPlan.Value.Plan.Notes, IsOnResolution);
        var lakeNote = Assert.Single(Plan(Lake, Monday).Notes, IsOnResolution);

        Assert.Contains("single hours: 'lake' can fill or empty in ", basinNote);
        Assert.EndsWith("ranked by price: no lake can fill or empty within a stage.", lakeNote);
        Assert.DoesNotContain(BasinPlan.Value.Plan.Notes, note => note.Contains(SharedNodesNote));
    }

    [Theory]
    [InlineData("extensive", "lattice")]
    [InlineData("auto", "n-level")]
    [InlineData("auto", "forward")]
    public void A_tree_has_daily_targets_too_and_says_that_its_days_know_their_stage(string method, string graph)
    {
        var text = Lake.ReplaceOnce("paths: 400", $"graph: {graph}, paths: 400");

        var plan = Plan(text, Monday, options: new SolveOptions { Method = method });

        Assert.Contains(plan.Notes, note => note.Contains(SharedNodesNote));
        Assert.Equal(14 + 1, plan.Live!.Reservoirs[0].Targets.Count);
    }

    [Fact]
    public void Nested_risk_takes_about_the_same_premium_from_days_as_from_their_stage()
    {
        var twoWeeks = Lake.ReplaceOnce("stages: 3", "stages: 2");
        var averse = twoWeeks + "\nrisk: {alpha: 0.2, weight: 0.5}";

        var dailyPremium = ComputeObjective(twoWeeks, byStage: false) - ComputeObjective(averse, byStage: false);
        var weeklyPremium = ComputeObjective(twoWeeks, byStage: true) - ComputeObjective(averse, byStage: true);

        // With the full weight on each day, the premium would be about √7 = 2.6 times as high.
        Assert.InRange(dailyPremium / weeklyPremium, 1 / 1.5, 1.5);
    }

    [Fact]
    public void Calm_and_windy_days_survive_in_later_stages_behind_a_grid_limit()
    {
        var text =
            Basin.ReplaceOnce("price: spot}", "price: spot, maxSellMw: 130}")
            + "\nrenewables: {park: {availableMw: wind}}";
        var pastWeeks = CalendarStep.Week.PeriodsOverlapping(Between("2024-06-03", Monday), Zurich);

        var lastStage = CreateProblem(text, byStage: false).Stages[^1];

        var planned = lastStage.Nodes.Average(node => RelativeRange(ListDailyMeans(lastStage, node["wind"])));
        var real = pastWeeks.Average(week => RelativeRange(ListRealDailyWind(week)));
        Assert.InRange(planned / real, 0.7, 1.3);
    }

    private static bool IsOnResolution(string note) => note.Contains("are planned one by one");

    private static SolvedPlan Solve(string text)
    {
        var file = File(text);
        return Planner.SolveWithPolicy(file.Case, Known(file, Monday), new SolveOptions());
    }

    private static Problem CreateProblem(string text, bool byStage)
    {
        var file = File(text);
        var live = new LiveProblem(file.Case, Known(file, Monday), new ParallelOptions(), mustUnroll: byStage);
        return live.ToProblem(GraphShape.Lattice);
    }

    private static double ComputeObjective(string text, bool byStage)
    {
        var problem = CreateProblem(text, byStage);
        return SolverChoice.Dynamic.Solve(problem, new SolveOptions())!.Objective;
    }

    private static double RelativeRange(List<double> values) => (values.Max() - values.Min()) / values.Average();

    private static List<double> ListRealDailyWind(Interval week) =>
        [
            .. CalendarStep
                .Day.PeriodsOverlapping(week, Zurich)
                .Select(day => Synthetic.Series["wind"].AverageOver(day).Mean),
        ];

    private static List<double> ListDailyMeans(Stage stage, double[] valueByBlock)
    {
        var means = new List<double>();
        foreach (var day in CalendarStep.Day.PeriodsOverlapping(stage.Time!.Value, Zurich))
        {
            var sums = stage.Blocks.Zip(valueByBlock, (block, value) => value * block.Time!.Value.OverlapHours(day));
            means.Add(sums.Sum() / day.Hours());
        }

        return means;
    }
}
