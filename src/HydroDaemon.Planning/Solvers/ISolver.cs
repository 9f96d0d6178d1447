namespace HydroDaemon.Planning.Solvers;

/// <param name="Gap">The relative gap to reach. Without one, the usual gap, as far as a fixed amount of work gets in a live case.</param>
/// <param name="TimeLimit">A safety net. The plan says when it was hit.</param>
internal sealed record SolveOptions(
    string Method = "auto",
    double? Gap = null,
    TimeSpan? TimeLimit = null,
    int? Threads = null
)
{
    public const double DefaultGap = 1e-4;

    public CancellationToken Cancellation { get; init; }

    public double TargetGap => Gap ?? DefaultGap;

    public TimeSpan AllowedTime => TimeLimit ?? TimeSpan.FromMinutes(5);

    public ParallelOptions Parallel =>
        new() { MaxDegreeOfParallelism = Threads ?? Environment.ProcessorCount, CancellationToken = Cancellation };
}

/// <param name="Objective">What the policy achieves, give or take <paramref name="Error"/>.</param>
/// <param name="Bound">What no policy can exceed.</param>
internal sealed record Solution(IPolicy Policy, double Objective, double Error, double? Bound, bool HitTimeLimit)
{
    public IReadOnlyList<WarmStartStates> WarmStartStates { get; init; } = [];

    public bool IsWithinGap(double gap) =>
        Bound - (Objective - Error) <= (gap + 1e-9) * Math.Max(1, Math.Abs(Objective));
}

internal interface ISolver
{
    string Name { get; }

    /// <summary>Why this method cannot solve the problem as it is written, or null if it can.</summary>
    string? Refusal(Problem problem);

    /// <summary>The best policy found, or null if no policy meets the hard limits.</summary>
    Solution? Solve(Problem problem, SolveOptions options);

    /// <summary>For a problem whose limits are soft.</summary>
    Solution SolveWithSoftLimits(Problem problem, SolveOptions options) =>
        Solve(problem, options) ?? throw new InvalidOperationException("A plan with soft limits came out infeasible.");
}
