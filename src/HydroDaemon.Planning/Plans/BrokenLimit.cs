using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>A broken limit is a soft limit that a live plan violates in some scenario.</summary>
/// <param name="Limit">The limit in words, such as "min of reservoir 'lake'".</param>
/// <param name="FirstBrokenBy">The end of the first stage in which some scenario violates it.</param>
/// <param name="Probability">The probability that it is violated at any time.</param>
/// <param name="MaxViolation">The largest violation in one stage, in <paramref name="Unit"/>.</param>
internal sealed record BrokenLimit(
    string Limit,
    Instant FirstBrokenBy,
    double Probability,
    double MaxViolation,
    string Unit
);
