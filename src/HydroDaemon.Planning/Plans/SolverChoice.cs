using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Benders;
using HydroDaemon.Planning.Solvers.Descent;
using HydroDaemon.Planning.Solvers.Dynamic;
using HydroDaemon.Planning.Solvers.Extensive;
using HydroDaemon.Planning.Solvers.Lagrange;

namespace HydroDaemon.Planning.Plans;

/// <summary>Picks the solver for a problem and says why, or why the one that was asked for will not do.</summary>
internal static class SolverChoice
{
    public static readonly ISolver Dynamic = new DynamicSolver();
    public static readonly ISolver Extensive = new ExtensiveSolver();
    public static readonly ISolver Benders = new BendersSolver();
    public static readonly ISolver Descent = new DescentSolver();
    public static readonly ISolver Lagrange = new LagrangeSolver();

    private const double SmallTree = 300;
    private const double FewBinaries = 2000;
    private const double SmallProgram = 50_000;

    public static (ISolver Solver, string[] Notes) Choose(Problem problem, string method)
    {
        if (method == "auto")
        {
            var (solver, reason) = Auto(problem);
            return (solver, [$"Solved by '{solver.Name}': {reason}."]);
        }

        ISolver[] all = [Dynamic, Extensive, Benders, Descent, Lagrange];
        var named = Array.Find(all, solver => solver.Name == method)
            ?? throw new InputException(
                $"there is no method '{method}'. {Spelling.Suggest(method, all.Select(solver => solver.Name).Prepend("auto"))}"
            );
        return named.Refusal(problem) is { } why
            ? throw new InputException(
                $"'{method}' cannot solve this case: {why}. Use --method {Auto(problem).Solver.Name}."
            )
            : (named, []);
    }

    private static (ISolver Solver, string Reason) Auto(Problem problem)
    {
        var (notDynamic, nodes) = (Dynamic.Refusal(problem), problem.Graph.UnrolledNodeCounts.Sum());
        notDynamic ??= problem is { IsLive: false, Portfolio.Zones.Count: > 1, Offers.Count: 0 }
            ? "it gives no prices for the zones"
            : null;
        if (notDynamic is null)
        {
            // The dynamic program tries offers one by one, and only approaches a pure CVaR.
            var isExact =
                problem.Risk.Weight < 1 && problem.Offers.All(offer => OfferRange.For(problem, offer).SizeCount <= 200);
            return problem.IsLive || isExact || nodes > SmallTree || Extensive.Refusal(problem) is not null
                ? (Dynamic, "one reservoir is the only state")
                : (Extensive, "the tree is small, and 'dp' would only come close to the optimum");
        }

        if (
            problem.CommittedMachines.Count(machine => !machine.Commitment.IsContinuous)
                * nodes
                * problem.Stages[0].Blocks.Count
                is > 0
                    and var binaries
            && !problem.IsLive
        )
        {
            return binaries > FewBinaries && Lagrange.Refusal(problem) is null
                    ? (Lagrange, "there are too many units and hours for one program")
                : Extensive.Refusal(problem) is null ? (Extensive, "units are on or off, and the tree can be unrolled")
                : (Benders, "the tree is too large to unroll");
        }

        // With whole numbers, only a small tree is proven optimal in good time. A live plan cannot wait for that.
        return
            ExtensiveSolver.EstimateColumnCount(problem) <= SmallProgram
            && !(problem.HasIntegers && (problem.IsLive || nodes > SmallTree))
            ? (Extensive, $"the tree is small enough to unroll. Not by 'dp': {notDynamic}")
            : (Benders, $"unrolling the tree would take longer. Not by 'dp': {notDynamic}");
    }
}
