using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Dynamic;
using HydroDaemon.Planning.Solvers.Extensive;

namespace HydroDaemon.Planning.Plans;

/// <summary>Picks the solver for a problem, or says why there is none.</summary>
internal static class SolverChoice
{
    public static readonly ISolver Dynamic = new DynamicSolver();
    public static readonly ISolver Extensive = new ExtensiveSolver();

    private const double SmallTree = 300;

    public static void RefuseSharedReserve(Portfolio portfolio)
    {
        if (portfolio.Reserves.FirstOrDefault(product => product.Turbines.Count > 1) is { } shared)
        {
            throw new InputException($"reserves.{shared.Name}: no method can yet share reserve among several turbines. Give each turbine its own product.");
        }
    }

    public static ISolver For(Problem problem, string method)
    {
        ISolver[] all = [Dynamic, Extensive];
        if (method != "auto")
        {
            var named = Array.Find(all, solver => solver.Name == method) ?? throw new InputException(method is "benders" or "descent" or "lagrange"
                ? $"the method '{method}' is not in this release. Use auto, dp or extensive."
                : $"there is no method '{method}'. {Spelling.Suggest(method, all.Select(solver => solver.Name).Prepend("auto"))}");
            var other = all.Single(solver => solver != named);
            return named.Refusal(problem) is not { } why ? named : throw new InputException($"'{method}' cannot solve this case: {why}. "
                + (other.Refusal(problem) is not { } neither ? $"Use --method {other.Name}." : $"Nor can '{other.Name}': {neither}. {Advice(problem)}"));
        }

        var (notDynamic, notExtensive) = (Dynamic.Refusal(problem), Extensive.Refusal(problem));
        if (notDynamic is not null)
        {
            return notExtensive is null
                ? Extensive
                : throw new InputException($"no method can solve this case. 'dp': {notDynamic}. 'extensive': {notExtensive}. {Advice(problem)}");
        }

        // The dynamic program tries offers one by one, and only approaches a pure CVaR.
        var isExact = problem.Risk.Weight < 1 && problem.Offers.All(offer => OfferSizes.Of(problem, offer).Count <= 200);
        return problem.IsLive || isExact || notExtensive is not null || problem.Graph.UnrolledNodes.Sum() > SmallTree ? Dynamic : Extensive;
    }

    private static string Advice(Problem problem) => problem.IsLive ? "Use --method auto, which plans on fewer scenarios." : "Use fewer stages or nodes.";
}
