using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>The steps before and after a solve, for tests that call a solver directly.</summary>
internal static class TestProblems
{
    /// <summary>Reads an explicit case as the problem that a solver takes.</summary>
    public static Problem Parse(string text, string fileName)
    {
        var planningCase = Case.Parse(text, fileName);
        return Problem.FromExplicitCase(planningCase, (ExplicitHorizon)planningCase.Horizon);
    }

    /// <summary>Follows a solution's policy through the scenarios, which shows what it really achieves.</summary>
    public static Simulation Simulate(Problem problem, Solution solution)
    {
        var oneThread = new ParallelOptions { MaxDegreeOfParallelism = 1 };
        return new Simulation(problem, solution.Policy, new RandomStreams("", 0), oneThread);
    }

    /// <summary>The size of an objective, for relative tolerances. The 100 keeps them from vanishing near 0.</summary>
    public static double ScaleOf(double objective) => 100 + Math.Abs(objective);
}
