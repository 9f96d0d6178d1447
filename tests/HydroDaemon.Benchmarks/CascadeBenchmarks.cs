using System.Text.RegularExpressions;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Linear;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>Times live plans of the shared case "cascade", both cold and a day later from the plan before.</summary>
internal static class CascadeBenchmarks
{
    private const int InflowStates = 3;

    private static readonly Instant FirstPlanTime = Instant.FromUtc(2019, 9, 2, 12, 0);

    public static void RunEnergyOnly()
    {
        var text = ReadWithoutReserve();
        var cold = SolveAndPrint("cold", text);
        var dayLater = SolveAndPrint("a day later", text, previous: cold.Result);
        SolveAndPrint("two days later", text, previous: dayLater.Result);

        // The threads are compared after the first plans have compiled the code.
        var singleThread = SolveAndPrint("cold, one thread", text, threads: 1);
        var allThreads = SolveAndPrint("cold", text);
        Console.WriteLine(
            $"re-plan: {dayLater.Seconds / cold.Seconds:0.00} of the first plan; "
                + $"two threads: {singleThread.Seconds / allThreads.Seconds:0.00} times as fast"
        );
    }

    public static void RunWithReserve()
    {
        var text = BenchmarkCases.ReadSharedText("cascade");
        var cold = SolveAndPrint("cold", text);
        SolveAndPrint("a day later", text, previous: cold.Result);
    }

    public static void RunScaling()
    {
        SolveAndPrint("warming up", ReadWithStages(26));
        SolveAtSize(stages: 52, priceStates: 7);
        SolveAtSize(stages: 104, priceStates: 7);
        SolveAtSize(stages: 208, priceStates: 7);
        SolveAtSize(stages: 104, priceStates: 3);
        SolveAtSize(stages: 104, priceStates: 14);
    }

    private static void SolveAtSize(int stages, int priceStates)
    {
        var text = ReadWithStages(stages) + $"scenarios: {{priceStates: {priceStates}}}";
        SolveAndPrint($"{stages} stages of {InflowStates * priceStates} nodes", text);
    }

    private static string ReadWithoutReserve() =>
        Regex.Replace(BenchmarkCases.ReadSharedText("cascade"), @"reserves:\n(  .*\n)+", "");

    private static string ReadWithStages(int stages) =>
        ReadWithoutReserve().Replace("stages: 104", $"stages: {stages}");

    private static Timed<Plan> SolveAndPrint(string label, string text, Plan? previous = null, int? threads = null)
    {
        var file = BenchmarkCases.LoadText(text);
        var inputs = CreateInputs(file, previous);

        var solverTimeBefore = Highs.TotalSolverTime;
        var run = Measure.Time(() => Planner.Solve(file.Case, inputs, new SolveOptions(Threads: threads)));
        var solverSeconds = (Highs.TotalSolverTime - solverTimeBefore).TotalSeconds;
        var threadSeconds = run.Seconds * (threads ?? Environment.ProcessorCount);

        var plan = run.Result;
        Console.WriteLine(
            $"{label}: {run.Seconds:0.0} s, gap {plan.GetGapToBound():P2} ± {plan.ObjectiveError / plan.Bound:P2}, "
                + $"first water value {plan.Targets[0].WaterValue:N0}, "
                + $"{solverSeconds / threadSeconds:P0} of the threads' time in HiGHS"
        );
        return run;
    }

    private static PlanningInputs CreateInputs(CaseFile file, Plan? previous)
    {
        if (previous?.Live is null)
        {
            return BenchmarkCases.GetInputsKnownAt(file, FirstPlanTime);
        }

        var before = previous.Live;
        var levels = before.Reservoirs.Select(lake => new MeasuredLevel(lake.Name, before.At, lake.Level));
        var inputs = BenchmarkCases.GetInputsKnownAt(file, before.At + Duration.FromDays(1));
        return inputs with { PreviousPlan = before, Levels = [.. levels] };
    }
}
