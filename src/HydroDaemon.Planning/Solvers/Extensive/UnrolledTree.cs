using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>One history up to and including a node of the graph, with its part of the program.</summary>
internal sealed class TreeNode(TreeNode? parent, int stage, Branch branch, Dictionary<StateKey, int> state)
{
    public TreeNode? Parent => parent;

    public int Stage => stage;

    public Branch Branch => branch;

    /// <summary>The columns of what it hands on.</summary>
    public Dictionary<StateKey, int> StateColumns => state;

    public double Probability { get; } = (parent?.Probability ?? 1) * branch.Probability;

    public List<TreeNode> Children { get; } = [];

    /// <summary>Null for the root.</summary>
    public NodeColumns? Columns { get; init; }

    /// <summary>By reservoir, the row through which the level before it enters; −1 for an intake.</summary>
    public int[] LevelRows { get; init; } = [];

    /// <summary>The column of a lake's level at the end.</summary>
    public int LevelColumn(int lake) => state[new StateKey(StateKind.Level, lake)];
}

/// <summary>The constraints of every history from some stage on. The root stands for the moment before that stage.</summary>
internal sealed class UnrolledTree
{
    /// <param name="fan">The way into the first stage.</param>
    /// <param name="levels">The levels to start from.</param>
    public UnrolledTree(Problem problem, int firstStage, Branch[] fan, IReadOnlyList<double> levels)
    {
        var layout = new StateLayout(problem);
        var model = new NodeModel(layout, Program);
        var start = layout
            .KeysBefore(firstStage)
            .Where(key => !key.BelongsToOffer)
            .ToDictionary(
                key => key,
                key =>
                    (key.Kind == StateKind.Level ? levels[key.Owner] : layout.InitialValue(key)) is var value
                        ? Program.AddColumn(value, value, 0)
                        : 0
            );
        model.AddOfferDecisions(start, firstStage);
        Nodes = [Root = new TreeNode(null, firstStage - 1, new Branch(0, 1), start)];
        for (var i = 0; i < Nodes.Count && Nodes[i].Stage < problem.Stages.Count - 1; i++)
        {
            var parent = Nodes[i];
            foreach (
                var branch in parent == Root ? fan : problem.Stages[parent.Stage + 1].SuccessorsOf(parent.Branch.Node)
            )
            {
                // Each node has its own copy of the levels, so that one dual holds all that they are worth to it.
                var (before, rows) = (
                    new Dictionary<StateKey, int>(parent.StateColumns),
                    problem.Portfolio.Reservoirs.Select(_ => -1).ToArray()
                );
                foreach (var (key, column) in parent.StateColumns.Where(state => state.Key.Kind == StateKind.Level))
                {
                    (before[key], rows[key.Owner]) = (Program.AddSumColumn([(column, 1)]), Program.RowLower.Count - 1);
                }

                var part = model.AddNode(parent.Stage + 1, branch.Node, before);
                Nodes.Add(
                    new TreeNode(parent, parent.Stage + 1, branch, part.OutgoingState)
                    {
                        Columns = part,
                        LevelRows = rows,
                    }
                );
                parent.Children.Add(Nodes[^1]);
            }
        }
    }

    public SparseProgram Program { get; } = new();

    public TreeNode Root { get; }

    /// <summary>Stage by stage, so that parents come before their children.</summary>
    public List<TreeNode> Nodes { get; }
}
