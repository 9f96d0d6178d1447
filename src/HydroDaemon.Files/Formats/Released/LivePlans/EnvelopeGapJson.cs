using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released.LivePlans;

/// <summary>How closely the cuts of one time follow the plan's own value.</summary>
/// <param name="Worth">What the cuts give for the mean levels.</param>
/// <param name="Excess">The most by which they exceed the plan's own value at the levels that it reaches.</param>
internal sealed record EnvelopeGapJson(Instant Time, double Worth, double Excess)
{
    public static EnvelopeGapJson Of(CutGap gap) => new(gap.Time, gap.ValueAtMeanLevels, gap.MaxOverestimate);

    public CutGap ToPlanning() => new(Time: Time, ValueAtMeanLevels: Worth, MaxOverestimate: Excess);
}
