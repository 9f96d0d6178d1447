using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released.LivePlans;

/// <summary>The distribution of a level at one time, and the value of water there.</summary>
internal sealed record TimedTargetJson(Instant Time, double Mean, double P10, double P50, double P90, double WaterValue)
{
    public static TimedTargetJson Of(TimedTarget target) =>
        new(target.Time, target.Mean, target.P10, target.P50, target.P90, target.WaterValue);

    public TimedTarget ToPlanning() =>
        new(Time: Time, Mean: Mean, P10: P10, P50: P50, P90: P90, WaterValue: WaterValue);
}
