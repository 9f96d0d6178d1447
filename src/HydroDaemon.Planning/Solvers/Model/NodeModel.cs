using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model.Reserves;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>
/// Adds nodes of the scenario graph to a program, each between the columns of the state before it and those of the
/// state after it. All solvers that use linear programs assemble them from these nodes.
/// </summary>
/// <remarks>The model as a whole is described in docs/model.md.</remarks>
/// <param name="softOffers">Whether an open offer may fall short at a penalty, like reserve that is held.</param>
internal sealed class NodeModel(StateLayout layout, SparseProgram program, bool softOffers = false)
{
    private readonly BlockModel block = new(layout.Problem, program, priceInColumns: true);
    private readonly OfferModel offers = new(layout, program);

    /// <summary>Adds to the program, and to a state, the offers that the state lacks before a stage.</summary>
    /// <param name="state">The column of each part of the state.</param>
    public void AddOfferDecisions(Dictionary<StateKey, int> state, int stage) => offers.AddDecisions(state, stage);

    /// <summary>Adds the operation of one node, and then the offers that are made before the next stage.</summary>
    /// <param name="incomingState">The columns of the state before the node. They are not changed.</param>
    public NodeColumns AddNode(int stage, int node, Dictionary<StateKey, int> incomingState)
    {
        var firstColumn = program.ColumnCount;
        var state = new Dictionary<StateKey, int>(incomingState);
        var reserve = new ReserveModel(block, program, offers.GetOffersIn(stage, incomingState), softOffers);
        var columns = new NodeBuilder(layout, program, block, reserve, state, stage, node).Build();

        offers.AddDecisions(state, stage + 1);
        var outgoingState = layout.KeysBefore(stage + 1).ToDictionary(key => key, key => state[key]);
        columns.Close(program, firstColumn, outgoingState);
        return columns;
    }
}
