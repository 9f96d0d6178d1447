using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>All that the short-term scheduler is told for a day.</summary>
/// <param name="CutSets">The water left at the end of the day is worth the sum, over these lists, of the least of each list's cuts.</param>
internal sealed record SchedulerInstructions(
    IReadOnlyList<IReadOnlyList<Cut>> CutSets,
    IReadOnlyList<ReserveObligation> Awards
)
{
    /// <summary>By reservoir, what a plan expects for the end of the day.</summary>
    public IReadOnlyList<TimedTarget>? Targets { get; init; }

    /// <summary>Whether a plan was made at the start of the day.</summary>
    public bool WasReplanned { get; init; }

    /// <summary>How far that moved the targets on average, as a share of the reservoirs.</summary>
    public double? TargetMove { get; init; }

    /// <summary>The auctions that closed during the day. A lost one is an award of 0 MW.</summary>
    public IReadOnlyList<Series.ReserveAward> AuctionResults { get; init; } = [];
}

/// <summary>A way of running a portfolio. It is asked for each day in turn.</summary>
internal interface IStrategy
{
    SchedulerInstructions InstructionsFor(Interval day, double[] levels);
}
