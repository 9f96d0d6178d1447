using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released.LivePlans;

/// <summary>A linear upper bound on the value of stored water, with slopes by reservoir.</summary>
internal sealed record TimedCutJson(Instant Time, double Constant, IReadOnlyDictionary<string, double> Slopes)
{
    public static TimedCutJson Of(TimedCut cut) => new(cut.Time, cut.Constant, cut.Slopes);

    public TimedCut ToPlanning() => new(Time: Time, Constant: Constant, Slopes: Slopes);
}
