using NodaTime;

namespace HydroDaemon.Planning.Solvers;

/// <summary>Holds the states that a policy reached at the end of a stage, for the next plan to start from.</summary>
/// <param name="Time">The end of the stage.</param>
/// <param name="Values">By the name of each part of the state, its value on each of several paths.</param>
internal sealed record WarmStartStates(Instant Time, IReadOnlyDictionary<string, double[]> Values);
