using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>Describes one storage with its turbine and its pump, in every node of a <see cref="BlockTree"/>.</summary>
/// <remarks>
/// Starting from the smallest net release, there are three ways to release more water: pump less, generate more, or
/// spill more. Each earns a fixed amount for each unit up to its limit, so the best operation uses them in the order of
/// what they earn. A node's operation thus follows from a single number: its <i>extra release</i> above the smallest.
/// </remarks>
internal sealed class StorageDispatch
{
    /// <summary>Stands for the limit of a level that is not checked. No storage comes near it.</summary>
    private const double Unlimited = 1e30;

    /// <summary>As a share of the storage's size, an amount of water this small is rounding.</summary>
    private const double RelativeWaterTolerance = 1e-11;

    private readonly Problem problem;
    private readonly int reservoirIndex;
    private readonly Turbine? turbine;
    private readonly Pump? pump;
    private readonly double turbineUnitsPerMwh;
    private readonly double pumpUnitsPerMwh;
    private readonly StorageBlock[] blocks;
    private readonly int[] blockIndexByNode;

    public StorageDispatch(Problem problem, BlockTree tree, int reservoir)
    {
        this.problem = problem;
        reservoirIndex = reservoir;
        turbine = TurbinesOf(problem.Portfolio, reservoir).FirstOrDefault();
        pump = PumpsOf(problem.Portfolio, reservoir).FirstOrDefault();

        // A missing machine has no capacity, so any factor that can be divided by will do for it.
        turbineUnitsPerMwh = turbine?.UnitsPerMwh ?? 1;
        pumpUnitsPerMwh = pump?.To.UnitsPerMwh ?? 1;

        blocks = ReadDistinctBlocks(tree.GraphBlocks, out var blockIndexByGraphBlock);
        blockIndexByNode = new int[tree.Count];
        for (var node = 1; node < tree.Count; node++)
        {
            blockIndexByNode[node] = blockIndexByGraphBlock[tree.GraphBlockOf[node]];
        }

        WaterTolerance = RelativeWaterTolerance * blocks.Max(SizeOf);
    }

    /// <summary>
    /// The features of a storage that this type reads, or that change nothing where there is no reserve.
    /// </summary>
    public static FeatureSet SupportedFeatures { get; } =
        new(
            Feature.MinLevel,
            Feature.VaryingLevelLimits,
            Feature.Inflow,
            Feature.MinSpill,
            Feature.MaxSpill,
            Feature.SpillCost,
            Feature.FloodRoom,
            Feature.EndConditions,
            Feature.TurbineMinLoad,
            Feature.TurbineCost,
            Feature.PumpCost,
            Feature.VaryingCapacity
        );

    /// <summary>The amount of water that counts as none, in the storage's unit.</summary>
    public double WaterTolerance { get; }

    /// <summary>Says why a reservoir has more machines than this type describes, or returns null.</summary>
    public static string? Refusal(Portfolio portfolio, int reservoir)
    {
        if (TurbinesOf(portfolio, reservoir).Count <= 1 && PumpsOf(portfolio, reservoir).Count <= 1)
        {
            return null;
        }

        var name = portfolio.Reservoirs[reservoir].Name;
        return $"it needs at most one turbine and one pump on each storage, and '{name}' has more";
    }

    /// <summary>The limits and costs in a node other than the root.</summary>
    public ref readonly StorageBlock BlockAt(int node) => ref blocks[blockIndexByNode[node]];

    /// <summary>Computes a node's profit as a function of its extra release.</summary>
    /// <param name="probability">The node's probability, by which the discounted profit is weighted.</param>
    public ReleaseCurve ComputeReleaseCurve(int node, double price, double probability)
    {
        ref readonly var block = ref BlockAt(node);
        var (pumpingLess, generating, spilling) = ComputeUnitProfits(block, price);
        var weight = probability * block.Discount;
        return new ReleaseCurve(
            new Margin(weight * pumpingLess, block.MaxPumped),
            new Margin(weight * generating, block.MaxTurbined),
            new Margin(weight * spilling, block.OptionalSpill)
        );
    }

    /// <summary>Shares a node's extra release out among pump, turbine and spill, and computes its profit.</summary>
    public StorageOperation ComputeOperation(int node, double price, double extraRelease, double endLevel)
    {
        ref readonly var block = ref BlockAt(node);
        var (pumpingLess, generating, spilling) = ComputeUnitProfits(block, price);

        // Each use gets what the better ones leave over. In a tie, pumping less comes first and spilling last.
        var turbinedBeforePump = generating > pumpingLess ? block.MaxTurbined : 0;
        var spiltBeforePump = spilling > pumpingLess ? block.OptionalSpill : 0;
        var notPumped = Math.Clamp(extraRelease - turbinedBeforePump - spiltBeforePump, 0, block.MaxPumped);

        var notPumpedBeforeTurbine = pumpingLess >= generating ? block.MaxPumped : 0;
        var spiltBeforeTurbine = spilling > generating ? block.OptionalSpill : 0;
        var turbined = Math.Clamp(extraRelease - notPumpedBeforeTurbine - spiltBeforeTurbine, 0, block.MaxTurbined);

        var pumped = block.MaxPumped - notPumped;
        var spilt = block.MinSpill + Math.Max(0, extraRelease - notPumped - turbined);
        var profit =
            (generating * turbined) - (pumpingLess * pumped) + (spilling * spilt) + (block.EndValue * endLevel);
        return new StorageOperation(
            turbined / turbineUnitsPerMwh,
            pumped / pumpUnitsPerMwh,
            spilt,
            block.Inflow,
            block.Discount * profit
        );
    }

    private static List<Turbine> TurbinesOf(Portfolio portfolio, int reservoir) =>
        [.. portfolio.Turbines.Where(turbine => turbine.From == reservoir)];

    private static List<Pump> PumpsOf(Portfolio portfolio, int reservoir) =>
        [.. portfolio.Pumps.Where(pump => pump.To.Reservoir == reservoir)];

    /// <summary>
    /// The greatest amount of water that occurs in a block: the content, or else what passes through.
    /// </summary>
    private static double SizeOf(StorageBlock block)
    {
        var content = block.MaxLevel < Unlimited ? block.MaxLevel : 0;
        var throughput = block.MaxTurbined + block.MaxPumped + Math.Abs(block.Inflow);
        return Math.Max(content, throughput);
    }

    private UnitProfits ComputeUnitProfits(in StorageBlock block, double price) =>
        new(
            PumpingLess: (price + block.PumpCostPerMwh) / pumpUnitsPerMwh,
            Generating: (price - block.TurbineCostPerMwh) / turbineUnitsPerMwh,
            Spilling: -block.SpillCost
        );

    /// <summary>
    /// Reads the storage's data for all blocks of the graph. Where only the market and the other plants are uncertain,
    /// all nodes of a stage have the same data, and share one entry for each block.
    /// </summary>
    private StorageBlock[] ReadDistinctBlocks(List<GraphBlock> graphBlocks, out int[] indexByGraphBlock)
    {
        var hydroAssets = problem.Portfolio with { Zones = [], Generators = [] };
        var variesByNode = hydroAssets.Parameters.Any(parameter => parameter is SeriesParameter);

        var distinctBlocks = new List<StorageBlock>();
        indexByGraphBlock = new int[graphBlocks.Count];
        for (var index = 0; index < graphBlocks.Count; index++)
        {
            var startsLayer = index == 0 || !AreAtSameTime(graphBlocks[index - 1], graphBlocks[index]);
            if (variesByNode || startsLayer)
            {
                distinctBlocks.Add(ReadBlock(graphBlocks[index]));
            }

            indexByGraphBlock[index] = distinctBlocks.Count - 1;
        }

        return [.. distinctBlocks];
    }

    private static bool AreAtSameTime(GraphBlock first, GraphBlock second) =>
        first.Stage == second.Stage && first.Block == second.Block;

    private StorageBlock ReadBlock(GraphBlock graphBlock)
    {
        var reservoir = problem.Portfolio.Reservoirs[reservoirIndex];
        var stage = problem.Stages[graphBlock.Stage];
        var context = problem.Graph.ContextAt(graphBlock.Stage, graphBlock.Node, graphBlock.Block);
        var hours = stage.Blocks[graphBlock.Block].Hours;

        // An explicit case gives its flows of water as amounts for a whole stage.
        var shareOfStage = hours / stage.Hours;
        var maxSpill = reservoir.MaxSpill is { } limit
            ? limit.ValueAt(context) * shareOfStage
            : double.PositiveInfinity;

        var checksLevel = problem.Chronological || reservoir.IsIntake || graphBlock.Block == stage.Blocks.Count - 1;
        var rule = checksLevel
            ? problem.LevelRuleAt(reservoirIndex, context)
            : new LevelRule(Min: -Unlimited, Max: Unlimited, SoftBounds: [], EndValue: 0);

        return new StorageBlock(
            Inflow: reservoir.Inflow.ValueAt(context) * shareOfStage,
            MinLevel: rule.Min,
            MaxLevel: rule.Max,
            EndValue: rule.EndValue,
            Discount: stage.Discount,
            MaxTurbined: CapacityMw(turbine?.MaxMw, context) * hours * turbineUnitsPerMwh,
            TurbineCostPerMwh: turbine is null ? 0 : RunningCosts.PerMwh(turbine.Cost, turbine.Fuel, context),
            MaxPumped: CapacityMw(pump?.MaxMw, context) * hours * pumpUnitsPerMwh,
            PumpCostPerMwh: pump is null ? 0 : RunningCosts.PerMwh(pump, context),
            MinSpill: Math.Min(maxSpill, reservoir.MinSpill.ValueAt(context) * shareOfStage),
            MaxSpill: maxSpill,
            SpillCost: reservoir.SpillCost.ValueAt(context)
        );
    }

    private static double CapacityMw(Parameter? maxMw, in BlockContext context) =>
        maxMw is null ? 0 : Math.Max(0, maxMw.ValueAt(context));

    /// <summary>Holds what one unit of water earns in each of the three ways to release it.</summary>
    private readonly record struct UnitProfits(double PumpingLess, double Generating, double Spilling);
}
