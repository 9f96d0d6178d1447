using NodaTime;

namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>A schedule period is a span of time over which a schedule adds up: a day, a stage, a month or all.</summary>
/// <param name="Parts">The solver's stages that lie in it, in their order.</param>
/// <param name="Time">Its place in the calendar, or null in an explicit case.</param>
internal sealed record SchedulePeriod(IReadOnlyList<StagePortion> Parts, Interval? Time)
{
    /// <summary>The solver's stage in which it ends.</summary>
    public int LastStage => Parts[^1].Stage;
}

/// <summary>A stage portion is the share of a stage's hours that lies in a period.</summary>
internal readonly record struct StagePortion(int Stage, double Share);
