using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released.LivePlans;

/// <summary>States that a policy reached at the end of a stage: by the name of each part, its value on several paths.</summary>
internal sealed record TrialStatesJson(Instant Time, IReadOnlyDictionary<string, double[]> Values)
{
    public static TrialStatesJson Of(WarmStartStates states) => new(states.Time, states.Values);

    public WarmStartStates ToPlanning() => new(Time: Time, Values: Values);
}
