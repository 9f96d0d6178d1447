using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>
/// Unrolls the scenario graph from some stage on into a tree of histories, and writes the constraints of all of them
/// into one program.
/// </summary>
/// <remarks>
/// Scenarios with the same past share that past's columns, so no decision can depend on what comes later.
/// </remarks>
internal sealed class UnrolledTree
{
    private readonly NodeModel nodeModel;
    private readonly int reservoirCount;

    /// <param name="firstBranches">The nodes of the first stage that can occur, with their probabilities.</param>
    /// <param name="levels">By reservoir, the level before the first stage.</param>
    public UnrolledTree(Problem problem, int firstStage, Branch[] firstBranches, IReadOnlyList<double> levels)
    {
        var layout = new StateLayout(problem);
        nodeModel = new NodeModel(layout, Program);
        reservoirCount = problem.Portfolio.Reservoirs.Count;

        Root = CreateRoot(layout, firstStage, levels);
        Nodes = [Root];

        // The list grows while it is read, which unrolls the graph breadth first.
        var lastStage = problem.Stages.Count - 1;
        for (var i = 0; i < Nodes.Count && Nodes[i].Stage < lastStage; i++)
        {
            var parent = Nodes[i];
            var nextStage = problem.Stages[parent.Stage + 1];
            var successors = parent == Root ? firstBranches : nextStage.SuccessorsOf(parent.Branch.Node);
            foreach (var branch in successors)
            {
                AddChild(parent, branch);
            }
        }
    }

    public SparseProgram Program { get; } = new();

    /// <summary>The moment before the first stage. It holds the initial state and the first offers.</summary>
    public TreeNode Root { get; }

    /// <summary>The root and then all histories, stage by stage, so that parents come before their children.</summary>
    public List<TreeNode> Nodes { get; }

    /// <summary>All nodes but the root, in the order of <see cref="Nodes"/>.</summary>
    public IEnumerable<TreeNode> Histories => Nodes.Skip(1);

    /// <summary>Adds a fixed column for each part of the initial state, and the columns of the first offers.</summary>
    private TreeNode CreateRoot(StateLayout layout, int firstStage, IReadOnlyList<double> levels)
    {
        var stateColumns = new Dictionary<StateKey, int>();
        foreach (var key in layout.KeysBefore(firstStage).Where(key => !key.BelongsToOffer))
        {
            var value = key.Kind == StateKind.Level ? levels[key.Owner] : layout.InitialValue(key);
            stateColumns.Add(key, Program.AddColumn(lower: value, upper: value, profit: 0));
        }

        nodeModel.AddOfferDecisions(stateColumns, firstStage);
        return new TreeNode(parent: null, firstStage - 1, new Branch(Node: 0, Probability: 1), stateColumns);
    }

    private void AddChild(TreeNode parent, Branch branch)
    {
        // The child gets its own copy of each level, so that one dual holds all that the level is worth to it.
        var incomingState = new Dictionary<StateKey, int>(parent.StateColumns);
        var levelRows = Enumerable.Repeat(TreeNode.NoRow, reservoirCount).ToArray();
        foreach (var (key, column) in parent.StateColumns.Where(state => state.Key.Kind == StateKind.Level))
        {
            incomingState[key] = Program.AddSumColumn([(column, 1)]);
            var rowJustAdded = Program.RowLower.Count - 1;
            levelRows[key.Owner] = rowJustAdded;
        }

        var stage = parent.Stage + 1;
        var columns = nodeModel.AddNode(stage, branch.Node, incomingState);
        var child = new TreeNode(parent, stage, branch, columns.OutgoingState)
        {
            Columns = columns,
            LevelRows = levelRows,
        };
        Nodes.Add(child);
        parent.Children.Add(child);
    }
}
