using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using NodaTime;

namespace HydroDaemon.Planning.Solvers;

/// <summary>One offer of a reserve product. It holds in the open blocks of the stages from <see cref="FirstStage"/> to <see cref="LastStage"/>.</summary>
/// <param name="DecidedAt">The stage before whose node is revealed the offer is made.</param>
/// <param name="Delivery">The time that it covers, in a live case.</param>
internal sealed record OfferDecision(
    int Product,
    int DecidedAt,
    int FirstStage,
    int LastStage,
    Interval? Delivery = null
)
{
    public bool CoversStage(int stage) => FirstStage <= stage && stage <= LastStage;
}

/// <summary>Water that arrives evenly between two hours, counted from the start of the plan.</summary>
internal readonly record struct WaterInTransit(int Reservoir, double Amount, double FromHour, double ToHour);

/// <summary>States that a policy reached at the end of a stage: by the name of each part, its value on several paths.</summary>
internal sealed record WarmStartStates(Instant Time, IReadOnlyDictionary<string, double[]> Values);

/// <summary>A soft bound on a level.</summary>
/// <param name="Sign">1 for an upper bound, −1 for a lower one.</param>
internal readonly record struct SoftLevelBound(LimitKind Kind, int Entry, double Level, int Sign)
{
    public double ViolationAt(double level) => Math.Max(0, Sign * (level - Level));
}

/// <summary>What applies to a reservoir's level at the end of a block.</summary>
/// <param name="EndValue">What a unit left there earns: the end value at the horizon, and nothing before.</param>
internal readonly record struct LevelRule(double Min, double Max, SoftLevelBound[] SoftBounds, double EndValue);

/// <summary>All that a solver needs. The reservoirs' <see cref="Reservoir.InitialLevel"/> and end conditions are the ones that apply.</summary>
internal sealed record Problem(
    Portfolio Portfolio,
    ScenarioGraph Graph,
    RiskMeasure Risk,
    IReadOnlyList<OfferDecision> Offers
)
{
    private readonly bool[] cyclesDaily = [.. Portfolio.Reservoirs.Select((_, i) => Portfolio.CyclesDaily(i))];

    public FlowLayout FlowLayout { get; } = new(Portfolio);

    public IReadOnlyList<CommittedMachine> CommittedMachines { get; } = Portfolio.GetCommittedMachines();

    public bool HasPooledReserve { get; } = Portfolio.HasPooledReserve;

    /// <summary>How many of the first stages have targets inside them, so that each block's ledger is wanted.</summary>
    public int StagesWithTargetTimes { get; } = Graph.Stages.TakeWhile(stage => stage.TargetTimes.Count > 0).Count();

    /// <summary>What was released before the start, and has not yet arrived.</summary>
    public IReadOnlyList<WaterInTransit> WaterInTransit { get; init; } = [];

    /// <summary>Those of the plan before.</summary>
    public IReadOnlyList<WarmStartStates> WarmStartStates { get; init; } = [];

    /// <summary>Whether levels are held to their limits after every block.</summary>
    public bool Chronological { get; init; }

    /// <summary>Whether flows are rates. Over blocks that are in no order, storage then cycles at most once a day.</summary>
    public bool IsLive { get; init; }

    /// <summary>By stage and reservoir, the level that a planner wants at the end of the stage.</summary>
    public Dictionary<(int Stage, int Reservoir), double> PinnedLevels { get; init; } = [];

    /// <summary>For the first stages of a problem with soft limits, the levels at their ends, where those can no longer be changed.</summary>
    public IReadOnlyList<double[]> FixedLevels { get; init; } = [];

    /// <summary>The costs of breaking limits, or null where limits are hard.</summary>
    public Penalties? Penalties { get; private init; }

    public IReadOnlyList<Stage> Stages => Graph.Stages;

    public bool HasIntegers =>
        Offers.Count > 0 || HasPooledReserve || CommittedMachines.Any(machine => !machine.Commitment.IsContinuous);

    /// <summary>Whether anything depends on which machines are on.</summary>
    public bool HasCommitment =>
        CommittedMachines.Count > 0
        || Portfolio.Generators.Any(one => one.CostSteps.Count > 0)
        || Portfolio.Zones.Any(zone => zone.SpinningReserveMw is not null);

    /// <summary>The offer decisions that are made before anything is revealed.</summary>
    public IEnumerable<int> FirstOffers =>
        Enumerable.Range(0, Offers.Count).Where(offer => Offers[offer].DecidedAt == 0);

    public int StagesWithFirstOffers => FirstOffers.Select(offer => Offers[offer].LastStage + 1).DefaultIfEmpty().Max();

    public static Problem FromExplicitCase(Case planningCase, ExplicitHorizon outlook)
    {
        var offers = outlook.StageHours.SelectMany(
            (_, t) => planningCase.Portfolio.Reserves.Select((_, product) => new OfferDecision(product, t, t, t))
        );
        return new Problem(
            planningCase.Portfolio,
            ScenarioGraph.FromExplicitHorizon(outlook),
            planningCase.Risk,
            [.. offers]
        )
        {
            Chronological = outlook.Chronological,
        };
    }

    /// <param name="dearestMwh">A price that the penalties must outweigh, besides those in the graph.</param>
    public Problem WithSoftLimits(double dearestMwh = 0) => this with { Penalties = new Penalties(this, dearestMwh) };

    /// <summary>The runs of blocks after which levels are checked: each block, or the stage as a whole.</summary>
    public IEnumerable<(int First, int Last)> BalancePeriods(int stage) =>
        Chronological
            ? Stages[stage].Blocks.Select((_, block) => (block, block))
            : [(0, Stages[stage].Blocks.Count - 1)];

    public LevelRule LevelRuleAt(int reservoir, in BlockContext at)
    {
        var lake = Portfolio.Reservoirs[reservoir];
        var isEnd = at.Stage == Stages.Count - 1 && at.Block == Stages[^1].Blocks.Count - 1;
        var (min, max, flood) = (
            lake.Min.ValueAt(at),
            Math.Max(0, lake.Max.ValueAt(at)),
            lake.FloodRoom?.ValueAt(at) ?? 0
        );
        if (
            IsLive
            && !Chronological
            && at.Stage + 1 < Stages.Count
            && (lake.Min is CalendarParameter || lake.Max is CalendarParameter || lake.FloodRoom is CalendarParameter)
        )
        {
            // The end of a stage is also the start of the next, whose limits must be met from its first hour.
            var next = at with { Date = Stages[at.Stage + 1].Blocks[0].Date };
            (min, max, flood) = (
                Math.Max(min, lake.Min.ValueAt(next)),
                Math.Clamp(lake.Max.ValueAt(next), 0, max),
                Math.Max(flood, lake.FloodRoom?.ValueAt(next) ?? 0)
            );
        }

        var (endMin, endMax, worth) = isEnd ? (lake.EndMin ?? 0, lake.EndMax ?? max, lake.EndValue ?? 0) : (0, max, 0);
        if (Penalties is null)
        {
            return new LevelRule(Math.Max(min, endMin), Math.Min(max - flood, endMax), [], worth);
        }

        SoftLevelBound[] soft =
            min <= 0 && flood <= 0 && !isEnd
                ? []
                :
                [
                    Soft(LimitKind.MinLevel, min, -1),
                    Soft(LimitKind.FloodRoom, max - flood, 1),
                    Soft(LimitKind.EndMin, endMin, -1),
                    Soft(LimitKind.EndMax, endMax, 1),
                ];
        if (PinnedLevels.Count > 0 && PinnedLevels.TryGetValue((at.Stage, reservoir), out var pin))
        {
            soft = [.. soft, Soft(LimitKind.Pin, pin, -1), Soft(LimitKind.Pin, pin, 1)];
        }

        var (low, high) =
            at.Stage < FixedLevels.Count
            && at.Block == Stages[at.Stage].Blocks.Count - 1
            && FixedLevels[at.Stage][reservoir] is var reached
                ? (Math.Max(0, reached - (1e-7 * max)), Math.Min(max, reached + (1e-7 * max)))
                : (0, max);
        return new LevelRule(
            low,
            high,
            Array.FindAll(soft, bound => bound.ViolationAt(0) > 0 || bound.ViolationAt(max) > 0),
            worth
        );

        SoftLevelBound Soft(LimitKind kind, double level, int sign) =>
            new(kind, FlowLayout.ViolationEntry(kind, reservoir), level, sign);
    }

    /// <summary>The MW between a machine's least load and the most that it has in a block.</summary>
    public double RegulatingRangeMw(string machine, Parameter maxMw, double minMw, int stage, int block) =>
        Math.Max(
            0,
            Math.Min(
                Graph.MaxValueOf(maxMw, stage, block),
                Stages[stage].Blocks[block].AvailableMw.GetValueOrDefault(machine, double.MaxValue)
            ) - minMw
        );

    /// <summary>Whether a machine cannot run in a block, in some node.</summary>
    public bool MayBeUnavailable(CommittedMachine machine, int stage, int block) =>
        Enumerable
            .Range(0, machine.MaxMw is SeriesParameter ? Stages[stage].Nodes.Count : 1)
            .Any(node =>
                machine.Commitment.IsUnavailableAt(
                    Math.Min(
                        machine.MaxMw.ValueAt(Graph.ContextAt(stage, node, block)),
                        Stages[stage].Blocks[block].AvailableMw.GetValueOrDefault(machine.Name, double.MaxValue)
                    )
                )
            );

    /// <summary>About how many columns one node of a stage needs.</summary>
    public int ColumnsPerNode(int stage)
    {
        var assets = Portfolio;
        var perBlock =
            (2 * assets.Reservoirs.Count)
            + assets.Turbines.Sum(turbine => Math.Max(1, turbine.EfficiencySegments.Count))
            + assets.Pumps.Count
            + assets.Gates.Count
            + assets.Generators.Count
            + assets.Lines.Count
            + assets.Contracts.Count
            + (2 * assets.Zones.Count)
            + (4 * CommittedMachines.Count);
        return (perBlock * Stages[stage].Blocks.Count) + assets.Reservoirs.Count + assets.Reserves.Count;
    }

    /// <summary>The levels at which water values are given for the end of a stage.</summary>
    public double[] WaterValueLevels(Reservoir reservoir, int stage)
    {
        var block = Stages[stage].Blocks.Count - 1;
        var (min, max) = (Graph.MaxValueOf(reservoir.Min, stage, block), Graph.MaxValueOf(reservoir.Max, stage, block));
        return reservoir.IsIntake
            ? []
            : [.. Enumerable.Range(0, 11).Select(tenth => min + ((max - min) * tenth / 10)).Distinct()];
    }

    /// <summary>What the levels earn at the horizon: their end values, less the penalties for missing its limits.</summary>
    public Cut TerminalCutAt(double[] levels)
    {
        var (worth, slopes, last) = (0.0, new double[levels.Length], Stages.Count - 1);
        foreach (var lake in Portfolio.Lakes)
        {
            var rule = LevelRuleAt(lake, Graph.ContextAt(last, 0, Stages[^1].Blocks.Count - 1));
            var broken = Array.FindAll(rule.SoftBounds, bound => bound.ViolationAt(levels[lake]) > 1e-9 * rule.Max);
            worth +=
                (rule.EndValue * levels[lake])
                - broken.Sum(bound => Penalties!.CostOf(last, bound.Entry) * bound.ViolationAt(levels[lake]));
            slopes[lake] = rule.EndValue - broken.Sum(bound => Penalties!.CostOf(last, bound.Entry) * bound.Sign);
        }

        return Cut.ThroughPoint(levels, worth, slopes);
    }

    /// <summary>
    /// The most that a reservoir can take in, and the most that it can give, over the blocks of a stage: its content once a day.
    /// Without this, blocks that are in no order would let a small basin carry a month's night hours into its peaks.
    /// </summary>
    public double CycleLimit(int reservoir, int stage)
    {
        if (!IsLive || Chronological || !cyclesDaily[reservoir])
        {
            return double.PositiveInfinity;
        }

        // A stage may start above its own limit, and must then be able to come down.
        var lake = Portfolio.Reservoirs[reservoir];
        var before =
            stage == 0 ? lake.InitialLevel : Graph.MaxValueOf(lake.Max, stage - 1, Stages[stage - 1].Blocks.Count - 1);
        return Math.Max(before, Graph.MaxValueOf(lake.Max, stage, Stages[stage].Blocks.Count - 1))
            * Math.Max(1, Stages[stage].Hours / 24);
    }
}
