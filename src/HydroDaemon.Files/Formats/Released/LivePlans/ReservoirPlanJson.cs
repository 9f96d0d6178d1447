using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released.LivePlans;

/// <summary>One reservoir's starting level and targets.</summary>
/// <param name="Level">The level that the plan starts from.</param>
/// <param name="MeasuredAt">When the measurement behind that level was taken; null while the case's <c>initial</c> stands.</param>
internal sealed record ReservoirPlanJson(
    string Name,
    string Unit,
    double Level,
    double Capacity,
    Instant? MeasuredAt,
    IReadOnlyList<TimedTargetJson> Targets
)
{
    public static ReservoirPlanJson Of(ReservoirPlan plan) =>
        new(
            plan.Name,
            plan.Unit,
            plan.Level,
            plan.Capacity,
            plan.MeasuredAt,
            [.. plan.Targets.Select(TimedTargetJson.Of)]
        );

    public ReservoirPlan ToPlanning() =>
        new(
            Name: Name,
            Unit: Unit,
            Level: Level,
            Capacity: Capacity,
            MeasuredAt: MeasuredAt,
            Targets: [.. Targets.Select(target => target.ToPlanning())]
        );
}
