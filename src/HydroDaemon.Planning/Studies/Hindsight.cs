using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Extensive;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Studies;

/// <summary>The best operation of hours that are known.</summary>
/// <param name="Levels">At the end of each hour, with the water that is underway to them.</param>
/// <param name="Offers">MW, by offer decision.</param>
/// <param name="Bound">What no operation can exceed.</param>
internal sealed record Hindsight(double[][] Levels, double[] Offers, double Bound)
{
    private const double MostHoldings = 130;
    private const double MostTables = 30_000;

    // Of several lakes with reserve, where whole machines leave about as much unproven anyway.
    private const double ValleyGap = 0.005;

    public static Problem CreateProblem(
        Portfolio portfolio,
        IReadOnlyList<Stage> stages,
        IReadOnlyList<OfferDecision> offers,
        double dearestMwh = 0
    ) =>
        new Problem(portfolio, new ScenarioGraph(stages), new RiskMeasure(1, 0, RiskKind.Nested), offers)
        {
            IsLive = true,
            Chronological = true,
        }.WithSoftLimits(dearestMwh);

    public static Hindsight Solve(Problem problem, SolveOptions options)
    {
        var isDynamic = SolverChoice.Dynamic.Refusal(problem) is null;

        // Trying every size of every offer proves the optimum. Where they are too many, a few are tried, and the relaxation gives the bound.
        var holdings = problem
            .Offers.DistinctBy(offer => offer.Product)
            .Aggregate(1.0, (count, offer) => count * (1 + OfferRange.For(problem, offer).SizeCount));
        var triesAll = isDynamic
            ? holdings <= MostHoldings && holdings * problem.Stages.Count <= MostTables
            : problem.Offers.Count == 0;
        var solver = isDynamic ? SolverChoice.Dynamic : SolverChoice.Benders;
        var solution = solver.SolveWithSoftLimits(
            problem,
            options with
            {
                Gap =
                    triesAll ? SolveOptions.DefaultGap
                    : isDynamic ? null
                    : ValleyGap,
            }
        );
        var path = new Trajectory(problem, new int[problem.Stages.Count], 1);
        solution.Policy.Simulate([path], options.Parallel);
        var bound =
            !isDynamic || solution.IsWithinGap(SolveOptions.DefaultGap)
                ? solution.Bound
                : new[] { solution.Bound, Relaxed(problem, options) }.Min();
        return new Hindsight(
            [.. HourlyLevels(problem, path)],
            path.Offers,
            bound
                ?? throw new TimeoutException("perfect foresight found no bound in time. Allow more with --time-limit.")
        );
    }

    private static double? Relaxed(Problem problem, SolveOptions options)
    {
        if (SolverChoice.Extensive.Refusal(problem) is not null)
        {
            return null;
        }

        var tree = new UnrolledTree(
            problem,
            0,
            problem.Stages[0].SuccessorSets[0],
            [.. problem.Portfolio.Reservoirs.Select(reservoir => reservoir.InitialLevel)]
        );
        tree.Program.IntegerColumns.Clear();
        var objective = new TreeObjective(problem, tree);
        using var highs = new Highs(tree.Program, objective.ExpectedProfitCoefficients);
        highs.UseInteriorPoint();
        return highs.Run(options.AllowedTime) == SolverStatus.Optimal
            ? highs.Objective + objective.TieBreakCost(highs.ReadSolution().Values)
            : null;
    }

    private static IEnumerable<double[]> HourlyLevels(Problem problem, Trajectory path)
    {
        double[] levels = [.. problem.Portfolio.Reservoirs.Select(reservoir => reservoir.InitialLevel)];
        foreach (
            var hour in problem.Stages.SelectMany(
                (_, t) => path.BlockFlowsIn(t).ToArray().Chunk(problem.FlowLayout.Width)
            )
        )
        {
            problem.FlowLayout.ApplyFlows(levels, hour, atOnce: true);
            yield return [.. levels];
        }
    }
}
