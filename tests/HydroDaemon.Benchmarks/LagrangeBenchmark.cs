using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Tests.Solvers;

namespace HydroDaemon.Benchmarks;

/// <summary>Times the Lagrangian relaxation on random thermal systems, and the extensive form on the first of them.</summary>
internal static class LagrangeBenchmark
{
    private static readonly int[] NodesByStage = [1, 2, 4, 8, 12, 16, 20];

    public static void Run()
    {
        SolveAndPrint(seed: 0, "lagrange");
        SolveAndPrint(seed: 0, "extensive");
        SolveAndPrint(seed: 1, "lagrange");
        SolveAndPrint(seed: 2, "lagrange");
    }

    private static void SolveAndPrint(int seed, string method)
    {
        var text = RandomUnits.Text(seed, units: 25, storages: 7, hours: 24, NodesByStage);
        var planningCase = Case.Parse(text, "units.yaml");
        var options = new SolveOptions(method, Gap: 0.01, TimeSpan.FromMinutes(2));
        try
        {
            var (plan, seconds) = Measure.Time(() => Planner.Solve(planningCase, options));
            Console.WriteLine(
                $"system {seed}, {method}: {seconds:0.0} s, objective {plan.Objective:N0}, "
                    + $"gap {plan.GetExcessCost():P2}"
            );
        }
        catch (TimeoutException timeout)
        {
            Console.WriteLine($"system {seed}: {timeout.Message}");
        }
    }
}
