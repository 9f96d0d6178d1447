using System.Diagnostics;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Tests.Solvers;
using MathNet.Numerics.Statistics;

namespace HydroDaemon.Benchmarks;

/// <summary>Times Benders's method on explicit cases.</summary>
internal static class BendersBenchmarks
{
    /// <summary>The sizes of Rossa-Weber's table 5.23.</summary>
    private static readonly SystemSize[] LargeSystemSizes =
    [
        new(Reservoirs: 10, Paths: 10, Stages: 12),
        new(Reservoirs: 10, Paths: 10, Stages: 52),
        new(Reservoirs: 20, Paths: 10, Stages: 12),
        new(Reservoirs: 20, Paths: 20, Stages: 12),
        new(Reservoirs: 20, Paths: 30, Stages: 12),
        new(Reservoirs: 30, Paths: 10, Stages: 12),
        new(Reservoirs: 30, Paths: 20, Stages: 12),
        new(Reservoirs: 30, Paths: 30, Stages: 12),
        new(Reservoirs: 30, Paths: 60, Stages: 12),
        new(Reservoirs: 30, Paths: 100, Stages: 12),
        new(Reservoirs: 40, Paths: 10, Stages: 12),
        new(Reservoirs: 50, Paths: 10, Stages: 12),
        new(Reservoirs: 50, Paths: 50, Stages: 12),
        new(Reservoirs: 50, Paths: 100, Stages: 12),
        new(Reservoirs: 100, Paths: 50, Stages: 12),
    ];

    public static void RunBrazil()
    {
        var planningCase = BenchmarkCases.LoadShared("reference/brazil-3.yaml").Case;
        var benders = Measure.Repeat(runs: 3, () => Solve("benders")).Median();
        var extensive = Measure.Time(() => Solve("extensive")).Seconds;
        Console.WriteLine(
            $"brazil-3 to 0.1 %: benders {benders:0.00} s, extensive {extensive:0.0} s, ratio {extensive / benders:0.0}"
        );

        Plan Solve(string method) => Planner.Solve(planningCase, new SolveOptions(method, Gap: 0.001));
    }

    public static void RunLargeSystems()
    {
        foreach (var (reservoirs, paths, stages) in LargeSystemSizes)
        {
            var planningCase = Case.Parse(GeneratedSystem.Text(reservoirs, paths, stages), "generated.yaml");
            var (plan, seconds) = Measure.Time(() =>
                Planner.Solve(planningCase, new SolveOptions("benders", Gap: 0.01))
            );

            using var process = Process.GetCurrentProcess();
            Console.WriteLine(
                $"{reservoirs} reservoirs, {paths} paths, {stages} stages: {seconds:0.0} s, "
                    + $"gap {plan.GetGapToBound():P2}, peak {Measure.ToMegabytes(process.PeakWorkingSet64)} MB"
            );
        }
    }

    private sealed record SystemSize(int Reservoirs, int Paths, int Stages);
}
