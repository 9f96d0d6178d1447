using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Concessions;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Model.Concessions;

/// <summary>Adds to each block the upper limits on what reservoirs release: the crest and the concession rules.</summary>
/// <remarks>
/// A block is built in three steps:
/// <list type="number">
/// <item><see cref="StartBlock"/> has each limit add its rows to <see cref="Rows"/>, as yet without any flows.</item>
/// <item>The machines, gates and spillways add their flows, and <see cref="ReleaseRows.CountFlow"/> enters them.</item>
/// <item>A block knows no levels, so <see cref="LevelTies"/> or the dynamic program joins the rows to them.</item>
/// </list>
/// The crest is physics, and always holds. The other limits may be violated at a penalty where limits are soft.
/// </remarks>
internal sealed class ConcessionModel
{
    private readonly BlockModel block;
    private readonly bool hasAnyLimit;

    // By reservoir. It is null for one that can spill from any level.
    private readonly CrestModel?[] crests;

    public ConcessionModel(BlockModel block)
    {
        this.block = block;
        Rows = new ReleaseRows(block);

        var reservoirs = block.Portfolio.Reservoirs;
        hasAnyLimit = reservoirs.Any(reservoir => reservoir.Spillway == Spillway.Crest || !reservoir.Rules.IsEmpty);
        crests = new CrestModel?[reservoirs.Count];
        foreach (var (index, reservoir) in reservoirs.Index())
        {
            if (reservoir.Spillway == Spillway.Crest)
            {
                crests[index] = new CrestModel(block, Rows, index);
            }
        }
    }

    /// <summary>The limits of the block that was built last.</summary>
    public ReleaseRows Rows { get; }

    /// <summary>Adds the rows of a new block. It must come before the block's flows of water.</summary>
    public void StartBlock()
    {
        if (!hasAnyLimit)
        {
            return;
        }

        Rows.StartBlock();
        for (var index = 0; index < crests.Length; index++)
        {
            crests[index]?.AddToBlock();
            AddRules(index, block.Portfolio.Reservoirs[index]);
        }
    }

    /// <summary>The most that can pass a reservoir's crest in this block. It is infinite where that is not known.</summary>
    public double MaxSpillVolumeOf(int reservoir) => crests[reservoir]?.MaxSpillVolume ?? double.PositiveInfinity;

    private void AddRules(int index, Reservoir reservoir)
    {
        if (reservoir.Rules.IsEmpty)
        {
            return;
        }

        AddMaxOutflow(index, reservoir);
        FillingRuleModel.Add(block, Rows, index);
        DischargeLimitModel.AddSteps(block, Rows, index);
        DischargeLimitModel.AddTable(block, Rows, index);
    }

    /// <summary>Adds the row: turbines + gates + spill ≤ maxOutflow.</summary>
    private void AddMaxOutflow(int index, Reservoir reservoir)
    {
        if (reservoir.Rules.MaxOutflow is { } maxOutflow)
        {
            var limit = Rows.AddLimit(index, CountedFlows.Outflow, block.MaxVolumeOf(maxOutflow, reservoir));
            block.AllowWaterShortfall(limit.Row, LimitKind.MaxOutflow, index);
        }
    }
}
