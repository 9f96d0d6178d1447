using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Heads;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Extensive;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model.Concessions;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>This is the best operation that was found in hindsight.</summary>
/// <param name="HourlyLevels">By hour and reservoir, the level at the hour's end, with the water on its way.</param>
/// <param name="OfferMw">By offer decision.</param>
/// <param name="Bound">A value that no operation can exceed. With heads that is proven for their linear model only.</param>
internal sealed record HindsightSolution(double[][] HourlyLevels, double[] OfferMw, double Bound);

/// <summary>Finds the best operation of hours whose prices, inflow and wind are all known.</summary>
internal static class Hindsight
{
    // The dynamic program needs a value function for each stage and each combination of offer sizes. Within these
    // limits all combinations are tried, which proves the optimum. Higher limits prove more cases, and take longer.
    private const double MaxOfferCombinations = 130;
    private const double MaxValueFunctions = 30_000;

    // For several lakes with reserve. Keeping machines whole leaves about this much unproven anyway.
    private const double GapForValleyWithReserve = 0.005;

    /// <summary>Creates a chronological problem with soft limits, from stages that have one node each.</summary>
    /// <param name="priceToOutweigh">A price per MWh that the penalties must outweigh, besides the stages' own.</param>
    public static Problem CreateProblem(
        Portfolio portfolio,
        IReadOnlyList<Stage> stages,
        IReadOnlyList<OfferDecision> offers,
        double priceToOutweigh = 0
    )
    {
        var riskNeutral = new RiskMeasure(Alpha: 1, Weight: 0, RiskKind.Nested);
        var problem = new Problem(portfolio, new ScenarioGraph(stages), riskNeutral, offers)
        {
            IsLive = true,
            Chronological = true,
        };
        return problem.WithSoftLimits(priceToOutweigh);
    }

    /// <summary>Solves a problem by dynamic programming where that applies, and otherwise by Benders.</summary>
    public static HindsightSolution Solve(Problem problem, SolveOptions options)
    {
        var isDynamic = SolverChoice.Dynamic.Refusal(problem) is null;
        var solver = isDynamic ? SolverChoice.Dynamic : SolverChoice.Benders;
        var gap = isDynamic ? ChooseGapForDynamic(problem) : ChooseGapForBenders(problem);
        // There is only one path, so the random streams are never drawn from.
        var iteration = new HeadIteration(solver, new RandomStreams("", 0), options with { Gap = gap });
        var tightened = isDynamic ? problem : problem with { LevelFloors = new LevelFloors(problem) };
        var (_, solution, simulation) = iteration.SolveWithSoftLimits(tightened);
        var path = simulation.Paths[0];

        // Where the dynamic program has tried only a few sizes its bound is loose, and the relaxation's may be tighter.
        var bound = solution.Bound;
        if (isDynamic && !solution.IsWithinGap(SolveOptions.DefaultGap))
        {
            double?[] bounds = [solution.Bound, SolveLinearRelaxation(problem, options)];
            bound = bounds.Min();
        }

        if (bound is null)
        {
            throw new TimeoutException("perfect foresight found no bound in time. Allow more with --time-limit.");
        }

        return new HindsightSolution(
            ComputeHourlyLevels(problem, path),
            path.Offers,
            bound.Value + path.HeadCorrection
        );
    }

    /// <summary>Simulates a policy on a problem whose stages have one node each.</summary>
    public static Trajectory FollowOnlyPath(Problem problem, IPolicy policy, SolveOptions options)
    {
        var path = new Trajectory(problem, nodes: new int[problem.Stages.Count], probability: 1);
        policy.Simulate([path], options.Parallel);
        return path;
    }

    /// <summary>With a gap the dynamic program tries every size of every offer. With null it tries a few.</summary>
    private static double? ChooseGapForDynamic(Problem problem)
    {
        var combinations = 1.0;
        foreach (var offer in problem.Offers.DistinctBy(offer => offer.Product))
        {
            combinations *= 1 + OfferRange.For(problem, offer).SizeCount;
        }

        var valueFunctions = combinations * problem.Stages.Count;
        var canTryAllSizes = combinations <= MaxOfferCombinations && valueFunctions <= MaxValueFunctions;
        return canTryAllSizes ? SolveOptions.DefaultGap : null;
    }

    private static double ChooseGapForBenders(Problem problem) =>
        problem.Offers.Count == 0 ? SolveOptions.DefaultGap : GapForValleyWithReserve;

    /// <summary>Bounds the optimum by letting integer columns be fractions. Null if too large or too slow.</summary>
    private static double? SolveLinearRelaxation(Problem problem, SolveOptions options)
    {
        if (SolverChoice.Extensive.Refusal(problem) is not null)
        {
            return null;
        }

        var tree = new UnrolledTree(problem, firstStage: 0, problem.Stages[0].SuccessorSets[0], InitialLevels(problem));
        tree.Program.IntegerColumns.Clear();
        var objective = new TreeObjective(problem, tree);
        using var highs = new Highs(tree.Program, objective.ExpectedProfitCoefficients);
        highs.UseInteriorPoint();
        if (highs.Run(options.AllowedTime) != SolverStatus.Optimal)
        {
            return null;
        }

        // The small costs that only break ties are not money, so they are added back.
        return highs.Objective + objective.TieBreakCost(highs.ReadSolution().Values);
    }

    private static double[][] ComputeHourlyLevels(Problem problem, Trajectory path)
    {
        var hourlyLevels = new List<double[]>();
        var levels = InitialLevels(problem);
        for (var stage = 0; stage < problem.Stages.Count; stage++)
        {
            foreach (var flowsInHour in path.BlockFlowsIn(stage).ToArray().Chunk(problem.FlowLayout.Width))
            {
                problem.FlowLayout.ApplyFlows(levels, flowsInHour, atOnce: true);
                hourlyLevels.Add([.. levels]);
            }
        }

        return [.. hourlyLevels];
    }

    private static double[] InitialLevels(Problem problem) =>
        [.. problem.Portfolio.Reservoirs.Select(reservoir => reservoir.InitialLevel)];
}
