using HydroDaemon.Demo;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>The regional system of Epe et al. in <c>config/epe.yaml</c>, cut short. Its stages last 8 hours.</summary>
public class EpeSystemTests
{
    private const string Today = "2025-11-03";

    [Theory]
    [InlineData(6)]
    [InlineData(7)]
    [Long]
    public void On_a_few_days_benders_equals_extensive(int stages)
    {
        var file = LoadWithSyntheticSeries(stages);
        var inputs = Synthetic.Known(file, Today);
        var options = new SolveOptions(Gap: 1e-6);

        var problem = new LiveProblem(file.Case, inputs, options.Parallel).ToProblem(GraphShape.Lattice);

        // The tree branches in two at every stage. After the first day it recombines into three subtrees.
        Assert.Equal([2, 4, 8, 3 * 2, 3 * 4, 3 * 8], problem.Stages.Take(6).Select(stage => stage.Nodes.Count));
        Assert.All(problem.Stages, stage => Assert.Equal(8, stage.Blocks.Count));

        var benders = SolverChoice.Benders.Solve(problem, options)!;
        var extensive = SolverChoice.Extensive.Solve(problem, options)!;

        Assert.Equal(1, benders.Objective / extensive.Objective, tolerance: 1e-5);
        Assert.Equal(1, benders.Bound!.Value / extensive.Objective, tolerance: 1e-5);
    }

    [Fact]
    [Long]
    public void On_three_weeks_the_gap_closes_and_the_profit_of_fresh_paths_agrees()
    {
        var file = LoadWithSyntheticSeries(stages: 21 * 3);

        var plan = Planner.Solve(file.Case, Synthetic.Known(file, Today), new SolveOptions(Gap: 0.005));

        Assert.Equal("benders", plan.Method);
        Assert.Equal("optimal", plan.Status);
        Assert.Equal(plan.Objective, plan.Profit.P50, tolerance: plan.Profit.StandardDeviation / 2);

        // The case holds the Huntorf cavern between 870 and 1,450 MWh.
        var cavernTargets = plan.Targets.Where(target => target.Reservoir == "huntorf").ToList();
        Assert.NotEmpty(cavernTargets);
        Assert.All(cavernTargets, target => Assert.InRange(target.Mean, 870 - 1e-3, 1450 + 1e-3));
    }

    [Fact]
    [Long]
    public async Task The_daemon_plans_with_the_coal_plant_until_an_outage_stops_it()
    {
        // The rig has no series of demand, so a constant takes its place.
        var text = ReadCase(stages: 4)
            .ReplaceOnce("{series: load, scale: 6}", "900")
            .ReplaceOnce("  load: {kind: demand, unit: MW}\n", "");
        await using var rig = await Daemon.DaemonRig.StartAsync(text, $"{Today}T06:00");
        await rig.RunUntilAsync($"{Today}T06:01");
        var firstPlan = await rig.GetLatestPlanAsync("epe");

        await rig.SendAsync(
            $"{Today}T06:02",
            "outage",
            "'case':'epe','machine':'coal','start':'2025-11-03T00:00Z','end':'2025-11-06T00:00Z','availableMw':0"
        );
        await rig.RunUntilAsync($"{Today}T06:10");
        var secondPlan = await rig.GetLatestPlanAsync("epe");

        Assert.Equal(2, rig.Targets.Count);

        var beforeOutage = firstPlan.Document.Production!;
        Assert.True(beforeOutage.Mwh["coal"] > 1, "The coal plant must run before the outage is known.");
        Assert.Contains(beforeOutage.Loads, load => load is { Machine: "coal", Online: > 1e-6 });

        var duringOutage = secondPlan.Document.Production!;
        Assert.True(duringOutage.Mwh["coal"] <= 1, "The coal plant must not run during its outage.");
        Assert.DoesNotContain(duringOutage.Loads, load => load is { Machine: "coal", Online: > 1e-6 });
    }

    private static string ReadCase(int stages) =>
        File.ReadAllText(Project.File("config/epe.yaml")).ReplaceOnce("stages: 1095", $"stages: {stages}");

    private static CaseFile LoadWithSyntheticSeries(int stages) =>
        SyntheticValley.FillHistories(Synthetic.File(ReadCase(stages)), Synthetic.At(Today));
}
