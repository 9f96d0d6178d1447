using System.Text.Json.Nodes;
using HydroDaemon.Demo;
using HydroDaemon.Imports;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>The papers' systems in <c>config/</c>.</summary>
public class PaperSystemTests
{
    private const string Now = "2025-11-03";

    [Theory]
    [InlineData(6)]
    [InlineData(7)]
    [Long]
    public void On_a_few_days_of_epes_system_benders_equals_extensive(int stages)
    {
        var (file, options) = (Epe(stages), new SolveOptions(Gap: 1e-6));
        var problem = new LiveProblem(file.Case, Synthetic.Known(file, Now), options.Parallel).ToProblem(
            GraphShape.Lattice
        );
        Assert.Equal([2, 4, 8, 6, 12, 24], problem.Stages.Take(6).Select(stage => stage.Nodes.Count));
        Assert.All(problem.Stages, stage => Assert.Equal(8, stage.Blocks.Count));
        var (benders, exact) = (
            SolverChoice.Benders.Solve(problem, options)!,
            SolverChoice.Extensive.Solve(problem, options)!
        );
        Assert.Equal(1, benders.Objective / exact.Objective, 1e-5);
        Assert.Equal(1, benders.Bound!.Value / exact.Objective, 1e-5);
    }

    [Fact]
    [Long]
    public void Three_weeks_of_it_close_the_gap_and_the_profit_of_fresh_paths_agrees()
    {
        var file = Epe(63);
        var plan = Planner.Solve(file.Case, Synthetic.Known(file, Now), new SolveOptions(Gap: 0.005));
        Assert.Equal(("benders", "optimal"), (plan.Method, plan.Status));
        Assert.Equal(plan.Objective, plan.Profit.P50, plan.Profit.StandardDeviation / 2);
        Assert.All(plan.Targets.Where(target => target.Reservoir == "huntorf"), target =>
            Assert.InRange(target.Mean, 870 - 1e-3, 1450 + 1e-3)
        );
    }

    [Fact]
    [Long]
    public void The_daemon_plans_it_and_an_outage_of_the_coal_plant_stops_that()
    {
        var text = File.ReadAllText(Project.File("config/epe.yaml"))
            .Replace("stages: 1095", "stages: 4")
            .Replace("{series: load, scale: 6}", "900")
            .Replace("  load: {kind: demand, unit: MW}\n", "");
        using var bench = new Daemon.Bench(text, $"{Now}T06:00").Until($"{Now}T06:01");
        bench.Send(
            $"{Now}T06:02",
            "outage",
            "'case':'epe','machine':'coal','start':'2025-11-03T00:00Z','end':'2025-11-06T00:00Z','availableMw':0"
        );
        var coal = bench
            .Until($"{Now}T06:10")
            .Targets.ConvertAll(targets =>
                bench.Daemon.Station.Plans.Get("epe", targets.Sequence)!.Document.Production!
            )
            .ConvertAll(made =>
                (Runs: made.Mwh["coal"] > 1, IsOn: made.Loads.Any(load => load is { Machine: "coal", Online: > 1e-6 }))
            );
        Assert.Equal([(true, true), (false, false)], coal);
    }

    // Her table 5.18 and 5.20. The curves are ours, and the emissions depend on their shapes.
    [Fact]
    public async Task Rossa_webers_six_scenarios_are_the_variations_of_one_case()
    {
        double[] costs = [53_868_770, 75_809_492, 76_149_077, 69_073_479, 67_517_006, 73_832_203];
        double[] tonnes = [651_495, 147_655, 353_709, 533_245, 570_080, 491_339];
        var (code, output, _) = await Project.Run("sweep", Project.File("config/rossa-weber.yaml"), "--json");
        var rows = JsonNode.Parse(output)!["rows"]!.AsArray();
        Assert.Equal((0, 6, "5-bottleneck"), (code, rows.Count, (string?)rows[4]!["set"]!["variation"]));
        Assert.All(rows.Select(row => row!["figures"]!).Index(), row =>
        {
            Assert.Equal(1, (double)row.Item["productionCost"]! / costs[row.Index], 0.025);
            Assert.Equal(tonnes[row.Index], (double)row.Item["co2Tonnes"]!, 45_000.0);
            Assert.Equal(row.Index == 4, (double)row.Item["price inland"]! > (double)row.Item["price coast"]! + 1e-6);
        });
    }

    [Fact]
    public void A_meter_tells_a_live_plan_that_a_unit_has_just_started()
    {
        var text =
            Synthetic
                .Plant.Replace("step: month, stages: 14", "step: hour, stages: 8, chronological: true")
                .Replace(
                    "scenarios: {paths: 400, priceStates: 3, inflowStates: 2}",
                    "scenarios: {paths: 100, graph: k-means, nodes: 2}"
                )
            + "  made: {kind: output, unit: MW}\nthermals:\n  oil: {maxMw: 50, cost: 900, meter: made, commitment: {minMw: 20, minUpHours: 5}}";
        var file = Synthetic.File(text);
        var meter = new TimeSeries(
            new Sample[]
            {
                new(Synthetic.At("2025-11-02T12:00"), Synthetic.At("2025-11-02T22:00"), 0),
                new(Synthetic.At("2025-11-02T22:00"), Synthetic.At(Now), 30),
            }
        );
        var inputs = Synthetic.Known(file, Now);
        inputs = inputs with
        {
            Series = inputs.Series.ToDictionary(
                one => one.Key,
                one => one.Key == "made" ? one.Value with { Measured = meter } : one.Value
            ),
        };
        var plan = Planner.Solve(file.Case, inputs, new SolveOptions());
        Assert.Equal([20, 20, 20, 0, 0, 0, 0, 0], plan.Production!.Loads.Select(load => Math.Round(load.Mw, 3)));
    }

    private static CaseFile Epe(int stages) =>
        SyntheticValley.Fill(
            Synthetic.File(
                File.ReadAllText(Project.File("config/epe.yaml")).Replace("stages: 1095", $"stages: {stages}")
            ),
            Synthetic.At(Now)
        );
}
