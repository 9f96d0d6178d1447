using HydroDaemon.Planning.Solvers.Benders.Nodes;
using HydroDaemon.Planning.Solvers.Extensive;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>Solves any problem by nested Benders decomposition on the scenario graph.</summary>
/// <remarks>
/// On a single path this is dual dynamic programming, and on sampled paths it is SDDP (Rossa-Weber, section 4.2).
/// The value of node n for an incoming state x is
/// <code>Q(n, x) = max { profit(n, x, y) + θ : θ ≤ ρ[Q(m, y) over the successors m of n] }</code>
/// where y is the outgoing state and ρ the risk measure. With integers relaxed, Q is concave in x, so each solution
/// gives a cut that bounds it from above. <see cref="Training"/> alternates a <see cref="ForwardPass"/>, which finds
/// states, and a <see cref="BackwardPass"/>, which adds cuts at them. The cuts come from the relaxed programs, while
/// the policy that is evaluated and returned makes whole offers and runs whole machines.
/// </remarks>
internal sealed class BendersSolver : ISolver
{
    // A live plan is made every day, so it settles for a coarse gap and a fixed amount of work unless told otherwise.
    private const double LiveGap = 0.01;
    private const int LiveIterations = 30;

    // An iteration on a single path is cheap, so such a plan takes this many times the iterations and the accuracy.
    private const int SinglePathEffort = 5;

    // A linear problem whose whole tree has no more columns than this is quickly solved to the usual gap.
    private const double MaxColumnsForFullAccuracy = 50_000;

    public string Name => "benders";

    public string? Refusal(Problem problem) => null;

    public Solution? Solve(Problem problem, SolveOptions options)
    {
        var relativeGap = CreateStoppingRule(problem, options).RelativeGap;
        return Train(new FutureValueFunctions(problem, relativeGap), options);
    }

    /// <summary>
    /// Trains value functions, which may already hold cuts. Returns null if the problem is infeasible.
    /// </summary>
    public Solution? Train(FutureValueFunctions futureValues, SolveOptions options)
    {
        var stoppingRule = CreateStoppingRule(futureValues.Problem, options);
        var nodeSolver = new NodeSolver(futureValues, options.Parallel);
        try
        {
            var solution = new Training(futureValues, nodeSolver, stoppingRule).Run();
            return solution is null ? null : BoundCheck.Verify(solution, futureValues.Problem, Name);
        }
        finally
        {
            nodeSolver.ReleaseSolvers();
        }
    }

    private static StoppingRule CreateStoppingRule(Problem problem, SolveOptions options)
    {
        var rule = new StoppingRule(options.TargetGap, StoppingRule.DefaultMaxIterations, options.AllowedTime)
        {
            HasIntegers = problem.HasIntegers,
            IsEnumerable = problem.Graph.IsEnumerable,
        };
        if (!problem.IsLive || options.Gap is not null)
        {
            return rule;
        }

        var effort = problem.Graph.ScenarioCount > 1 ? 1 : SinglePathEffort;
        if (!problem.HasIntegers && ExtensiveSolver.EstimateColumnCount(problem) <= MaxColumnsForFullAccuracy)
        {
            return rule with { MaxIterations = effort * LiveIterations };
        }
        return rule with { RelativeGap = LiveGap / effort, MaxIterations = effort * LiveIterations };
    }
}
