using NodaTime;

namespace HydroDaemon.Planning.Cases;

/// <summary>Replan settings say when the daemon makes a new plan for a live case.</summary>
/// <param name="ScheduledTimes">The local times at which it plans every day, in ascending order.</param>
/// <param name="QuietPeriod">How long messages must pause before a plan starts, so that a burst gives one plan.</param>
/// <param name="LevelTolerance">
/// How far a measured level may lie outside the plan's band before it sets off a plan, as a share of the capacity.
/// </param>
/// <param name="PriceChange">
/// How far a day's mean price may differ from what the plan expected before it sets off a plan, as a share of that.
/// </param>
/// <param name="FlowChange">The same share for every series that is no price, such as inflow and demand.</param>
internal sealed record ReplanSettings(
    IReadOnlyList<LocalTime> ScheduledTimes,
    Duration QuietPeriod,
    double LevelTolerance,
    double PriceChange,
    double FlowChange
)
{
    /// <summary>The defaults. The daily plan comes half an hour after the day-ahead prices are known.</summary>
    public static readonly ReplanSettings Default = new(
        ScheduledTimes: [new LocalTime(13, 30)],
        QuietPeriod: Duration.FromSeconds(5),
        LevelTolerance: 0.005,
        PriceChange: 0.35,
        FlowChange: 0.75
    );
}
