using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Plans.Figures;

/// <summary>Finds the lakes that a plan spills in a way that a spillway at the crest could not.</summary>
/// <remarks>
/// Only the totals of a stage are known, so the order of events within it is taken to be the most favourable. A lake can
/// have been full only if its end level plus all that it lost in other ways reaches the crest. Even then it can have
/// spilled only what arrived by nature and from above, and what lay above the crest at the start.
/// </remarks>
internal sealed class EarlySpillFinder(Problem problem, IReadOnlyList<Trajectory> paths)
{
    /// <summary>Less than this share of a lake's capacity is not worth a note.</summary>
    private const double NegligibleShare = 1e-3;

    private readonly FlowLayout layout = problem.FlowLayout;

    /// <summary>Writes a note for each such lake whose case does not say what spillway it has.</summary>
    public IEnumerable<string> CreateNotes()
    {
        foreach (var index in problem.Portfolio.Lakes)
        {
            var lake = problem.Portfolio.Reservoirs[index];
            var volume = lake.Spillway is null ? ComputeMeanEarlySpill(index) : 0;
            if (volume > 0 && volume > NegligibleShare * problem.Graph.MaxValueOf(lake.MaxLevel))
            {
                yield return $"The plan spills {volume:#,0.###} {lake.Unit.Name} from '{lake.Name}' on average that would "
                    + "not flow over its crest. Write 'spillway: crest' if it spills only when full, "
                    + "or 'spillway: any' if it can spill from any level.";
            }
        }
    }

    private double ComputeMeanEarlySpill(int lake)
    {
        var mean = 0.0;
        for (var stage = 0; stage < problem.Stages.Count; stage++)
        {
            var limitsByNode = new NodeLimits?[problem.Stages[stage].Nodes.Count];
            foreach (var path in paths)
            {
                if (path.FlowsIn(stage)[layout.SpillEntry(lake)] > SoftLimit.Tolerance)
                {
                    var node = path.Nodes[stage];
                    var limits = limitsByNode[node] ?? FindLimits(problem.Portfolio.Reservoirs[lake], stage, node);
                    limitsByNode[node] = limits;
                    mean += path.Probability * ComputeEarlySpill(path, stage, lake, limits);
                }
            }
        }

        return mean;
    }

    private NodeLimits FindLimits(Reservoir lake, int stage, int node)
    {
        var unitsPerHour = problem.IsLive ? lake.Unit.ContentPerFlowHour : 1 / problem.Stages[stage].Hours;
        var minSpill = 0.0;
        var crest = double.PositiveInfinity;
        foreach (var (index, block) in problem.Stages[stage].Blocks.Index())
        {
            var context = problem.Graph.ContextAt(stage, node, index);
            minSpill += lake.MinSpill.ValueAt(context) * block.Hours * unitsPerHour;
            crest = Math.Min(crest, LevelRule.CapacityAfter(problem, lake, context));
        }

        return new NodeLimits(minSpill, crest);
    }

    private double ComputeEarlySpill(Trajectory path, int stage, int lake, NodeLimits limits)
    {
        var flows = path.FlowsIn(stage);
        var spill = flows[layout.SpillEntry(lake)] - limits.MinSpill;
        if (spill <= SoftLimit.Tolerance)
        {
            return 0;
        }

        var arrived = 0.0;
        var lost = limits.MinSpill;
        foreach (var route in layout.Routes)
        {
            if (route.Reservoir != lake || route.Entry == layout.SpillEntry(lake))
            {
                continue;
            }

            var gain = route.UnitsPerFlow * flows[route.Entry];
            if (route.IsArrival || (gain > 0 && route.Entry == layout.InflowEntry(lake)))
            {
                arrived += gain;
            }
            else
            {
                lost += Math.Max(0, -gain);
            }
        }

        var start = stage == 0 ? problem.Portfolio.Reservoirs[lake].InitialLevel : path.LevelsAfter(stage - 1)[lake];
        var mayHaveBeenFull = path.LevelsAfter(stage)[lake] + lost >= (1 - NegligibleShare) * limits.Crest;
        var overCrest = mayHaveBeenFull ? arrived + Math.Max(0, start - limits.Crest) : 0;
        return Math.Max(0, spill - overCrest);
    }

    /// <summary>Holds the water that a lake must spill in a node, and the lowest capacity that it has there.</summary>
    private readonly record struct NodeLimits(double MinSpill, double Crest);
}
