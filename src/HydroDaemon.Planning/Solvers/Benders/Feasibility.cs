using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>The distance from a state to those from which a node can be operated. Its tangent cuts the state off (Rossa-Weber 4.3.3).</summary>
internal static class Feasibility
{
    /// <summary>Null if no state will do.</summary>
    public static (double[] Nearest, double Distance, Cut Limit)? Of(Futures futures, NodeProgram node, double[] state)
    {
        var (program, lp) = (new SparseProgram(), node.Lp);
        for (var j = 0; j < lp.Width; j++)
        {
            program.Column(
                j < node.Inputs ? double.NegativeInfinity : lp.Lower[j],
                j < node.Inputs ? double.PositiveInfinity : lp.Upper[j],
                0
            );
        }

        foreach (var (i, x) in state.Index())
        {
            program.Row(
                x,
                x,
                (i, 1),
                (program.Column(0, double.PositiveInfinity, -1), 1),
                (program.Column(0, double.PositiveInfinity, -1), -1)
            );
        }

        for (var i = 0; i < lp.Height; i++)
        {
            program.Row(
                lp.RowLower[i],
                lp.RowUpper[i],
                lp.Columns[lp.Starts[i]..lp.Starts[i + 1]].Zip(lp.Values[lp.Starts[i]..lp.Starts[i + 1]])
            );
        }

        foreach (var limit in node.Fan.SelectMany(branch => futures[node.Next, branch.Node].Limits))
        {
            program.Row(-limit.Constant, double.PositiveInfinity, node.Outputs.Zip(limit.Slopes));
        }

        using var highs = new Highs(program, [.. program.Profit]);
        if (highs.Run(Timeout.InfiniteTimeSpan) != SolverStatus.Optimal)
        {
            return null;
        }

        var (values, duals) = highs.Read();
        return (values[..node.Inputs], -highs.Objective, Cut.Through(state, highs.Objective, duals[..node.Inputs]));
    }
}
