using System.Diagnostics;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Extensive;
using HydroDaemon.Planning.Solvers.Heads;

namespace HydroDaemon.Planning.Plans.Heads;

/// <summary>Solves a problem again and again, until its heads are linearised around the plan's own operation.</summary>
/// <remarks>
/// This is successive linear programming. With r the reference and own(r) the mean points of the plan that it gives:
/// <code>
/// r ← r + step·(own(r) − r),   until own(r) ≈ r
/// </code>
/// <see cref="HeadStep"/> damps the swings. The true problem is not convex, so a plan that has settled is a local
/// optimum. A problem without heads is solved once.
/// </remarks>
internal sealed class HeadIteration(ISolver solver, RandomStreams randomStreams, SolveOptions options)
{
    // A small explicit case is solved in a moment, so it settles as exactly as the gap asks.
    private const double MaxColumnsForFullAccuracy = 20_000;
    private const int SolvesForFullAccuracy = 30;

    // The others stop near the accuracy to which they are solved at all, which is higher on a single path.
    private static readonly Effort SinglePathEffort = new(MaxSolves: 8, Tolerance: 0.001);
    private static readonly Effort UsualEffort = new(MaxSolves: 6, Tolerance: 0.005);

    /// <summary>Returns the plan that settled or else the best, or null if no policy meets the hard limits.</summary>
    public SimulatedSolution? Solve(Problem problem)
    {
        var started = Stopwatch.GetTimestamp();
        var first = SolveOnce(problem);
        if (first is null || !problem.Portfolio.HasHead)
        {
            return first;
        }

        var effort = ChooseEffort(problem);
        List<Iterate> iterates = [Assess(first)];
        var step = HeadStep.Full;
        while (!effort.IsMetBy(iterates) && iterates.Count < effort.MaxSolves && HasTime(started, iterates.Count))
        {
            // Limits that are hard may be out of reach with other heads.
            if (SolveOnce(Relinearise(iterates[^1], step)) is not { } next)
            {
                break;
            }

            iterates.Add(Assess(next));
            step = step.Adapt(iterates[^2].Mismatch, iterates[^1].Mismatch);
        }

        var chosen = Choose(iterates, effort);
        var isSettled = effort.IsMetBy(iterates) && chosen == iterates[^1];
        return chosen.Result with { Notes = [Describe(chosen, isSettled, iterates.Count)] };
    }

    /// <summary>Solves a problem whose limits are soft, and which therefore always has a solution.</summary>
    public SimulatedSolution SolveWithSoftLimits(Problem problem) =>
        Solve(problem) ?? throw new InvalidOperationException("A plan with soft limits came out infeasible.");

    private static Iterate Assess(SimulatedSolution result)
    {
        var (problem, solution, simulation) = result;
        var own = HeadReference.FromPaths(problem, simulation.Paths, byNode: !simulation.IsSampled);

        // All solves are simulated on the same paths, so their means differ by less noise than the solver's figures.
        var objective = problem.Risk.IsNeutral
            ? simulation.DistributionOf(path => path.Objective).Mean
            : solution.Objective;
        return new Iterate(result, own, HeadMismatch.Measure(problem, own), objective + simulation.MeanYieldCorrection);
    }

    private static Problem Relinearise(Iterate last, HeadStep step)
    {
        var (problem, solution, _) = last.Result;
        return problem with
        {
            HeadReference = problem.HeadReference?.MovedTowards(last.Own, step) ?? last.Own,
            WarmStartStates = solution.WarmStartStates,
        };
    }

    private static Iterate Choose(List<Iterate> iterates, Effort effort)
    {
        // The water values of the first solve rest on a guess, so it counts only if it stands alone.
        var candidates = iterates.Count > 1 ? iterates[1..] : iterates;
        var isSettled = effort.IsMetBy(iterates);
        var closest = isSettled ? iterates[^1] : candidates.MinBy(iterate => iterate.Mismatch.Head)!;
        var best = candidates.MaxBy(iterate => iterate.TrueObjective)!;

        // Only an open market takes any difference in energy at its price, and so makes true profits comparable.
        var portfolio = best.Result.Problem.Portfolio;
        var isComparable = portfolio.Turbines.All(turbine =>
            turbine.Head is null || portfolio.Zones[turbine.Zone].IsOpenMarket
        );
        var margin = isSettled ? effort.Tolerance * Math.Abs(closest.TrueObjective) : 0;
        return isComparable && best.TrueObjective > closest.TrueObjective + margin ? best : closest;
    }

    private static string Describe(Iterate chosen, bool isSettled, int solveCount)
    {
        const string Meaning =
            "The objective, the bound and the status hold for that linear model. The profit counts the true head.";
        var solves = solveCount == 1 ? "1 solve" : $"{solveCount} solves";
        if (isSettled)
        {
            return $"Head is linearised around the plan's own levels and output, which settled in {solves}. {Meaning}";
        }

        if (chosen.Mismatch == HeadMismatch.Unknown)
        {
            return $"Head did not settle, and is linearised around the case's trajectory. {Meaning}";
        }

        return $"Head did not settle in {solves}, so this is the best plan found. Its heads lie "
            + $"{100 * chosen.Mismatch.Head:0.##} % from those that it was linearised around. {Meaning}";
    }

    private SimulatedSolution? SolveOnce(Problem problem)
    {
        if (solver.Solve(problem, options) is not { } solution)
        {
            return null;
        }

        var simulation = new Simulation(problem, solution.Policy, randomStreams, options.Parallel);
        return new SimulatedSolution(problem, solution, simulation);
    }

    /// <summary>Whether one more solve of the usual length fits into the time limit.</summary>
    private bool HasTime(long started, int solveCount) =>
        Stopwatch.GetElapsedTime(started) * (solveCount + 1) / solveCount <= options.AllowedTime;

    private Effort ChooseEffort(Problem problem)
    {
        if (!problem.IsLive && ExtensiveSolver.EstimateColumnCount(problem) <= MaxColumnsForFullAccuracy)
        {
            return new Effort(SolvesForFullAccuracy, Math.Max(options.TargetGap, HeadMismatch.RoundingError));
        }

        return problem.Graph.ScenarioCount == 1 ? SinglePathEffort : UsualEffort;
    }

    /// <summary>An iterate is one solve, with its own head points and its objective under the true heads.</summary>
    private sealed record Iterate(
        SimulatedSolution Result,
        HeadReference Own,
        HeadMismatch Mismatch,
        double TrueObjective
    );

    /// <summary>An effort says how often to solve at most, and which mismatch counts as settled.</summary>
    private sealed record Effort(int MaxSolves, double Tolerance)
    {
        /// <summary>
        /// Whether the last plan has the heads that it assumed. What they are worth must agree too, unless the plan
        /// before had its own heads as well, which shows that the difference moves nothing.
        /// </summary>
        public bool IsMetBy(List<Iterate> iterates)
        {
            var last = iterates[^1].Mismatch;
            var wasSteadyBefore = iterates.Count > 1 && iterates[^2].Mismatch.Head <= Tolerance;
            return last.Head <= Tolerance && (last.Value <= Tolerance || wasSteadyBefore);
        }
    }
}
