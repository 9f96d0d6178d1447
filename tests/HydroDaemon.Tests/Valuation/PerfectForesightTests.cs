using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Valuation;
using static HydroDaemon.Tests.Valuation.StorageCases;

namespace HydroDaemon.Tests.Valuation;

/// <summary>
/// Perfect foresight is a dynamic program on a grid of levels. These tests compare it with the extensive form, a MILP
/// that needs no grid.
/// </summary>
public class PerfectForesightTests
{
    // The clocks go back in these two days, so that they have 49 hours.
    private const string FirstDay = "2025-10-25";
    private const int HourCount = 49;

    private static readonly Dictionary<string, string> Plants = new()
    {
        ["pumped storage"] = PumpedStorage,
        ["compressed air with minimum loads"] = WithMachines(
            turbine: "maxMw: 20, fuel: gas, fuelPerMwh: 1.1, commitment: {minMw: 10, fuelPerHour: 2}",
            pump: "maxMw: 20, efficiency: 1.25, commitment: {minMw: 12, costPerHour: 9}"
        ),
        ["start costs"] = WithMachines(
            turbine: "maxMw: 20, commitment: {minMw: 10, startCost: 80}",
            pump: "maxMw: 20, efficiency: 0.75, commitment: {minMw: 20, startCost: 50}"
        ),
        ["wind and a grid fee"] = LosslessWithWind(zone: "price: spot, gridFee: 8"),
        ["wind and a weak grid"] = LosslessWithWind(zone: "price: spot, maxSellMw: 30, maxBuyMw: 10"),
    };

    public static TheoryData<string> PlantNames => [.. Plants.Keys];

    [Theory]
    [MemberData(nameof(PlantNames))]
    public void It_equals_the_milp_over_a_change_of_the_clocks(string plantName)
    {
        var planningCase = Synthetic.File(Plants[plantName]).Case;

        Assert.All(Enumerable.Range(0, 4), seed =>
        {
            var path = DrawPath(seed);

            var optimum = SolveMilp(planningCase, path);
            var earned = ComputeReturn(planningCase, Strategy.PerfectForesight, FirstDay, path);

            Assert.Equal(optimum, earned, tolerance: 1e-4 * Math.Abs(optimum));
        });
    }

    // A cost of changing the load favours even loads, whose levels need not lie on the grid.
    [Fact]
    public void With_costs_of_changing_load_it_comes_close_from_below()
    {
        var text = WithMachines(
            turbine: "maxMw: 20, commitment: {changeCost: 4}",
            pump: "maxMw: 20, efficiency: 0.75, commitment: {changeCost: 3}"
        );
        var planningCase = Synthetic.File(text).Case;

        Assert.All(Enumerable.Range(0, 3), seed =>
        {
            var path = DrawPath(seed);

            var optimum = SolveMilp(planningCase, path);
            var earned = ComputeReturn(planningCase, Strategy.PerfectForesight, FirstDay, path);

            Assert.InRange(earned, 0.98 * optimum, optimum + 1e-6);
        });
    }

    private static string WithMachines(string turbine, string pump) =>
        PumpedStorage
            .ReplaceOnce("from: lake, maxMw: 20", $"from: lake, {turbine}")
            .ReplaceOnce("to: lake, maxMw: 20, efficiency: 0.75", $"to: lake, {pump}");

    private static string LosslessWithWind(string zone) =>
        PumpedStorage.ReplaceOnce("price: spot", zone).ReplaceOnce("efficiency: 0.75", "efficiency: 1") + WindPark;

    /// <summary>Draws noisy waves of prices, and wind in steps of 10 MW, which keeps the optimum on the grid.</summary>
    private static Dictionary<string, double[]> DrawPath(int seed)
    {
        var random = new Random(seed);
        var prices = new double[HourCount];
        for (var hour = 0; hour < HourCount; hour++)
        {
            prices[hour] = 30 + (40 * Math.Sin(hour / 3.0)) + random.Next(-20, 20);
        }

        var windMw = new double[HourCount];
        for (var hour = 0; hour < HourCount; hour++)
        {
            windMw[hour] = 10.0 * random.Next(5);
        }

        return CreatePath(prices, windMw);
    }

    /// <summary>The optimum of the path as one stage with one node, in which each hour is a block.</summary>
    private static double SolveMilp(Case planningCase, Dictionary<string, double[]> path)
    {
        var hours = Enumerable.Range(0, HourCount).Select(_ => new Block(Hours: 1, Date: default)).ToList();
        Branch[] toTheOnlyNode = [new Branch(Node: 0, Probability: 1)];
        var graph = new ScenarioGraph([new Stage(hours, discount: 1, nodes: [path], transitions: [toTheOnlyNode])]);
        var problem = new Problem(planningCase.Portfolio, graph, planningCase.Risk, []) { Chronological = true };
        return SolverChoice.Extensive.Solve(problem, new SolveOptions(Gap: 1e-7))!.Objective;
    }
}
