namespace HydroDaemon.Planning.Solvers;

/// <summary>Finds a policy for a problem, by one method.</summary>
internal interface ISolver
{
    /// <summary>The name by which users choose the method.</summary>
    string Name { get; }

    /// <summary>Says why this method cannot solve the problem as it is written, or returns null if it can.</summary>
    string? Refusal(Problem problem);

    /// <summary>Returns the best policy found, or null if no policy meets the hard limits.</summary>
    Solution? Solve(Problem problem, SolveOptions options);

    /// <summary>Solves a problem whose limits are soft, and which therefore always has a solution.</summary>
    Solution SolveWithSoftLimits(Problem problem, SolveOptions options) =>
        Solve(problem, options) ?? throw new InvalidOperationException("A plan with soft limits came out infeasible.");
}
