using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders.Nodes;

/// <summary>A cut that is a row of a node's program.</summary>
/// <remarks>An optimality cut reads θ ≤ cut(outgoing state), and a feasibility cut 0 ≤ cut(outgoing state).</remarks>
internal sealed class CutRow(Cut cut, bool isFeasibilityCut)
{
    public Cut Cut => cut;

    public bool IsFeasibilityCut => isFeasibilityCut;

    /// <summary>For how many visits of the node in a row this cut has not been binding.</summary>
    public int IdleVisits { get; set; }
}

/// <summary>One stage inside a node's program. Its columns are numbered as in the full program.</summary>
/// <param name="FirstStateRow">For a stage after the first, the first of the rows that copy its incoming state.</param>
internal sealed record StagePart(NodeColumns Columns, int Node, int FirstStateRow, int[] OutgoingStateColumns);

/// <summary>An offer decision that a node makes, and the column of its MW.</summary>
internal readonly record struct OfferColumn(int Offer, int Column);

/// <summary>
/// The linear program of one node and of any stages merged with it, with all that lasts between visits.
/// </summary>
/// <remarks>
/// The program is: maximise reward + θ, where θ is the value of the future and is bounded by <see cref="CutRows"/>.
/// Its first columns are the incoming state, which each solve fixes by their bounds. Columns of the full program that
/// cannot move are left out of <see cref="Lp"/>. <see cref="NodeProgramBuilder"/> makes it.
/// </remarks>
internal sealed class NodeProgram
{
    /// <summary>The stage of the root, which comes before the first stage and only makes the first offers.</summary>
    public const int RootStage = -1;

    /// <summary>A value beyond any profit, in the unit of the cuts.</summary>
    public const double ProfitBound = 1e7;

    public required int Stage { get; init; }

    public required int Node { get; init; }

    /// <summary>The first stage that is not part of this program.</summary>
    public required int NextStage { get; init; }

    /// <summary>The nodes of <see cref="NextStage"/> that can follow. There are none at the horizon.</summary>
    public required Branch[] Successors { get; init; }

    /// <summary>The stages of this program, in their order. The root has none.</summary>
    public required IReadOnlyList<StagePart> Parts { get; init; }

    /// <summary>The program without its cuts.</summary>
    public required PackedProgram Lp { get; init; }

    /// <summary>For each column of <see cref="Lp"/>, its number in the full program.</summary>
    public required int[] KeptColumns { get; init; }

    /// <summary>By column of the full program, its lower bound, which is the value of one that was left out.</summary>
    public required double[] FixedValues { get; init; }

    public required int IncomingStateCount { get; init; }

    public required int[] OutgoingStateColumns { get; init; }

    /// <summary>The column of θ.</summary>
    public required int FutureValueColumn { get; init; }

    /// <summary>The integer columns in the order of branching, which takes binaries first.</summary>
    public required int[] IntegerColumns { get; init; }

    /// <summary>Those of the <see cref="IntegerColumns"/> that only switch a lake's limits.</summary>
    public required LevelSwitchRuns LevelSwitches { get; init; }

    /// <summary>The long chains among those switches, in the order in which they are rounded.</summary>
    public required List<LevelSwitchChain> SwitchChains { get; init; }

    /// <summary>The offers that this node decides.</summary>
    public required OfferColumn[] Offers { get; init; }

    /// <summary>
    /// By column, what one unit earns in this node: the objective without θ and without tie-break costs.
    /// </summary>
    public required double[] RewardCoefficients { get; init; }

    /// <summary>What the columns that were left out earn.</summary>
    public required double FixedReward { get; init; }

    /// <summary>The cuts that the node has lately needed.</summary>
    public List<CutRow> CutRows { get; } = [];

    /// <summary>The simplex basis of the last visit: the status of each column, then of each row.</summary>
    public int[] Basis { get; set; } = [];

    /// <summary>A cap on this node's offers. It is lowered when one turns out impossible for whole machines.</summary>
    public double MaxOfferMw { get; set; } = double.PositiveInfinity;

    /// <summary>Turns a solution of <see cref="Lp"/> into one of the full program, as the parts read it.</summary>
    public double[] ExpandSolution(ReadOnlySpan<double> values)
    {
        double[] expanded = [.. FixedValues];
        for (var column = 0; column < KeptColumns.Length; column++)
        {
            expanded[KeptColumns[column]] = values[column];
        }

        return expanded;
    }
}
