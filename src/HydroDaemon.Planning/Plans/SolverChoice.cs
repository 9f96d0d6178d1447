using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Benders;
using HydroDaemon.Planning.Solvers.Descent;
using HydroDaemon.Planning.Solvers.Dynamic;
using HydroDaemon.Planning.Solvers.Extensive;
using HydroDaemon.Planning.Solvers.Lagrange;

namespace HydroDaemon.Planning.Plans;

/// <summary>This is the solver for a problem, with the notes that tell the plan's reader why it was chosen.</summary>
internal readonly record struct ChosenSolver(ISolver Solver, string[] Notes);

/// <summary>Picks the solver for a problem and says why, or says why the one that was asked for will not do.</summary>
internal static class SolverChoice
{
    public static readonly DynamicSolver Dynamic = new();
    public static readonly ISolver Extensive = new ExtensiveSolver();
    public static readonly ISolver Benders = new BendersSolver();
    public static readonly ISolver Descent = new DescentSolver();
    public static readonly ISolver Lagrange = new LagrangeSolver();

    private static readonly ISolver[] AllSolvers = [Dynamic, Extensive, Benders, Descent, Lagrange];

    private const string AutomaticMethod = "auto";

    // The extensive form is exact, but its time grows fast with its size. Beyond these tuned sizes a decomposition is
    // preferred: the nodes of the unrolled tree, the on/off binaries of units, and the columns of the program.
    private const double MaxSmallTreeNodes = 300;
    private const double MaxExtensiveBinaries = 2000;
    private const double MaxExtensiveColumns = 50_000;

    // The dynamic program tries an offer's sizes one by one. With more sizes than this, it does not count as exact.
    private const int MaxExactOfferSizes = 200;

    /// <param name="method">The name of a solver, or <c>auto</c> for the one that suits the problem.</param>
    /// <exception cref="InputException">There is no such method, or it cannot solve the problem.</exception>
    public static ChosenSolver Choose(Problem problem, string method)
    {
        if (method == AutomaticMethod)
        {
            var (solver, reason) = Recommend(problem);
            return new ChosenSolver(solver, [$"Solved by '{solver.Name}': {reason}."]);
        }

        var requested = FindByName(method);
        if (requested.Refusal(problem) is { } refusal)
        {
            throw new InputException(
                $"'{method}' cannot solve this case: {refusal}. Use --method {Recommend(problem).Solver.Name}."
            );
        }

        return new ChosenSolver(requested, Notes: []);
    }

    private static ISolver FindByName(string method)
    {
        var found = Array.Find(AllSolvers, solver => solver.Name == method);
        if (found is null)
        {
            var methods = AllSolvers.Select(solver => solver.Name).Prepend(AutomaticMethod);
            throw new InputException($"there is no method '{method}'. {Spelling.Suggest(method, methods)}");
        }

        return found;
    }

    private static Recommendation Recommend(Problem problem)
    {
        var reasonAgainstDynamic = FindReasonAgainstDynamic(problem);
        if (reasonAgainstDynamic is null)
        {
            return RecommendForOneReservoir(problem);
        }

        if (!problem.IsLive && EstimateOnOffBinaries(problem) > 0)
        {
            return RecommendForUnitCommitment(problem);
        }

        // The extensive form would have to be solved again for every midnight and level that gets a cut.
        if (problem.Stages.Count > problem.CalendarStages.Count)
        {
            return new(Benders, $"it gives cuts for every midnight. Not by 'dp': {reasonAgainstDynamic}");
        }

        // With integers, only a small tree is proven optimal in good time, and a live plan cannot wait even for that.
        var integersTakeTooLong = problem.HasIntegers && (problem.IsLive || !IsSmallTree(problem));
        if (ExtensiveSolver.EstimateColumnCount(problem) <= MaxExtensiveColumns && !integersTakeTooLong)
        {
            return new(Extensive, $"the tree is small enough to unroll. Not by 'dp': {reasonAgainstDynamic}");
        }

        return new(Benders, $"unrolling the tree would take longer. Not by 'dp': {reasonAgainstDynamic}");
    }

    /// <summary>Why the dynamic program cannot or should not solve a problem, or null if it may.</summary>
    private static string? FindReasonAgainstDynamic(Problem problem)
    {
        if (Dynamic.Refusal(problem) is { } refusal)
        {
            return refusal;
        }

        // An explicit case with several zones and no offers is a study of a system, whose prices are a main result.
        var needsZonePrices = !problem.IsLive && problem.Portfolio.Zones.Count > 1 && problem.Offers.Count == 0;
        return needsZonePrices ? "it gives no prices for the zones" : null;
    }

    private static Recommendation RecommendForOneReservoir(Problem problem)
    {
        var canUnroll = !problem.IsLive && IsSmallTree(problem);
        if (canUnroll && !IsDynamicExact(problem) && Extensive.Refusal(problem) is null)
        {
            return new(Extensive, "the tree is small, and 'dp' would only come close to the optimum");
        }

        return new(Dynamic, "one reservoir is the only state");
    }

    private static Recommendation RecommendForUnitCommitment(Problem problem)
    {
        if (EstimateOnOffBinaries(problem) > MaxExtensiveBinaries && Lagrange.Refusal(problem) is null)
        {
            return new(Lagrange, "there are too many units and hours for one program");
        }

        if (Extensive.Refusal(problem) is null)
        {
            return new(Extensive, "units are on or off, and the tree can be unrolled");
        }

        return new(Benders, "the tree is too large to unroll");
    }

    // The dynamic program only approaches a pure CVaR, and the best of very many offer sizes.
    private static bool IsDynamicExact(Problem problem)
    {
        var isPureCvar = problem.Risk.Weight >= 1;
        return !isPureCvar
            && problem.Offers.All(offer => OfferRange.For(problem, offer).SizeCount <= MaxExactOfferSizes);
    }

    private static bool IsSmallTree(Problem problem) => CountUnrolledNodes(problem) <= MaxSmallTreeNodes;

    private static double CountUnrolledNodes(Problem problem) => problem.Graph.UnrolledNodeCounts.Sum();

    /// <summary>
    /// The binaries of the extensive form: one for each on/off unit in each block of each unrolled node.
    /// </summary>
    private static double EstimateOnOffBinaries(Problem problem)
    {
        var onOffUnits = problem.CommittedMachines.Count(machine => !machine.Commitment.IsContinuous);
        return onOffUnits * CountUnrolledNodes(problem) * problem.Stages[0].Blocks.Count;
    }

    /// <summary>A recommendation is a solver with the reason for it, in words for the user.</summary>
    private readonly record struct Recommendation(ISolver Solver, string Reason);
}
