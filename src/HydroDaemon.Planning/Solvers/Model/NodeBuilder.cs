using HydroDaemon.Planning.Solvers.Heads;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model.Assets;
using HydroDaemon.Planning.Solvers.Model.Concessions;
using HydroDaemon.Planning.Solvers.Model.Reserves;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Adds the operation of one node to a program: period by period, and in each block by block.</summary>
/// <param name="state">The columns of the state before the node. Building turns them into those after it.</param>
internal sealed class NodeBuilder(
    StateLayout layout,
    SparseProgram program,
    BlockModel block,
    ReserveModel reserve,
    Dictionary<StateKey, int> state,
    int stage,
    int node
)
{
    private readonly Problem problem = layout.Problem;
    private readonly IReadOnlyList<int> lakes = layout.Problem.Portfolio.Lakes;
    private readonly NodeColumns columns = new(layout.Problem, stage);
    private readonly AutoregressiveInflowModel inflows = new(layout, program, stage, node);

    /// <summary>By reservoir, the row that takes the water of the block that is being built.</summary>
    private readonly int[] lakeRows = new int[layout.Problem.Portfolio.Reservoirs.Count];

    private readonly TravelTimeModel? travel = layout.Problem.FlowLayout.HasWaterInTransit
        ? new TravelTimeModel(layout, program, state)
        : null;

    private readonly CommitmentModel? commitment = layout.Problem.HasCommitment
        ? new CommitmentModel(layout, block, program, state)
        : null;

    /// <summary>By lake, the limits on its change of level since they were last added to the program.</summary>
    private List<RampModel> ramps = [];

    /// <summary>Builds the node, and returns where it is in the program. The caller must close the result.</summary>
    public NodeColumns Build()
    {
        block.Travel = travel;
        inflows.AdvanceState(state);
        foreach (var (index, blocks) in problem.BalancePeriods(stage).Index())
        {
            AddPeriod(layout.Periods.FirstPeriodOf(stage) + index, blocks);
        }

        if (travel is not null)
        {
            HandOnWaterInTransit(travel);
        }

        if (stage == problem.Stages.Count - 1)
        {
            EndValueModel.AddDeclines(layout, program, state);
        }

        return columns;
    }

    /// <param name="period">The number of the balance period, counted over all stages.</param>
    private void AddPeriod(int period, BalancePeriod blocks)
    {
        var lastBlock = problem.Graph.ContextAt(stage, node, blocks.Last);
        List<LevelModel> levels = [];
        foreach (var lake in lakes)
        {
            levels.Add(new LevelModel(problem, program, lake, lastBlock, startColumn: state[StateKey.Level(lake)]));
        }

        // A daily limit says nothing of single hours, so it spans the stage unless the case itself is chronological.
        if (problem.Chronological || blocks.First == 0)
        {
            ramps = levels.ConvertAll(level => new RampModel(level.Lake, level.StartColumn));
        }

        var levelTies = new LevelTies(layout, program, levels);
        travel?.StartPeriod(period);
        for (var blockIndex = blocks.First; blockIndex <= blocks.Last; blockIndex++)
        {
            AddBlockPhysics(blockIndex, levels);
            travel?.AddArrivals(block);
            commitment?.AddToBlock(period, startsPeriod: blockIndex == blocks.First);
            inflows.AddToBlock(block);
            AddHeadEffects(levels);
            reserve.AddToBlock(levels);
            levelTies.AddToBlock(block.Concessions.Rows);
        }

        var endsRamps = problem.Chronological || blocks.Last == problem.LastBlockOf(stage);
        foreach (var (level, ramp) in levels.Zip(ramps))
        {
            level.AddLimits(block);
            if (endsRamps)
            {
                ramp.AddLimits(block, level.EndColumn);
            }
            state[StateKey.Level(level.Lake)] = level.EndColumn;
        }
    }

    /// <summary>Adds the machines and balances of one block, and joins its water to the levels of the period.</summary>
    private void AddBlockPhysics(int blockIndex, List<LevelModel> levels)
    {
        foreach (var level in levels)
        {
            lakeRows[level.Lake] = level.BalanceRow;
        }

        columns.StartBlock(program);
        block.Build(stage, node, blockIndex, lakeRows);
        columns.RecordZoneRows(block);

        foreach (var ramp in ramps)
        {
            ramp.AllowForBlock(block);
        }
    }

    private void AddHeadEffects(List<LevelModel> levels)
    {
        foreach (var (index, turbine) in problem.Portfolio.Turbines.Index())
        {
            if (turbine.Head is not null)
            {
                var level = levels.First(level => level.Lake == turbine.From);
                HeadModel.AddDeviation(block, index, level);
                columns.RecordHead(new HeadColumns(block, index, level));
                if (problem.HeadReference is not null && block.Context.Block == problem.LastBlockOf(stage))
                {
                    columns.RecordHeadCurvature(HeadCurvatureModel.Add(block, index, level));
                }
            }
        }
    }

    /// <summary>
    /// Enters the water that is still on its way in the state. At the horizon it has its reservoir's end value.
    /// </summary>
    private void HandOnWaterInTransit(TravelTimeModel travelModel)
    {
        var isLastStage = stage == problem.Stages.Count - 1;
        foreach (var key in layout.KeysBefore(stage + 1).Where(key => key.Kind == StateKind.InTransit))
        {
            state[key] = travelModel.AddInTransitColumn(key);
            if (isLastStage && problem.Portfolio.Reservoirs[key.Owner].EndValue is { } endValue)
            {
                program.AddProfit(state[key], endValue);
            }
        }
    }
}
