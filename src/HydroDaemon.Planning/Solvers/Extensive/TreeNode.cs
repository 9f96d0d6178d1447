using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>One history, up to and including a node of the scenario graph, with its place in the program.</summary>
internal sealed class TreeNode(TreeNode? parent, int stage, Branch branch, Dictionary<StateKey, int> stateColumns)
{
    /// <summary>Stands in <see cref="LevelRows"/> for an intake, which has no level.</summary>
    public const int NoRow = -1;

    /// <summary>The history one stage earlier, or null for the root.</summary>
    public TreeNode? Parent => parent;

    /// <summary>The stage that the history ends with. For the root it is the one before the first.</summary>
    public int Stage => stage;

    /// <summary>The node of the graph, and its probability given the parent.</summary>
    public Branch Branch => branch;

    /// <summary>The columns of the state that this node hands to its children.</summary>
    public Dictionary<StateKey, int> StateColumns => stateColumns;

    /// <summary>The probability of the whole history.</summary>
    public double Probability { get; } = (parent?.Probability ?? 1) * branch.Probability;

    public List<TreeNode> Children { get; } = [];

    public bool IsLeaf => Children.Count == 0;

    /// <summary>The columns of the node's operation, or null for the root, which has none.</summary>
    public NodeColumns? Columns { get; init; }

    /// <summary>
    /// By reservoir, the row that copies the parent's level into this node. Minus its dual is what one more unit of
    /// that level adds to the objective, through this node and all that follow it.
    /// </summary>
    public int[] LevelRows { get; init; } = [];

    /// <summary>Returns the column of a lake's level at the end of this node.</summary>
    public int LevelColumn(int lake) => stateColumns[new StateKey(StateKind.Level, lake)];

    /// <summary>Returns the history that continues this one with a given node of the graph's next stage.</summary>
    public TreeNode ChildAt(int graphNode) => Children.Find(child => child.Branch.Node == graphNode)!;
}
