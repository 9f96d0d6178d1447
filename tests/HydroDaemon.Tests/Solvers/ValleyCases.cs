using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>The case and the checks that the tests of a valley's features share.</summary>
internal static class ValleyCases
{
    /// <summary>A lake that, as it stands, sells all of its 100 MWh in the second stage at 50, for 5,000.</summary>
    public const string Lake = """
        horizon: {stageHours: [10, 10]}
        reservoirs:
          lake: {max: 1000, initial: 100}
        turbines:
          unit: {from: lake, maxMw: 10}
        zones:
          market: {price: [20, 50]}

        """;

    private static readonly string[] Methods = ["extensive", "benders", "auto"];

    /// <summary>The lake, with other fields in place of its initial level.</summary>
    public static string LakeWith(string reservoirFields) => Lake.ReplaceOnce("initial: 100", reservoirFields);

    public static Plan Solve(string text, string method) =>
        Planner.Solve(Case.Parse(text, "a.yaml"), new SolveOptions(method, Gap: 1e-8));

    /// <summary>Asserts that both methods for valleys find the optimum, and so does the default choice.</summary>
    public static void AssertOptimum(double optimum, string text) =>
        Assert.All(Methods, method => Assert.Equal(optimum, Solve(text, method).Objective, tolerance: 1e-3));
}
