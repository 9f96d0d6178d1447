using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Adds to one node the part of each autoregressive inflow that depends on the stage before.</summary>
/// <remarks>
/// The inflow of a stage is a[t] = φ·a[t−1] + e[t], where e[t] is the inflow that the case gives for the node.
/// <see cref="ReservoirModel"/> adds e[t] to the water balances, and this model adds φ·a[t−1].
/// </remarks>
internal sealed class AutoregressiveInflowModel(StateLayout layout, SparseProgram program, int stage, int node)
{
    private readonly Problem problem = layout.Problem;
    private readonly List<CarriedInflow> carriedInflows = [];

    /// <summary>Replaces each a[t−1] in a state by a[t]. This must come before the blocks are added.</summary>
    public void AdvanceState(Dictionary<StateKey, int> state)
    {
        foreach (var key in layout.KeysBefore(stage).Where(key => key.Kind == StateKind.Inflow))
        {
            var reservoir = problem.Portfolio.Reservoirs[key.Owner];
            var coefficient = reservoir.Autoregression!.Coefficient.ValueAt(problem.Graph.ContextAt(stage, node, 0));
            var previousInflow = state[key];
            var one = program.AddFixedColumn(1);
            state[key] = program.AddSumColumn([(previousInflow, coefficient), (one, GivenInflowOf(reservoir))]);
            carriedInflows.Add(new CarriedInflow(key.Owner, previousInflow, coefficient));
        }
    }

    /// <summary>Gives the block just built its share, by its hours, of each φ·a[t−1].</summary>
    public void AddToBlock(BlockModel block)
    {
        foreach (var (reservoir, previousInflow, coefficient) in carriedInflows)
        {
            var share = coefficient * block.Hours / problem.Stages[stage].Hours;
            block.AddWaterFlow(previousInflow, problem.FlowLayout.InflowEntry(reservoir), share);
        }
    }

    /// <summary>Computes e[t], as the mean over the blocks, weighted by their hours.</summary>
    private double GivenInflowOf(Reservoir reservoir)
    {
        var inflow = 0.0;
        foreach (var (index, block) in problem.Stages[stage].Blocks.Index())
        {
            var context = problem.Graph.ContextAt(stage, node, index);
            inflow += reservoir.Inflow.ValueAt(context) * block.Hours / problem.Stages[stage].Hours;
        }

        return inflow;
    }

    /// <summary>Holds the column a[t−1] of one reservoir, and its coefficient φ.</summary>
    private readonly record struct CarriedInflow(int Reservoir, int PreviousInflowColumn, double Coefficient);
}
