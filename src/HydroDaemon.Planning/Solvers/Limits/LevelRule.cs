using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Solvers.Limits;

/// <summary>Holds all that applies to a reservoir's level at the end of a block.</summary>
/// <param name="Min">The hard lower bound.</param>
/// <param name="Max">The hard upper bound.</param>
/// <param name="SoftBounds">The bounds that may be violated at a penalty. Hard limits have none.</param>
/// <param name="EndValue">What a unit left there earns: the end value at the horizon, and nothing before.</param>
internal readonly record struct LevelRule(double Min, double Max, SoftLevelBound[] SoftBounds, double EndValue)
{
    /// <summary>
    /// How far a fixed level may still move, as a share of the capacity, so that rounding cannot put it out of reach.
    /// </summary>
    private const double FixedLevelTolerance = 1e-7;

    /// <summary>How <see cref="EndValue"/> falls as the lake fills, or null if it does not.</summary>
    public EndValueDecline? EndValueDecline { get; private init; }

    /// <summary>Derives the rule for one reservoir at the end of one block.</summary>
    /// <remarks>
    /// Where limits are hard, the level v meets max(min, endMin) ≤ v ≤ min(capacity − floodRoom, endMax), in which the
    /// end conditions count only at the horizon. Where they are soft, only 0 ≤ v ≤ capacity stays hard.
    /// A problem has soft limits if it has penalties. Only such a problem can have pins, which are soft too, or fixed
    /// levels, which are hard.
    /// </remarks>
    public static LevelRule For(Problem problem, int reservoir, in BlockContext at)
    {
        var lake = problem.Portfolio.Reservoirs[reservoir];
        var limits = LimitsAtEndOfBlock(problem, lake, at);
        var isAtHorizon = at.Stage == problem.Stages.Count - 1 && at.Block == problem.LastBlockOf(at.Stage);
        var end = isAtHorizon
            ? new EndCondition(lake.EndMin ?? 0, lake.EndMax ?? limits.Capacity, lake.EndValue ?? 0)
            : new EndCondition(Min: 0, Max: limits.Capacity, Value: 0);

        var decline = isAtHorizon ? lake.EndValueDecline : null;
        if (problem.Penalties is null)
        {
            return new LevelRule(Math.Max(limits.Min, end.Min), Math.Min(limits.FloodLevel, end.Max), [], end.Value)
            {
                EndValueDecline = decline,
            };
        }

        var softBounds = ListSoftBounds(problem, reservoir, at, limits, end);
        var rule = new LevelRule(Min: 0, limits.Capacity, softBounds, end.Value) { EndValueDecline = decline };
        var isFixed = at.Stage < problem.FixedLevels.Count && at.Block == problem.LastBlockOf(at.Stage);
        return isFixed ? rule.FixedAt(problem.FixedLevels[at.Stage][reservoir]) : rule;
    }

    /// <summary>How much a level that is out of bounds after a block counts, where the end of a stage counts 1.</summary>
    /// <remarks>
    /// Inside an ordered stage it counts by the day. Otherwise the penalty for one and the same level would grow with
    /// the number of blocks.
    /// </remarks>
    public static double ViolationWeightAt(Problem problem, int stage, int block)
    {
        if (problem.Chronological || block == problem.LastBlockOf(stage))
        {
            return 1;
        }

        return Math.Min(1, problem.Stages[stage].Blocks[block].Hours / NodaConstants.HoursPerDay);
    }

    /// <summary>The content at which a reservoir is full at the end of a block.</summary>
    public static double CapacityAfter(Problem problem, Reservoir lake, in BlockContext at) =>
        LimitsAtEndOfBlock(problem, lake, at).Capacity;

    private static Limits LimitsAtEndOfBlock(Problem problem, Reservoir lake, in BlockContext at)
    {
        var limits = Limits.Of(lake, at);

        // Dated limits change only where a stage ends. With chronology, the next stage's first hour checks its own.
        var endsStage = at.Block == problem.LastBlockOf(at.Stage);
        var hasNextStage = problem.IsLive && !problem.Chronological && at.Stage + 1 < problem.Stages.Count;
        if (!endsStage || !hasNextStage || !HasCalendarLimits(lake))
        {
            return limits;
        }

        // The end of a stage is also the start of the next, whose limits must be met from its first hour.
        var startOfNextStage = at with { Date = problem.Stages[at.Stage + 1].Blocks[0].Date };
        return limits.TightenedBy(Limits.Of(lake, startOfNextStage));
    }

    /// <summary>Whether a limit can change with the date. If none can, the next stage need not be looked at.</summary>
    private static bool HasCalendarLimits(Reservoir lake) =>
        lake.MinLevel is CalendarParameter || lake.MaxLevel is CalendarParameter || lake.FloodRoom is CalendarParameter;

    /// <summary>Lists the soft bounds that some level between empty and full would violate.</summary>
    private static SoftLevelBound[] ListSoftBounds(
        Problem problem,
        int reservoir,
        in BlockContext at,
        Limits limits,
        EndCondition end
    )
    {
        var weight = ViolationWeightAt(problem, at.Stage, at.Block);
        var here = at;
        SoftLevelBound[] bounds = [];
        AddIfViolable(LimitKind.MinLevel, SoftLevelBound.Lower, limits.Min);
        AddIfViolable(LimitKind.FloodRoom, SoftLevelBound.Upper, limits.FloodLevel);
        AddIfViolable(LimitKind.EndMin, SoftLevelBound.Lower, end.Min);
        AddIfViolable(LimitKind.EndMax, SoftLevelBound.Upper, end.Max);
        var endsStage = at.Block == problem.LastBlockOf(at.Stage);
        if (endsStage && problem.PinnedLevels.TryGetValue(new PinKey(at.Stage, reservoir), out var pinnedLevel))
        {
            AddIfViolable(LimitKind.Pin, SoftLevelBound.Lower, pinnedLevel);
            AddIfViolable(LimitKind.Pin, SoftLevelBound.Upper, pinnedLevel);
        }

        return bounds;

        void AddIfViolable(LimitKind kind, int sign, double level)
        {
            var bound = new SoftLevelBound(
                kind,
                problem.FlowLayout.ViolationEntry(kind, reservoir),
                level,
                sign,
                weight
            );
            if (bound.ViolationAt(0) > 0 || bound.ViolationAt(limits.Capacity) > 0)
            {
                var isPaidByTheDay = problem.FlowLayout.SoftLimitAt(bound.Entry) is { IsPriced: true, IsOnLevel: true };
                bounds =
                [
                    .. bounds,
                    isPaidByTheDay ? bound with { Weight = CountDays(problem, reservoir, here, bound) } : bound,
                ];
            }
        }
    }

    /// <summary>For how many days the level after a block stands, where a violation is paid by the day.</summary>
    /// <remarks>
    /// With chronology that is the block itself. Otherwise it is half the time since the level before, and half the
    /// time until the next, as far as the bound is in force in them.
    /// </remarks>
    private static double CountDays(Problem problem, int reservoir, in BlockContext at, SoftLevelBound bound)
    {
        if (problem.Chronological)
        {
            return problem.Stages[at.Stage].Blocks[at.Block].Hours / NodaConstants.HoursPerDay;
        }

        var lake = problem.Portfolio.Reservoirs[reservoir];
        var hours = Limits.Of(lake, at).Includes(bound) ? PeriodHours(problem, at.Stage, at.Block) : 0;
        var endsStage = at.Block == problem.LastBlockOf(at.Stage);
        var nextStage = endsStage ? at.Stage + 1 : at.Stage;
        var nextBlock = endsStage ? 0 : at.Block + 1;
        if (nextStage < problem.Stages.Count)
        {
            var next = at with { Date = problem.Stages[nextStage].Blocks[nextBlock].Date };
            hours += Limits.Of(lake, next).Includes(bound) ? PeriodHours(problem, nextStage, nextBlock) : 0;
        }

        return hours / 2 / NodaConstants.HoursPerDay;
    }

    /// <summary>The hours of the balance period that a block belongs to.</summary>
    private static double PeriodHours(Problem problem, int stage, int block) =>
        problem.IsOrdered(stage) ? problem.Stages[stage].Blocks[block].Hours : problem.Stages[stage].Hours;

    /// <summary>Holds the level where an earlier plan along the same scenario left it, since the past cannot change.
    /// </summary>
    private LevelRule FixedAt(double level)
    {
        var tolerance = FixedLevelTolerance * Max;
        return this with { Min = Math.Max(0, level - tolerance), Max = Math.Min(Max, level + tolerance) };
    }

    /// <summary>Holds the limits that the case gives a reservoir at one time.</summary>
    private readonly record struct Limits(double Min, double Capacity, double FloodRoom)
    {
        /// <summary>The highest level that leaves the flood room free.</summary>
        public double FloodLevel => Capacity - FloodRoom;

        public static Limits Of(Reservoir lake, in BlockContext at) =>
            new(lake.MinLevel.ValueAt(at), Math.Max(0, lake.MaxLevel.ValueAt(at)), lake.FloodRoom?.ValueAt(at) ?? 0);

        /// <summary>Whether these limits are at least as tight as a bound on the minimum or the flood room.</summary>
        public bool Includes(SoftLevelBound bound) =>
            bound.Kind == LimitKind.MinLevel ? Min >= bound.Level : FloodLevel <= bound.Level;

        public Limits TightenedBy(Limits other) =>
            new(Math.Max(Min, other.Min), Math.Min(Capacity, other.Capacity), Math.Max(FloodRoom, other.FloodRoom));
    }

    /// <summary>Holds the bounds on a level at the horizon, and the value of each unit that is left.</summary>
    private readonly record struct EndCondition(double Min, double Max, double Value);
}
