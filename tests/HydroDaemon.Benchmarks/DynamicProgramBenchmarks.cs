using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>Measures the speed and the accuracy of the dynamic program.</summary>
internal static class DynamicProgramBenchmarks
{
    private const int Runs = 5;

    private static readonly string[] LiveCaseNames = ["valais", "saltina", "valais-reserve"];

    /// <summary>How full an alpine lake typically is in every second month.</summary>
    private static readonly Dictionary<int, double> FillingByMonth = new()
    {
        [1] = 0.5,
        [3] = 0.2,
        [5] = 0.1,
        [7] = 0.5,
        [9] = 0.9,
        [11] = 0.8,
    };

    public static void CompareWithExtensive()
    {
        var dynamicSeconds = MeasureDynamicProgram();

        var binaryTree = BenchmarkCases.LoadShared("reference/alpine-binary.yaml").Case;
        var options = new SolveOptions("extensive", Gap: 0.001, TimeSpan.FromMinutes(1));
        var (plan, seconds) = Measure.Time(() => Planner.Solve(binaryTree, options));
        var gap = (plan.Bound / plan.Objective) - 1;
        Console.WriteLine($"extensive, alpine-binary to 0.1 %: {seconds:0.00} s, {plan.Status}, gap {gap:P3}");

        var qualifier = plan.Status == "optimal" ? "" : "over ";
        Console.WriteLine($"ratio: {qualifier}{seconds / dynamicSeconds:0.0}");
    }

    /// <summary>Compares live plans at the default resolution with those that have every offer size and more knots.</summary>
    public static void MeasureAccuracy()
    {
        foreach (var name in LiveCaseNames)
        {
            var file = BenchmarkCases.LoadShared($"cases/{name}.yaml");
            var errors = new List<PlanError>();
            foreach (var (month, filling) in FillingByMonth)
            {
                errors.Add(MeasureError(file, Instant.FromUtc(2019, month, 10, 12, 0), filling));
            }

            Console.WriteLine(
                $"{name}: objective within {errors.Max(error => error.ObjectiveShare):P3}, "
                    + $"first water value within {errors.Max(error => error.WaterValueShare):P2}, "
                    + $"next offer within {errors.Max(error => error.OfferMw)} MW"
            );
        }
    }

    private static double MeasureDynamicProgram()
    {
        var planningCase = BenchmarkCases.LoadShared("reference/alpine-joint.yaml").Case;
        var runs = new List<Timed<Plan>>();
        for (var run = 0; run < Runs; run++)
        {
            runs.Add(Measure.Time(() => Planner.Solve(planningCase, new SolveOptions("dp"))));
        }

        var medianSeconds = runs.Select(run => run.Seconds).Median();
        var (plan, firstSeconds) = runs[0];
        Console.WriteLine(
            $"dp, alpine-joint: {medianSeconds:0.00} s (first {firstSeconds:0.00} s), {plan.Status}, "
                + $"objective {plan.Objective:N0}"
        );
        return medianSeconds;
    }

    private static PlanError MeasureError(CaseFile file, Instant time, double filling)
    {
        var capacity = file.Case.Portfolio.Reservoirs[0].MaxLevel.MaxValue!.Value;
        var level = new MeasuredLevel("lake", time, filling * capacity);
        var inputs = BenchmarkCases.GetInputsKnownAt(file, time) with { Levels = [level] };

        var coarse = Planner.Solve(file.Case, inputs, new SolveOptions());
        var fine = Planner.Solve(file.Case, inputs, new SolveOptions(Gap: 1e-5));
        return new PlanError(
            ObjectiveShare: GetRelativeError(coarse.Objective, fine.Objective),
            WaterValueShare: GetRelativeError(coarse.Targets[0].WaterValue, fine.Targets[0].WaterValue),
            OfferMw: Math.Abs(GetNextOfferMw(coarse) - GetNextOfferMw(fine))
        );
    }

    private static double GetRelativeError(double value, double reference) => Math.Abs((value / reference) - 1);

    private static double GetNextOfferMw(Plan plan) =>
        plan.Live!.Offers.FirstOrDefault(offer => offer.Status == OfferStatus.Open)?.Mw ?? 0;

    private sealed record PlanError(double ObjectiveShare, double WaterValueShare, double OfferMw);
}
