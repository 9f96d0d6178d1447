namespace HydroDaemon.Planning.Solvers;

/// <summary>Says which method solves a problem, how exactly, and with how much time and how many threads.</summary>
/// <param name="Method">The name of a solver, or <c>auto</c> to have one chosen.</param>
/// <param name="Gap">
/// The relative gap to reach. Without one it is <see cref="DefaultGap"/>, which a live plan approaches only as far as
/// a fixed amount of work gets it.
/// </param>
/// <param name="TimeLimit">A safety net. The plan says so when it was hit.</param>
/// <param name="Threads">The most threads to use, or null for one on each processor.</param>
internal sealed record SolveOptions(
    string Method = "auto",
    double? Gap = null,
    TimeSpan? TimeLimit = null,
    int? Threads = null
)
{
    /// <summary>The gap within which a plan counts as optimal, unless the user asks for another.</summary>
    public const double DefaultGap = 1e-4;

    private static readonly TimeSpan DefaultTimeLimit = TimeSpan.FromMinutes(5);

    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// Whether a live plan also works on its water values far from the planned levels. That can take longer than the
    /// plan itself, so a study that never shows them goes without.
    /// </summary>
    public bool TrainsTables { get; init; }

    public double TargetGap => Gap ?? DefaultGap;

    public TimeSpan AllowedTime => TimeLimit ?? DefaultTimeLimit;

    public ParallelOptions Parallel =>
        new() { MaxDegreeOfParallelism = Threads ?? Environment.ProcessorCount, CancellationToken = Cancellation };
}
