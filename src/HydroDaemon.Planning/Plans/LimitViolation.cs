using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Plans;

/// <summary>This sums up how the paths of a simulation violate one soft limit.</summary>
/// <param name="FirstStage">The first calendar stage in which some path violates it.</param>
/// <param name="Probability">The probability that it is violated in any stage.</param>
/// <param name="MaxAmount">The largest violation on one path in one calendar stage, in the limit's unit.</param>
internal sealed record LimitViolation(SoftLimit Limit, int FirstStage, double Probability, double MaxAmount);
