using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using static HydroDaemon.Tests.Exports.ExportedFiles;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Exports;

public class ExportTests
{
    /// <summary>
    /// One lake with known prices and inflow. A hm³ yields 2,000 MWh, and nothing is sold in October.
    /// </summary>
    private const string CertainCase = """
        name: plant
        horizon: {timeZone: Europe/Zurich, step: month, stages: 6}
        reservoirs:
          lake: {unit: hm3, max: 100, initial: 60, inflow: 2, endValue: 90000}
        turbines:
          unit: {from: lake, maxMw: 60, minMw: 24, kwhPerM3: 2}
        zones:
          market:
            price:
              default: 40
              ranges:
                - {from: 12-01, to: 12-15, value: 90}
                - {from: 01-01, to: 01-31, value: 70}
                - {from: 02-01, to: 02-28, value: 55}

        """;

    private const string ReserveDearInDecember = """
        reserves:
          secondary:
            turbines: [unit]
            minMw: 16
            maxMw: 16
            price: {default: 0, ranges: [{from: 12-01, to: 12-31, value: 300}]}
        """;

    private const double MwhPerHm3 = 2000;
    private const string PlanningTime = "2025-10-20";
    private const string FirstStageEnd = "2025-11-01";

    private static readonly double[] Levels = [0, 10, 30, 60, 90];

    // What the water at each level is worth at the end of the first stage, by a plan that starts from there.
    private static readonly Lazy<Dictionary<double, double>> ValueByLevel = new(() =>
        Levels.ToDictionary(level => level, ComputeValueOfWater)
    );

    private static readonly Lazy<Plan> CertainPlan = new(() => Solve(CertainCase, "dp"));

    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    public async Task Without_reserve_the_cuts_give_what_a_plan_from_that_time_and_level_earns(string method)
    {
        var files = await CreateAsync(CertainCase, Solve(CertainCase, method), until: At(FirstStageEnd));

        foreach (var (level, value) in ValueByLevel.Value)
        {
            Assert.Equal(value, EvaluateCsvCuts(files, level), 1e-3 * value);
            Assert.Equal(value, EvaluateShopCuts(files, level), 1e-3 * value);
            Assert.Equal(value - ValueByLevel.Value[0], IntegrateShopTable(files, level), 2e-3 * value);
        }
    }

    [Fact]
    public async Task SHOP_gets_the_lake_connected_to_the_cut_group()
    {
        var files = await CreateAsync(CertainCase, CertainPlan.Value, until: At(FirstStageEnd));

        var connection = files.ReadYaml("shop-cuts.yaml")["connections"][0];
        Assert.Equal("cut_group", (string?)connection["to_type"]);
    }

    [Fact]
    public async Task SHOP_gets_the_cuts_of_the_local_midnight_a_week_ahead_by_default()
    {
        var plan = Plan(CertainCase, $"{PlanningTime}T14:00");

        var byDefault = await CreateAsync(CertainCase, plan);
        var atMidnight = await CreateAsync(CertainCase, plan, until: At("2025-10-27"));

        Assert.Equal(EvaluateShopCuts(atMidnight, level: 60), EvaluateShopCuts(byDefault, level: 60));
    }

    [Fact]
    public void Under_uncertainty_the_first_stage_and_its_cuts_add_up_to_the_plan()
    {
        var file = File(Plant);
        var plan = Planner.SolveWithPolicy(file.Case, Known(file, "2025-10-31T23:00"), new SolveOptions()).Plan;

        var level = plan.Targets[0].Mean;
        var cuts = plan.Live!.CutsAt(At(FirstStageEnd));
        var valueOfWaterLeft = cuts.Min(cut => cut.Constant + (cut.Slopes["lake"] * level));

        // The first stage is one hour, in which the unit can earn only about 20,000.
        Assert.Equal(plan.Objective, valueOfWaterLeft, 1e-3 * plan.Objective);
        Assert.InRange(plan.Live.CutGaps[0].MaxOverestimate, 0, 1e-4 * plan.Objective);
    }

    [Fact]
    public void With_reserve_the_export_says_how_far_the_cuts_lie_above()
    {
        // December's reserve needs 15 hm³. Just short of that, the water is worth much less than the cuts say.
        var lowLake = CertainCase.ReplaceOnce("initial: 60, inflow: 2", "initial: 5") + ReserveDearInDecember;

        var gap = Plan(lowLake, PlanningTime).Live!.CutGaps.Single(gap => gap.Time == At(FirstStageEnd));

        var trueValue = SolveFromFirstStageEnd(lowLake).Objective;
        Assert.True(gap.MaxOverestimate > 500_000);
        Assert.Equal(gap.ValueAtMeanLevels - trueValue, gap.MaxOverestimate, 0.1 * gap.MaxOverestimate);
    }

    [Fact]
    public async Task PyPSA_gets_MWh_at_the_snapshot_that_ends_each_day()
    {
        var files = await CreateAsync(CertainCase, CertainPlan.Value);
        var snapshots = files.ReadCsv("storage_units-state_of_charge_set.csv");

        // The clock goes back within the 14 days, which adds an hour.
        Assert.Equal((14 * 24) + 1, snapshots.Count);
        Assert.Equal(14, snapshots.Count(snapshot => snapshot["lake"].Length > 0));

        // An inflow of 1 m³/s brings 0.0864 hm³ a day.
        var lastHourOfFirstDay = snapshots[23];
        Assert.Equal("2025-10-20 21:00:00", lastHourOfFirstDay["snapshot"]);
        Assert.Equal(MwhPerHm3 * (60 + (2 * 0.0864)), ParseNumber(lastHourOfFirstDay["lake"]), 0.01);
    }

    [Fact]
    public async Task PyPSA_gets_the_water_value_per_MWh_as_marginal_cost()
    {
        var files = await CreateAsync(CertainCase, CertainPlan.Value);
        var marginalCost = ParseNumber(files.ReadCsv("storage_units-marginal_cost.csv")[0]["lake"]);
        var waterValue = ParseNumber(files.ReadCsv("targets.csv")[0]["waterValue"]);

        Assert.Equal(waterValue / MwhPerHm3, marginalCost, 1e-6);

        // The lake has more water than the three dear spans take, so the last of it is worth its end value.
        Assert.Equal(90_000 / MwhPerHm3, marginalCost, 0.01);
    }

    [Fact]
    public async Task A_time_without_cuts_is_refused()
    {
        var refusal = await Assert.ThrowsAsync<InputException>(() =>
            CreateAsync(CertainCase, CertainPlan.Value, until: At("2026-03-01"))
        );

        Assert.Contains("has cuts for times", refusal.Message);
    }

    [Fact]
    public async Task A_lake_in_energy_has_no_files_for_SHOP()
    {
        var caseInGwh = CertainCase.ReplaceOnce("hm3", "GWh").ReplaceOnce(", kwhPerM3: 2", "");

        var files = await CreateAsync(caseInGwh, Solve(caseInGwh, "dp"));

        Assert.DoesNotContain("shop-cuts.yaml", files.Names);
    }

    private static Plan Solve(string caseText, string method) =>
        Plan(caseText, PlanningTime, options: new SolveOptions(method, 1e-5));

    /// <summary>Solves the rest of the horizon in one program, which uses no cuts.</summary>
    private static Plan SolveFromFirstStageEnd(string caseText) =>
        Plan(caseText.ReplaceOnce("stages: 6", "stages: 5"), FirstStageEnd, options: new SolveOptions("extensive"));

    private static double ComputeValueOfWater(double level) =>
        SolveFromFirstStageEnd(CertainCase.ReplaceOnce("initial: 60", $"initial: {level}")).Objective;

    private static double EvaluateCsvCuts(ExportedFiles files, double level)
    {
        var cuts = files.ReadCsv("cuts.csv").Where(cut => cut["time"] == $"{At(FirstStageEnd)}");
        return cuts.Min(cut => ParseNumber(cut["constant"]) + (ParseNumber(cut["slope lake"]) * level));
    }

    private static double EvaluateShopCuts(ExportedFiles files, double level)
    {
        var model = files.ReadYaml("shop-cuts.yaml")["model"];
        var constants = ReadCurve(model["cut_group"]["hydrodaemon"]["rhs"], "y");
        var slopes = ReadCurve(model["reservoir"]["lake"]["water_value_input"], "y");
        return constants.Zip(slopes, (constant, slope) => constant + (slope * level)).Min();
    }

    /// <summary>Adds up the water values of the segments below a level.</summary>
    private static double IntegrateShopTable(ExportedFiles files, double level)
    {
        const double SegmentHm3 = 5;
        var table = files.ReadYaml("shop-water-values.yaml")["model"]["reservoir"]["lake"]["water_value_input"];
        var segmentsBelow = ReadCurve(table, "x").Count(start => start < level);
        return ReadCurve(table, "y").Take(segmentsBelow).Sum() * SegmentHm3;
    }
}
