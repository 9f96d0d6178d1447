using System.Globalization;
using System.Text;
using HydroDaemon.Files.Exports;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using YamlDotNet.Serialization;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Exports;

public class ExportTests
{
    private const string Certain = """
        name: plant
        horizon: {timeZone: Europe/Zurich, step: month, stages: 6}
        reservoirs:
          lake: {unit: hm3, max: 100, initial: 60, inflow: 2, endValue: 90000}
        turbines:
          unit: {from: lake, maxMw: 60, minMw: 24, kwhPerM3: 2}
        zones:
          market:
            price: {default: 40, ranges: [{from: 12-01, to: 12-15, value: 90}, {from: 01-01, to: 01-31, value: 70}, {from: 02-01, to: 02-28, value: 55}]}

        """;

    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    public void Without_reserve_the_cuts_give_what_a_plan_from_that_time_and_level_earns(string method)
    {
        var files = Files(Certain, method, "2025-11-01");
        var cuts = Rows(files["cuts.csv"]).Where(row => row[0] == $"{At("2025-11-01")}").ToList();
        var shop = Yaml(files["shop-cuts.yaml"])["model"];
        var (rhs, slopes) = (
            Curve(shop["cut_group"]["hydrodaemon"]["rhs"], "y"),
            Curve(shop["reservoir"]["lake"]["water_value_input"], "y")
        );
        var table = Yaml(files["shop-water-values.yaml"])["model"]["reservoir"]["lake"]["water_value_input"];
        var (starts, values) = (Curve(table, "x"), Curve(table, "y"));

        Assert.All((double[])[0, 10, 30, 60, 90], level =>
        {
            var worth = Worth(level);
            Assert.Equal(worth, cuts.Min(cut => Number(cut[1]) + (Number(cut[2]) * level)), 1e-3 * worth);
            Assert.Equal(
                worth,
                ((double[])rhs).Zip((double[])slopes, (constant, slope) => constant + (slope * level)).Min(),
                1e-3 * worth
            );
            Assert.Equal(
                worth - Worth(0),
                ((double[])values).Where((_, i) => starts[i] < level).Sum() * 5,
                2e-3 * worth
            );
        });
        Assert.Equal("cut_group", (string)Yaml(files["shop-cuts.yaml"])["connections"][0]["to_type"]);

        static double Worth(double level) =>
            Plan(
                Certain.Replace("stages: 6", "stages: 5").Replace("initial: 60", $"initial: {level}"),
                "2025-11-01",
                options: new SolveOptions("extensive")
            ).Objective;
    }

    [Fact]
    public void Under_uncertainty_the_first_stage_and_its_cuts_add_up_to_the_plan()
    {
        var file = File(Plant);
        var solved = Planner.SolveWithPolicy(file.Case, Known(file, "2025-10-31T23:00"), new SolveOptions());
        var (plan, cuts) = (solved.Plan, solved.Plan.Live!.CutsAt(At("2025-11-01")));

        // The first stage is one hour, in which the unit can earn about 20,000.
        Assert.InRange(
            plan.Objective - cuts.Min(cut => cut.Constant + (cut.Slopes["lake"] * plan.Targets[0].Mean)),
            -1e-3 * plan.Objective,
            1e-3 * plan.Objective
        );
        Assert.InRange(plan.Live!.CutGaps[0].MaxOverestimate, 0, 1e-4 * plan.Objective);
    }

    // December's reserve needs 15 hm3. Just short of them the water is worth much less than the envelope says.
    [Fact]
    public void With_reserve_the_export_says_how_far_the_cuts_lie_above()
    {
        var text =
            Certain.Replace("initial: 60, inflow: 2", "initial: 5")
            + """
                reserves:
                  secondary: {turbines: [unit], minMw: 16, maxMw: 16, price: {default: 0, ranges: [{from: 12-01, to: 12-31, value: 300}]}}
                """;
        var gap = Plan(text, "2025-10-20").Live!.CutGaps[0];
        var own = Plan(
            text.Replace("stages: 6", "stages: 5"),
            "2025-11-01",
            options: new SolveOptions("extensive")
        ).Objective;

        Assert.True(gap.MaxOverestimate > 500_000);
        Assert.Equal(gap.ValueAtMeanLevels - own, gap.MaxOverestimate, 0.1 * gap.MaxOverestimate);
    }

    // A hm3 is 2,000 MWh. Nothing is sold in October, and 2 m³/s flow in.
    [Fact]
    public void PyPSA_gets_MWh_at_the_snapshot_that_ends_each_day()
    {
        var files = Files(Certain, "dp", null);
        var (states, costs) = (
            Rows(files["storage_units-state_of_charge_set.csv"]),
            Rows(files["storage_units-marginal_cost.csv"])
        );

        Assert.Equal(((14 * 24) + 1, 14), (states.Count, states.Count(row => row[1].Length > 0)));
        Assert.Equal("2025-10-20 21:00:00", states[23][0]);
        Assert.Equal(2000 * (60 + (2 * 0.0864)), Number(states[23][1]), 0.01);
        Assert.Equal(Number(Rows(files["targets.csv"])[0][7]) / 2000, Number(costs[0][1]), 1e-6);

        // The lake has more water than the three dear spans take, so the last of it is worth its end value.
        Assert.Equal(90_000 / 2000, Number(costs[0][1]), 0.01);
    }

    [Fact]
    public void A_time_without_cuts_is_refused_and_a_lake_in_energy_has_no_files_for_SHOP()
    {
        Assert.Contains(
            "has cuts for times",
            Assert.Throws<InputException>(() => Files(Certain, "dp", "2026-03-01")).Message
        );
        Assert.DoesNotContain(
            "shop-cuts.yaml",
            Files(Certain.Replace("hm3", "GWh").Replace(", kwhPerM3: 2", ""), "dp", null).Keys
        );
    }

    private static Dictionary<string, string> Files(string text, string method, string? until) =>
        new PlanExports(
            File(text).Case,
            PlanDocument.Of(Plan(text, "2025-10-20", options: new SolveOptions(method, 1e-5)), "EUR"),
            "id"
        )
            .ListFiles(until is null ? null : At(until))
            .ToDictionary(
                file => file.Name,
                file => Encoding.UTF8.GetString(file.CreateContentAsync().GetAwaiter().GetResult())
            );

    private static List<string[]> Rows(string csv) =>
        [.. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(','))];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static dynamic Yaml(string text) => new Deserializer().Deserialize<dynamic>(text);

    private static double[] Curve(dynamic curves, string axis) =>
        [.. ((List<object>)curves[0][axis]).Cast<string>().Select(Number)];
}
