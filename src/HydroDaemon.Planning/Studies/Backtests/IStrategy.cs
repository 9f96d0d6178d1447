using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>A strategy is a way of running a portfolio in a back-test.</summary>
internal interface IStrategy
{
    /// <summary>Instructs the scheduler for a day. It is called once for each day, in their order.</summary>
    /// <param name="levels">By reservoir, at the start of the day.</param>
    SchedulerInstructions InstructionsFor(Interval day, double[] levels);
}

/// <summary>
/// These instructions are all that a strategy tells the <see cref="DayScheduler"/> for a day. The scheduler reads the cuts, the release limits and the awards; the rest is for the report.
/// </summary>
/// <param name="CutSets">
/// They value the water left at the end of the day: each set gives the lowest of its cuts, and the sets are added up.
/// </param>
/// <param name="Awards">The reserve that must be held.</param>
internal sealed record SchedulerInstructions(
    IReadOnlyList<IReadOnlyList<Cut>> CutSets,
    IReadOnlyList<ReserveObligation> Awards
)
{
    /// <summary>
    /// What a plan has published for the day about the levels beyond which a limit decides the release. It is null for
    /// a strategy without plans, whose scheduler reads the rules in the case.
    /// </summary>
    public IReadOnlyList<ReleaseLimit>? ReleaseLimits { get; init; }

    /// <summary>By reservoir, what a plan expects for the end of the day. Null for a strategy without plans.</summary>
    public IReadOnlyList<TimedTarget>? Targets { get; init; }

    /// <summary>Whether a plan was made at the start of the day.</summary>
    public bool WasReplanned { get; init; }

    /// <summary>How far that plan moved the targets on average, as a share of the reservoir.</summary>
    public double? TargetMove { get; init; }

    /// <summary>The results of the auctions that closed during the day. A lost one is an award of 0 MW.</summary>
    public IReadOnlyList<ReserveAward> AuctionResults { get; init; } = [];
}
