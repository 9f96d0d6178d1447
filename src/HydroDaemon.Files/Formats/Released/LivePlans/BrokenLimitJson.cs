using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released.LivePlans;

/// <summary>A limit that some scenarios of a plan break.</summary>
/// <param name="By">The end of the first stage in which some scenario breaks it.</param>
/// <param name="Probability">The chance that it is broken at any time.</param>
/// <param name="Most">The greatest breach in one stage.</param>
internal sealed record BrokenLimitJson(string Limit, Instant By, double Probability, double Most, string Unit)
{
    public static BrokenLimitJson Of(BrokenLimit limit) =>
        new(limit.Limit, limit.FirstBrokenBy, limit.Probability, limit.MaxViolation, limit.Unit);

    public BrokenLimit ToPlanning() =>
        new(Limit: Limit, FirstBrokenBy: By, Probability: Probability, MaxViolation: Most, Unit: Unit);
}
