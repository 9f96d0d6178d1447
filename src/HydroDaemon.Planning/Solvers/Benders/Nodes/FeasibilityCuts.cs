using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Benders.Nodes;

/// <summary>How far a state is from being feasible for a node, and the cut that says so.</summary>
/// <param name="NearestState">The nearest state from which the node can be operated.</param>
/// <param name="Cut">
/// A linear function that is −<paramref name="Distance"/> there, and at least 0 at feasible states.
/// </param>
internal sealed record Separation(double[] NearestState, double Distance, Cut Cut);

/// <summary>
/// Makes the cuts that exclude states from which a node cannot be operated (Rossa-Weber, section 4.3.3).
/// </summary>
/// <remarks>
/// The distance from a state s to the feasible ones is
/// <code>d(s) = min Σ (u + v)  subject to  x + u − v = s,  u, v ≥ 0,  x feasible for the node</code>
/// It is convex, and 0 exactly at the feasible states. With π the duals of the first rows, every feasible x therefore
/// satisfies −d(s) + π·(x − s) ≥ 0, which s itself violates.
/// </remarks>
internal static class FeasibilityCuts
{
    /// <summary>Separates a state from the feasible ones. Returns null if no state at all is feasible.</summary>
    public static Separation? Separate(FutureValueFunctions futureValues, NodeProgram node, double[] state)
    {
        var program = new SparseProgram();
        CopyColumnsWithFreeState(node, program);
        AddDistanceRows(state, program);
        CopyRows(node.Lp, program);
        AddSuccessorsFeasibilityCuts(futureValues, node, program);

        using var highs = new Highs(program, [.. program.Profit]);
        if (highs.Run(Timeout.InfiniteTimeSpan) != SolverStatus.Optimal)
        {
            return null;
        }

        // The program maximises, so its objective is the negative of the distance.
        var (values, duals) = highs.ReadSolution();
        var cut = Cut.ThroughPoint(state, highs.Objective, duals[..node.IncomingStateCount]);
        return new Separation(values[..node.IncomingStateCount], -highs.Objective, cut);
    }

    private static void CopyColumnsWithFreeState(NodeProgram node, SparseProgram program)
    {
        for (var column = 0; column < node.Lp.ColumnCount; column++)
        {
            if (column < node.IncomingStateCount)
            {
                program.AddColumn(double.NegativeInfinity, double.PositiveInfinity, 0);
            }
            else
            {
                program.AddColumn(node.Lp.Lower[column], node.Lp.Upper[column], 0);
            }
        }
    }

    private static void AddDistanceRows(double[] state, SparseProgram program)
    {
        foreach (var (column, value) in state.Index())
        {
            var excess = program.AddColumn(0, double.PositiveInfinity, -1);
            var shortfall = program.AddColumn(0, double.PositiveInfinity, -1);
            program.AddRow(value, value, (column, 1), (excess, 1), (shortfall, -1));
        }
    }

    private static void CopyRows(PackedProgram lp, SparseProgram program)
    {
        for (var row = 0; row < lp.RowCount; row++)
        {
            var copy = program.AddRow(lp.RowLower[row], lp.RowUpper[row]);
            for (var entry = lp.RowStarts[row]; entry < lp.RowStarts[row + 1]; entry++)
            {
                program.AddCoefficient(copy, lp.Columns[entry], lp.Values[entry]);
            }
        }
    }

    private static void AddSuccessorsFeasibilityCuts(
        FutureValueFunctions futureValues,
        NodeProgram node,
        SparseProgram program
    )
    {
        foreach (
            var cut in node.Successors.SelectMany(branch => futureValues[node.NextStage, branch.Node].FeasibilityCuts)
        )
        {
            var row = program.AddRow(-cut.Constant, double.PositiveInfinity);
            foreach (var (column, slope) in node.OutgoingStateColumns.Zip(cut.Slopes))
            {
                program.AddCoefficient(row, column, slope);
            }
        }
    }
}
