using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

public class LagrangeTests
{
    [Fact]
    [Long]
    public void The_optimum_lies_between_its_objective_and_its_bound()
    {
        var gaps = new List<double>();
        Assert.All(
            Enumerable.Range(
                0,
                int.TryParse(Environment.GetEnvironmentVariable("RANDOM_BATCHES"), out var n) ? 50 * n : 40
            ),
            seed =>
            {
                int[] nodes = (seed % 3) switch
                {
                    0 => [1, 2, 3],
                    1 => [2, 3],
                    _ => [1, 1, 4],
                };
                var planningCase = Case.Parse(
                    RandomUnits.Text(seed, 3 + (seed % 4), seed % 5 / 2, 2 + (seed % 2), nodes),
                    $"seed-{seed}.yaml"
                );
                var (problem, options) = (
                    Problem.FromExplicitCase(planningCase, (ExplicitHorizon)planningCase.Horizon),
                    new SolveOptions(Gap: 1e-8, Threads: 1)
                );
                var (lagrange, exact) = (
                    SolverChoice.Lagrange.Solve(problem, options),
                    SolverChoice.Extensive.Solve(problem, options)
                );
                Assert.Equal(exact is null, lagrange is null);
                if (lagrange is not null)
                {
                    var (simulation, tolerance) = (
                        new Simulation(problem, lagrange.Policy, new RandomStreams("", 0), options.Parallel),
                        -1e-6 * exact!.Objective
                    );
                    Assert.InRange(exact.Objective, lagrange.Objective - tolerance, lagrange.Bound!.Value + tolerance);
                    Assert.Equal(lagrange.Objective, simulation.ComputeObjective(), tolerance);
                    WaterBalance.AssertHolds(problem, simulation);
                    gaps.Add((lagrange.Objective / exact.Objective) - 1);
                }
            }
        );
        Assert.True(
            gaps.Count >= 25 && gaps.Average() < 0.01,
            $"{gaps.Count} feasible, {gaps.Average():P2} from the optimum"
        );
    }

    [Fact]
    public void Many_units_go_to_it_by_default_and_threads_do_not_change_its_plan()
    {
        var planningCase = Case.Parse(RandomUnits.Text(1, 20, 3, 24, 1, 2, 2), "units.yaml");
        var (one, two) = (
            Planner.Solve(planningCase, new SolveOptions(Threads: 1)),
            Planner.Solve(planningCase, new SolveOptions(Threads: 2))
        );
        Assert.Equal(("lagrange", one.Objective, one.Bound), (two.Method, two.Objective, two.Bound));
        Assert.InRange(one.Objective / one.Bound!.Value, 1, 1.01);
    }
}
