using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Plans.Limits;

/// <summary>Answers questions about the concave function that some cuts describe: V(x) = min over the cuts.</summary>
/// <param name="capacities">By reservoir, the highest level. It is 0 for an intake.</param>
internal sealed class CutEnvelope(IReadOnlyList<Cut> cuts, double[] capacities)
{
    // So many halvings find a level to the precision of a double.
    private const int Bisections = 52;

    /// <summary>The slopes of the lowest cut, with one reservoir at a given level and the others as given.</summary>
    public double[] SlopesAt(double[] levels, int reservoir, double level)
    {
        double[] point = [.. levels];
        point[reservoir] = level;
        return cuts.MinBy(cut => cut.ValueAt(point))!.Slopes;
    }

    /// <summary>Finds the level of a lake up to which the slopes meet a condition, with the others held.</summary>
    /// <returns>0 if they do not meet it in the empty lake, and the capacity if they do in the full one.</returns>
    public double FindEndOfRange(double[] levels, int lake, Func<double[], bool> condition)
    {
        var inside = 0.0;
        var outside = capacities[lake];
        if (!condition(SlopesAt(levels, lake, inside)))
        {
            return 0;
        }

        for (var i = 0; i < Bisections; i++)
        {
            var middle = (inside + outside) / 2;
            if (condition(SlopesAt(levels, lake, middle)))
            {
                inside = middle;
            }
            else
            {
                outside = middle;
            }
        }

        return outside;
    }

    /// <summary>Creates the lowest cut with given slopes s. Its constant is the maximum of V(x) − s·x.</summary>
    public Cut CreateTangent(double[] slopes)
    {
        int[] lakes = [.. Enumerable.Range(0, capacities.Length).Where(reservoir => capacities[reservoir] > 0)];
        var levels = new double[capacities.Length];
        if (lakes is [var lake])
        {
            levels[lake] = FindEndOfRange(levels, lake, own => own[lake] > slopes[lake]);
        }
        else
        {
            levels = FindTouchingLevels(slopes);
        }

        return Cut.ThroughPoint(levels, cuts.Min(cut => cut.ValueAt(levels)), slopes);
    }

    /// <summary>Maximises V(x) − s·x by a linear program, whose columns are shares of the capacities.</summary>
    private double[] FindTouchingLevels(double[] slopes)
    {
        var gentlestSpan = cuts.Min(cut => SpanOf(cut.Slopes));
        var moneyUnit = Math.Max(1, Math.Max(gentlestSpan, SpanOf(slopes)));
        var valueWhenFull = cuts.Min(cut => cut.ValueAt(capacities));

        var program = new SparseProgram();
        var shares = Array.ConvertAll(capacities, _ => program.AddColumn(0, 1, profit: 0));
        var surplus = program.AddFreeColumn(profit: 1);
        foreach (var cut in cuts)
        {
            var terms = shares.Select(
                Term (column, r) => (column, (slopes[r] - cut.Slopes[r]) * capacities[r] / moneyUnit)
            );
            var bound = (cut.Constant - valueWhenFull) / moneyUnit;
            program.AddRow(double.NegativeInfinity, bound, terms.Where(term => term.Value != 0).Append((surplus, 1)));
        }

        using var highs = new Highs(program, [.. program.Profit]);
        highs.SetPresolve(on: false);
        if (highs.Run(Timeout.InfiniteTimeSpan) != SolverStatus.Optimal)
        {
            throw new InvalidOperationException("No tangent was found, though the levels are bounded.");
        }

        var values = highs.ReadSolution().Values;
        return [.. shares.Select((column, r) => values[column] * capacities[r])];
    }

    /// <summary>By how much a plane rises and falls between empty and full lakes.</summary>
    private double SpanOf(double[] slopes) =>
        slopes.Zip(capacities, (slope, capacity) => Math.Abs(slope) * capacity).Sum();
}
