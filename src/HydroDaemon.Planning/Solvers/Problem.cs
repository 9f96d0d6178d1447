using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers.Heads;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Solvers.Model.Concessions;

namespace HydroDaemon.Planning.Solvers;

/// <summary>Holds all that a solver needs: the assets, the scenarios, the risk measure and the offers.</summary>
/// <param name="Portfolio">The assets, with the initial levels and the end conditions that apply to this plan.</param>
internal sealed record Problem(
    Portfolio Portfolio,
    ScenarioGraph Graph,
    RiskMeasure Risk,
    IReadOnlyList<OfferDecision> Offers
)
{
    /// <summary>Water values are given at the ends of this many equal steps, from the minimum level to full.</summary>
    private const int WaterValueSteps = 10;

    /// <summary>A level that misses a bound by less than this share of the capacity is taken to meet it.</summary>
    private const double ViolationTolerance = 1e-9;

    /// <summary>Cuts are published for the ends of so many calendar stages, besides the near term's midnights.</summary>
    private const int CalendarStagesWithCuts = 3;

    public IReadOnlyList<Stage> Stages => Graph.Stages;

    public FlowLayout FlowLayout { get; } = new(Portfolio);

    /// <summary>The machines that are switched on and off.</summary>
    public IReadOnlyList<CommittedMachine> CommittedMachines { get; } = Portfolio.GetCommittedMachines();

    /// <summary>Whether the plan shares reserve out among machines.</summary>
    public bool HasPooledReserve { get; } = Portfolio.HasPooledReserve;

    /// <summary>Whether some turbine may have to run below the hull of its efficiency curve.</summary>
    public bool HasPartLoadLosses { get; } = PartLoadLosses.CanOccurIn(Portfolio);

    /// <summary>The stages by which a plan reports. Only the near term of a live case has more than one in each.</summary>
    public IReadOnlyList<CalendarStage> CalendarStages { get; } = CalendarStage.ListAll(Graph.Stages);

    /// <summary>The number of stages up to and including the last that keeps the flows of its blocks.</summary>
    public int StagesUpToLastWithBlockFlows { get; } =
        Graph.Stages.ToList().FindLastIndex(stage => stage.KeepsBlockFlows) + 1;

    /// <summary>The water that was released before the start of the plan, and has not yet arrived.</summary>
    public IReadOnlyList<WaterInTransit> WaterInTransit { get; init; } = [];

    /// <summary>What the heads are linearised around, or null for the case's trajectory and usual output.</summary>
    public HeadReference? HeadReference { get; init; }

    /// <summary>The states that the previous plan reached.</summary>
    public IReadOnlyList<WarmStartStates> WarmStartStates { get; init; } = [];

    /// <summary>
    /// The indexes of the reserve products that are sold block by block, and so have no offer decisions.
    /// </summary>
    public IReadOnlyList<int> ShortProducts { get; init; } = [];

    /// <summary>Whether the blocks of all stages follow each other in time, and every limit holds in each of them.</summary>
    public bool Chronological { get; init; }

    /// <summary>Whether the problem is on the calendar. Its flows are then rates, such as m³/s, and not amounts.</summary>
    public bool IsLive { get; init; }

    /// <summary>By stage and reservoir, the level that a planner wants at the end of the stage.</summary>
    public Dictionary<PinKey, double> PinnedLevels { get; init; } = [];

    /// <summary>
    /// By stage and reservoir, the levels at the ends of the first stages, where those can no longer be changed.
    /// They apply only where limits are soft.
    /// </summary>
    public IReadOnlyList<double[]> FixedLevels { get; init; } = [];

    /// <summary>The floors that tighten the relaxation of filling rules, or null where other levels matter too.</summary>
    public LevelFloors? LevelFloors { get; init; }

    /// <summary>The costs of violating limits, or null where limits are hard.</summary>
    public Penalties? Penalties { get; private init; }

    /// <summary>Whether some decisions may have to be whole numbers.</summary>
    public bool HasIntegers =>
        Offers.Count > 0
        || (HasPooledReserve && HoldsAnyReserve)
        || HasLevelSwitches
        || CommittedMachines.Any(machine => !machine.Commitment.IsContinuous);

    /// <summary>Whether anything depends on which machines are on.</summary>
    public bool HasCommitment =>
        CommittedMachines.Count > 0
        || Portfolio.Generators.Any(generator => generator.CostSteps.Count > 0)
        || Portfolio.Zones.Any(zone => zone.SpinningReserveMw is not null);

    /// <summary>The indexes of the offers that must be made now, before any node is known.</summary>
    public IEnumerable<int> FirstOffers =>
        Enumerable.Range(0, Offers.Count).Where(offer => Offers[offer].DecidedAt == 0);

    /// <summary>The number of stages up to and including the last that a first offer covers.</summary>
    public int StagesWithFirstOffers => FirstOffers.Select(offer => Offers[offer].LastStage + 1).DefaultIfEmpty().Max();

    private bool HasLevelSwitches =>
        Portfolio.Lakes.Any(lake => Portfolio.Reservoirs[lake].Rules.HasThresholds || Crest.NeedsSwitch(this, lake));

    private bool HoldsAnyReserve =>
        Stages.SelectMany(stage => stage.Blocks).Any(block => block.HeldReserves.Values.Any(held => held.Mw > 0));

    /// <summary>Creates the problem of an explicit case, which offers each product anew for each stage.</summary>
    public static Problem FromExplicitCase(Case planningCase, ExplicitHorizon horizon)
    {
        var graph = ScenarioGraph.FromExplicitHorizon(horizon);
        List<OfferDecision> offers = [];
        for (var stage = 0; stage < graph.Stages.Count; stage++)
        {
            for (var product = 0; product < planningCase.Portfolio.Reserves.Count; product++)
            {
                offers.Add(new OfferDecision(product, DecidedAt: stage, FirstStage: stage, LastStage: stage));
            }
        }

        return new Problem(planningCase.Portfolio, graph, planningCase.Risk, offers)
        {
            Chronological = horizon.Chronological,
        };
    }

    /// <summary>Creates the same problem with limits that may be violated at a penalty.</summary>
    /// <param name="priceToOutweigh">
    /// A price per MWh that the penalties must outweigh, besides those in the graph.
    /// </param>
    public Problem WithSoftLimits(double priceToOutweigh = 0) =>
        this with
        {
            Penalties = new Penalties(this, priceToOutweigh),
        };

    public int LastBlockOf(int stage) => Stages[stage].Blocks.Count - 1;

    /// <summary>The index of the calendar stage to which a stage belongs.</summary>
    public int CalendarStageOf(int stage) =>
        Search.FirstIndexWhere(CalendarStages.Count, index => CalendarStages[index].Last >= stage);

    /// <summary>Whether a stage's blocks follow each other in time.</summary>
    public bool IsOrdered(int stage) => Chronological || Stages[stage].IsOrdered;

    /// <summary>Whether a policy must tell the flows of each block of a stage, and not only their sum.</summary>
    public bool NeedsBlockFlows(int stage) => HasPartLoadLosses || Stages[stage].KeepsBlockFlows;

    /// <summary>The water that a flow of the case amounts to in a block, in a reservoir's unit.</summary>
    public double VolumeOf(Parameter flow, Reservoir reservoir, in BlockContext at)
    {
        // A live case gives its flows as rates, and an explicit case as amounts for the whole stage.
        var stage = Stages[at.Stage];
        var unitsPerHour = IsLive ? reservoir.Unit.ContentPerFlowHour : 1 / stage.Hours;
        return flow.ValueAt(at) * stage.Blocks[at.Block].Hours * unitsPerHour;
    }

    /// <summary>Whether a scheduler is given cuts for the end of a stage.</summary>
    public bool PublishesCutsAfter(int stage) =>
        IsLive
        && (
            Stages[stage].EndsNearTermDay
            || CalendarStages.Take(CalendarStagesWithCuts).Any(calendarStage => calendarStage.Last == stage)
        );

    /// <summary>The runs of blocks after which levels are checked: each block, or the stage as a whole.</summary>
    public IEnumerable<BalancePeriod> BalancePeriods(int stage) =>
        IsOrdered(stage)
            ? Enumerable.Range(0, Stages[stage].Blocks.Count).Select(block => new BalancePeriod(block, block))
            : [new BalancePeriod(First: 0, LastBlockOf(stage))];

    /// <summary>The bounds on a reservoir's level at the end of a block, and the value of what is left there.</summary>
    public LevelRule LevelRuleAt(int reservoir, in BlockContext at) => LevelRule.For(this, reservoir, at);

    /// <summary>The MW between a machine's minimum load and the most that it has in any node of a block.</summary>
    public double RegulatingRangeMw(string machine, Parameter maxMw, double minMw, int stage, int block)
    {
        var availableMw = LimitByOutage(machine, Graph.MaxValueOf(maxMw, stage, block), stage, block);
        return Math.Max(0, availableMw - minMw);
    }

    /// <summary>Whether there is a node in which a machine has too few MW to run in a block.</summary>
    public bool MayBeUnavailable(CommittedMachine machine, int stage, int block)
    {
        // Only a capacity that comes from a series differs between the nodes.
        var nodeCount = machine.MaxMw is SeriesParameter ? Stages[stage].Nodes.Count : 1;
        for (var node = 0; node < nodeCount; node++)
        {
            var capacityMw = machine.MaxMw.ValueAt(Graph.ContextAt(stage, node, block));
            if (machine.Commitment.IsUnavailableAt(LimitByOutage(machine.Name, capacityMw, stage, block)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Estimates how many columns the program of one node of a stage has.</summary>
    public int ColumnsPerNode(int stage)
    {
        var inflowsAndSpills = 2 * Portfolio.Reservoirs.Count;
        var turbineSegments = Portfolio.Turbines.Sum(turbine => Math.Max(1, turbine.EfficiencySegments.Count));
        var hydroColumns = inflowsAndSpills + turbineSegments + Portfolio.Pumps.Count + Portfolio.Gates.Count;

        var salesAndPurchases = 2 * Portfolio.Zones.Count;
        var gridColumns = salesAndPurchases + Portfolio.Lines.Count + Portfolio.Contracts.Count;

        // On, start and stop, and about one more for a warm start or a change of load.
        var commitmentColumns = 4 * CommittedMachines.Count;

        var columnsPerBlock = hydroColumns + gridColumns + Portfolio.Generators.Count + commitmentColumns;
        var periodCount = Stages[stage].IsOrdered ? Stages[stage].Blocks.Count : 1;
        var levelsAndOffers = (periodCount * Portfolio.Reservoirs.Count) + Portfolio.Reserves.Count;
        return (columnsPerBlock * Stages[stage].Blocks.Count) + levelsAndOffers;
    }

    /// <summary>The levels at which water values are given for the end of a stage. An intake has none.</summary>
    public double[] WaterValueLevels(Reservoir reservoir, int stage)
    {
        if (reservoir.IsIntake)
        {
            return [];
        }

        var min = MaxValueAtEndOf(stage, reservoir.MinLevel);
        var max = MaxValueAtEndOf(stage, reservoir.MaxLevel);
        var levels = Enumerable
            .Range(0, WaterValueSteps + 1)
            .Select(step => min + ((max - min) * step / WaterValueSteps));
        return [.. levels.Distinct()];
    }

    /// <summary>
    /// The tangent, at some levels, to what levels earn at the horizon: their end values, less the penalties for the
    /// soft bounds that they violate.
    /// </summary>
    /// <param name="levels">The level of each reservoir.</param>
    public Cut TerminalCutAt(double[] levels)
    {
        var lastStage = Stages.Count - 1;
        var value = 0.0;
        var slopes = new double[levels.Length];
        foreach (var lake in Portfolio.Lakes)
        {
            var rule = LevelRuleAt(lake, Graph.ContextAt(lastStage, 0, LastBlockOf(lastStage)));
            var penalty = 0.0;
            var penaltySlope = 0.0;
            foreach (var bound in rule.SoftBounds)
            {
                var violation = bound.ViolationAt(levels[lake]);
                if (violation > ViolationTolerance * rule.Max)
                {
                    var costPerUnit = Penalties!.CostOf(lastStage, bound.Entry) * bound.Weight;
                    penalty += costPerUnit * violation;
                    penaltySlope += costPerUnit * bound.Sign;
                }
            }

            value += Portfolio.Reservoirs[lake].ValueOfWaterLeft(levels[lake]) - penalty;
            slopes[lake] = Portfolio.Reservoirs[lake].EndValueAt(levels[lake]) - penaltySlope;
        }

        return Cut.ThroughPoint(levels, value, slopes);
    }

    /// <summary>The greatest value that a parameter has in the last block of a stage, over all nodes.</summary>
    private double MaxValueAtEndOf(int stage, Parameter parameter) =>
        Graph.MaxValueOf(parameter, stage, LastBlockOf(stage));

    private double LimitByOutage(string machine, double capacityMw, int stage, int block) =>
        Math.Min(capacityMw, Stages[stage].Blocks[block].AvailableMw.GetValueOrDefault(machine, double.MaxValue));
}
