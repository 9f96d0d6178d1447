namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>Branch and bound on a loaded node: both sides of a branch are solved, and the better is followed first.</summary>
internal sealed class BranchAndBound(SubproblemSolver bench, bool withRun)
{
    private readonly NodeProgram node = bench.Node;
    private readonly Stack<Branching> open = [];

    /// <summary>What no whole solution can exceed.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    // A solution this close to the best will do.
    private double Enough => 4 * bench.Tolerance.Absolute;

    /// <summary>Starts from the relaxed solution that the bench holds, and leaves the integers' bounds as they were.</summary>
    /// <param name="budget">How many more branches to try once a whole solution is known.</param>
    public NodeSolution? Search(int budget)
    {
        NodeSolution? best = null;
        var start = Current(
            [.. node.IntegerColumns.Select(j => node.Lp.Lower[j])],
            [.. node.IntegerColumns.Select(j => node.Lp.Upper[j])]
        );
        for (open.Push(start); open.TryPop(out var one); )
        {
            if (best is not null && (one.Objective <= best.Objective + Enough || (one.Whole is null && budget-- <= 0)))
            {
                Bound = Math.Max(Bound, one.Objective);
            }
            else if (one.Whole is { } whole)
            {
                (best, Bound) = (whole, Math.Max(Bound, whole.Objective));
            }
            else
            {
                Split(one);
            }
        }

        if (start.Whole is null)
        {
            Apply(start.Lower, start.Upper);
        }

        return best;
    }

    private void Split(Branching one)
    {
        var sides = new List<Branching>();
        foreach (var up in one.Value % 1 > 0.5 || one.Upper[one.Integer] == 1 ? (bool[])[true, false] : [false, true])
        {
            double[] lower = [.. one.Lower],
                upper = [.. one.Upper];
            (up ? lower : upper)[one.Integer] = up ? Math.Ceiling(one.Value) : Math.Floor(one.Value);
            Apply(lower, upper);
            sides.AddRange(bench.SolveWithLazyCuts() ? [Current(lower, upper)] : []);
            if (sides is [{ Whole: not null } only] && only.Objective >= one.Objective - Enough)
            {
                Bound = Math.Max(Bound, one.Objective);
                break;
            }
        }

        foreach (var side in sides.OrderBy(side => side.Objective))
        {
            open.Push(side);
        }
    }

    private void Apply(double[] lower, double[] upper)
    {
        for (var i = 0; i < lower.Length; i++)
        {
            bench.Solver.SetColumnBounds(node.IntegerColumns[i], lower[i], upper[i]);
        }
    }

    private Branching Current(double[] lower, double[] upper)
    {
        var split = Array.FindIndex(node.IntegerColumns, j =>
            Math.Abs(bench.Values[j] - Math.Round(bench.Values[j])) > 1e-6
        );
        return new Branching(
            lower,
            upper,
            bench.Objective,
            split,
            split < 0 ? 0 : bench.Values[node.IntegerColumns[split]],
            split < 0 ? NodeSolution.ReadFrom(bench, withRun) : null
        );
    }

    /// <param name="Integer">The first that is no whole number, with its value.</param>
    private sealed record Branching(
        double[] Lower,
        double[] Upper,
        double Objective,
        int Integer,
        double Value,
        NodeSolution? Whole
    );
}
