using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>The distance from a state to those from which a node can be operated. Its tangent cuts the state off (Rossa-Weber 4.3.3).</summary>
internal static class FeasibilityCuts
{
    /// <summary>Null if no state will do.</summary>
    public static (double[] Nearest, double Distance, Cut Limit)? Separate(
        FutureValueFunctions futures,
        NodeProgram node,
        double[] state
    )
    {
        var (program, lp) = (new SparseProgram(), node.Lp);
        for (var j = 0; j < lp.ColumnCount; j++)
        {
            program.AddColumn(
                j < node.IncomingStateCount ? double.NegativeInfinity : lp.Lower[j],
                j < node.IncomingStateCount ? double.PositiveInfinity : lp.Upper[j],
                0
            );
        }

        foreach (var (i, x) in state.Index())
        {
            program.AddRow(
                x,
                x,
                (i, 1),
                (program.AddColumn(0, double.PositiveInfinity, -1), 1),
                (program.AddColumn(0, double.PositiveInfinity, -1), -1)
            );
        }

        for (var i = 0; i < lp.RowCount; i++)
        {
            program.AddRow(
                lp.RowLower[i],
                lp.RowUpper[i],
                lp.Columns[lp.RowStarts[i]..lp.RowStarts[i + 1]].Zip(lp.Values[lp.RowStarts[i]..lp.RowStarts[i + 1]])
            );
        }

        foreach (
            var limit in node.Successors.SelectMany(branch => futures[node.NextStage, branch.Node].FeasibilityCuts)
        )
        {
            program.AddRow(-limit.Constant, double.PositiveInfinity, node.OutgoingStateColumns.Zip(limit.Slopes));
        }

        using var highs = new Highs(program, [.. program.Profit]);
        if (highs.Run(Timeout.InfiniteTimeSpan) != SolverStatus.Optimal)
        {
            return null;
        }

        var (values, duals) = highs.ReadSolution();
        return (
            values[..node.IncomingStateCount],
            -highs.Objective,
            Cut.ThroughPoint(state, highs.Objective, duals[..node.IncomingStateCount])
        );
    }
}
