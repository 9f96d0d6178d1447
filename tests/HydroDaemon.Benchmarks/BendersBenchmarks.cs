using System.Diagnostics;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Service.Projection;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Solvers;
using NodaTime;

namespace HydroDaemon.Benchmarks;

internal static class BendersBenchmarks
{
    private static readonly Instant At = Instant.FromUtc(2019, 9, 2, 12, 0);

    public static void Brazil()
    {
        var planningCase = CaseFile.Load(Bench.Shared("reference/brazil-3.yaml")).Case;
        var benders = Bench.Median(
            Enumerable
                .Range(0, 3)
                .Select(_ => Bench.Time(() => Planner.Solve(planningCase, new SolveOptions("benders", 1e-3))).Seconds)
        );
        var extensive = Bench.Time(() => Planner.Solve(planningCase, new SolveOptions("extensive", 1e-3))).Seconds;
        Console.WriteLine(
            $"brazil-3 to 0.1 %: benders {benders:0.00} s, extensive {extensive:0.0} s, ratio {extensive / benders:0.0}"
        );
    }

    public static void Cascade()
    {
        var cold = Live("cold", EnergyOnly(), null);
        var again = Live("a day later", EnergyOnly(), cold.Plan);
        Live("two days later", EnergyOnly(), again.Plan);
        var single = Live("cold, one thread", EnergyOnly(), null, threads: 1);
        var warmedUp = Live("cold", EnergyOnly(), null).Seconds;
        Console.WriteLine(
            $"re-plan: {again.Seconds / cold.Seconds:0.00} of the first plan; two threads: {single.Seconds / warmedUp:0.00} times as fast"
        );
    }

    public static void CascadeWithReserve() =>
        Live("a day later", Bench.CaseText("cascade"), Live("cold", Bench.CaseText("cascade"), null).Plan);

    public static void Scaling()
    {
        Live("warming up", EnergyOnly().Replace("stages: 104", "stages: 26"), null);
        foreach (var (stages, prices) in ((int, int)[])[(52, 7), (104, 7), (208, 7), (104, 3), (104, 14)])
        {
            Live(
                $"{stages} stages of {3 * prices} nodes",
                EnergyOnly().Replace("stages: 104", $"stages: {stages}") + $"scenarios: {{priceStates: {prices}}}",
                null
            );
        }
    }

    /// <summary>The sizes of Rossa-Weber's table 5.23.</summary>
    public static void LargeSystems()
    {
        foreach (
            var (reservoirs, paths, stages) in ((int, int, int)[])
                [
                    (10, 10, 12),
                    (10, 10, 52),
                    (20, 10, 12),
                    (20, 20, 12),
                    (20, 30, 12),
                    (30, 10, 12),
                    (30, 20, 12),
                    (30, 30, 12),
                    (30, 60, 12),
                    (30, 100, 12),
                    (40, 10, 12),
                    (50, 10, 12),
                    (50, 50, 12),
                    (50, 100, 12),
                    (100, 50, 12),
                ]
        )
        {
            var planningCase = Case.Parse(GeneratedSystem.Text(reservoirs, paths, stages), "generated.yaml");
            var (plan, seconds) = Bench.Time(() => Planner.Solve(planningCase, new SolveOptions("benders", 0.01)));
            Console.WriteLine(
                $"{reservoirs} reservoirs, {paths} paths, {stages} stages: {seconds:0.0} s, gap {Gap(plan):P2}, "
                    + $"peak {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB"
            );
        }
    }

    private static string EnergyOnly() => Regex.Replace(Bench.CaseText("cascade"), @"reserves:\n(  .*\n)+", "");

    private static double Gap(Plan plan) => (plan.Bound!.Value - plan.Objective) / Math.Abs(plan.Bound.Value);

    private static (Plan Plan, double Seconds) Live(string name, string text, Plan? before, int? threads = null)
    {
        using var folder = new ScratchFolder();
        var (file, at, busy) = (
            CaseFile.Load(folder.Write("cascade.yaml", text)),
            before?.Live!.At + Duration.FromDays(1) ?? At,
            Highs.TotalSolverTime
        );
        var inputs = JournalProjection.Of(file).KnownAt(file.Case, at).Known with
        {
            PreviousPlan = before?.Live,
            Levels =
            [
                .. (before?.Live!.Reservoirs ?? []).Select(lake => new Planning.Series.MeasuredLevel(
                    lake.Name,
                    before!.Live!.At,
                    lake.Level
                )),
            ],
        };
        var (plan, seconds) = Bench.Time(() => Planner.Solve(file.Case, inputs, new SolveOptions(Threads: threads)));
        Console.WriteLine(
            $"{name}: {seconds:0.0} s, gap {Gap(plan):P2} ± {plan.ObjectiveError / plan.Bound:P2}, "
                + $"first water value {plan.Targets[0].WaterValue:N0}, "
                + $"{(Highs.TotalSolverTime - busy).TotalSeconds / seconds / (threads ?? Environment.ProcessorCount):P0} of the threads' time in HiGHS"
        );
        return (plan, seconds);
    }
}
