using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>This is what a live plan says of one reservoir. Levels are in the reservoir's own unit.</summary>
/// <param name="Level">The level that the plan starts from.</param>
/// <param name="Capacity">The highest level that is allowed at any time of the horizon.</param>
/// <param name="MeasuredAt">
/// When the measurement behind the level was taken, or null while the case's <c>initial</c> stands.
/// </param>
/// <param name="Targets">In the order of time: daily at first, and then for the end of each stage.</param>
internal sealed record ReservoirPlan(
    string Name,
    string Unit,
    double Level,
    double Capacity,
    Instant? MeasuredAt,
    IReadOnlyList<TimedTarget> Targets
)
{
    /// <summary>The first target at or after a time. Beyond the horizon it is the last target.</summary>
    public TimedTarget TargetAt(Instant time) => Targets.FirstOrDefault(target => target.Time >= time, Targets[^1]);

    /// <summary>
    /// A target for any time, with levels on a straight line between the targets around it, and the water value of the
    /// later one. Before the first target, the line starts from <see cref="Level"/> at the plan's start.
    /// </summary>
    public TimedTarget InterpolateTarget(Instant planStart, Instant time)
    {
        var start = TimedTarget.AtLevel(planStart, Level, waterValue: 0);
        var before = Targets.LastOrDefault(target => target.Time < time, start);
        var after = TargetAt(time);

        double elapsedShare = 1;
        if (after.Time > before.Time)
        {
            elapsedShare = Math.Clamp((time - before.Time) / (after.Time - before.Time), 0, 1);
        }

        return new TimedTarget(
            time,
            double.Lerp(before.Mean, after.Mean, elapsedShare),
            double.Lerp(before.P10, after.P10, elapsedShare),
            double.Lerp(before.P50, after.P50, elapsedShare),
            double.Lerp(before.P90, after.P90, elapsedShare),
            after.WaterValue
        );
    }
}

/// <summary>
/// A timed target is the mean and the percentiles of a reservoir's level at an instant, over the scenarios.
/// </summary>
/// <param name="WaterValue">The undiscounted value of one more unit, at the mean level.</param>
internal sealed record TimedTarget(Instant Time, double Mean, double P10, double P50, double P90, double WaterValue)
{
    /// <summary>A target whose level is the same in every scenario.</summary>
    public static TimedTarget AtLevel(Instant time, double level, double waterValue) =>
        new(time, Mean: level, P10: level, P50: level, P90: level, waterValue);
}
