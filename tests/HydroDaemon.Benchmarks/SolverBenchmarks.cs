using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Benchmarks;

internal static class SolverBenchmarks
{
    public static void DynamicAgainstExtensive()
    {
        var (joint, binary) = (
            CaseFile.Load(Bench.Shared("reference/alpine-joint.yaml")).Case,
            CaseFile.Load(Bench.Shared("reference/alpine-binary.yaml")).Case
        );
        var runs = Enumerable
            .Range(0, 5)
            .Select(_ => Bench.Time(() => Planner.Solve(joint, new SolveOptions("dp"))))
            .ToList();
        var dp = Bench.Median(runs.Select(run => run.Seconds));
        Console.WriteLine(
            $"dp, alpine-joint: {dp:0.00} s (first {runs[0].Seconds:0.00} s), {runs[0].Result.Status}, objective {runs[0].Result.Objective:N0}"
        );
        var (plan, seconds) = Bench.Time(() =>
            Planner.Solve(binary, new SolveOptions("extensive", 1e-3, TimeSpan.FromMinutes(1)))
        );
        Console.WriteLine(
            $"extensive, alpine-binary to 0.1 %: {seconds:0.00} s, {plan.Status}, gap {(plan.Bound / plan.Objective) - 1:P3}"
        );
        Console.WriteLine($"ratio: {(plan.Status == "optimal" ? "" : "over ")}{seconds / dp:0.0}");
    }

    /// <summary>A live plan at its default resolution against one with every offer size and many more knots.</summary>
    public static void Accuracy()
    {
        foreach (var name in (string[])["valais", "saltina", "valais-reserve"])
        {
            var file = CaseFile.Load(Bench.Shared($"cases/{name}.yaml"));
            var errors = new List<(double Objective, double WaterValue, double Mw)>();
            foreach (
                var (month, filling) in ((int, double)[])[(1, 0.5), (3, 0.2), (5, 0.1), (7, 0.5), (9, 0.9), (11, 0.8)]
            )
            {
                var at = Instant.FromUtc(2019, month, 10, 12, 0);
                var level = filling * file.Case.Portfolio.Reservoirs[0].MaxLevel.MaxValue!.Value;
                var inputs = JournalProjection.Of(file).KnownAt(file.Case, at).Known with
                {
                    Levels = [new("lake", at, level)],
                };
                var (usual, fine) = (
                    Planner.Solve(file.Case, inputs, new SolveOptions()),
                    Planner.Solve(file.Case, inputs, new SolveOptions(Gap: 1e-5))
                );
                errors.Add(
                    (
                        Math.Abs((usual.Objective / fine.Objective) - 1),
                        Math.Abs((usual.Targets[0].WaterValue / fine.Targets[0].WaterValue) - 1),
                        Math.Abs(NextOffer(usual) - NextOffer(fine))
                    )
                );
            }

            Console.WriteLine(
                $"{name}: objective within {errors.Max(e => e.Objective):P3}, first water value within {errors.Max(e => e.WaterValue):P2}, "
                    + $"next offer within {errors.Max(e => e.Mw)} MW"
            );
        }

        static double NextOffer(Plan plan) =>
            plan.Live!.Offers.FirstOrDefault(offer => offer.Status == OfferStatus.Open)?.Mw ?? 0;
    }
}
