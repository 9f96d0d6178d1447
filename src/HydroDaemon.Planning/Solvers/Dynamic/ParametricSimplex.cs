namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>
/// Walks a block from its least use of water to its greatest, always by the change that earns most for a unit of water.
/// In one zone that is the merit order. With lines or intakes a change moves several columns, which the tableau keeps track of.
/// </summary>
internal sealed class ParametricSimplex(BlockProgram program)
{
    private const int Artificial = -1;

    private double[] tableau = [];
    private double[] profit = [];
    private double[] release = [];
    private double[] values = [];
    private double[] direction = [];
    private double[] missing = [];
    private int[] basis = [];
    private int rows;
    private int columns;
    private int moves;

    public double Profit { get; private set; }

    public double Release { get; private set; }

    /// <summary>Whether the last piece goes on for ever. It has then been walked for one unit of its leading column.</summary>
    public bool IsUnbounded { get; private set; }

    public ReadOnlySpan<double> Values => values;

    /// <summary>Finds the best operation among those that use least water. False if the block has no feasible one.</summary>
    public bool TryStartAtMinimumRelease()
    {
        Load();
        while (Imbalance() > 1e-9 && Balancing() is var column and >= 0)
        {
            Move(column, balanced: false);
        }

        if (Imbalance() > 1e-7)
        {
            return false;
        }

        while (Saving() is var column and >= 0 && !IsUnbounded)
        {
            Move(column, balanced: true);
        }

        return IsUnbounded ? throw new InvalidOperationException("A block can earn without limit.") : true;
    }

    /// <summary>Walks the next piece, and gives its gain for each unit of water. False once no more water can be used.</summary>
    public bool TryAdvance(out double slope)
    {
        var best = -1;
        slope = double.NegativeInfinity;
        for (var j = 0; j < columns && !IsUnbounded; j++)
        {
            if (direction[j] * release[j] > 0 && profit[j] / release[j] > slope)
            {
                (best, slope) = (j, profit[j] / release[j]);
            }
        }

        if (best >= 0)
        {
            Move(best, balanced: true);
        }

        return best >= 0;
    }

    private static void Eliminate(Span<double> row, ReadOnlySpan<double> pivotRow, int column)
    {
        var factor = row[column];
        for (var j = 0; j < pivotRow.Length && factor != 0; j++)
        {
            // What cancels must become exactly 0, since signs decide the next move.
            var rest = row[j] - (factor * pivotRow[j]);
            row[j] = Math.Abs(rest) > 1e-11 * Math.Abs(row[j]) ? rest : 0;
        }
    }

    private void Load()
    {
        (rows, columns, moves, IsUnbounded, Profit, Release) = (program.RowCount, program.ColumnCount, 0, false, 0, 0);
        if (values.Length < columns || basis.Length < rows)
        {
            var (n, m) = (2 * columns, 2 * rows);
            (tableau, profit, release, values, direction) = (
                new double[n * m],
                new double[n],
                new double[n],
                new double[n],
                new double[n]
            );
            (missing, basis) = (new double[m], new int[m]);
        }

        for (var j = 0; j < columns; j++)
        {
            (values[j], profit[j], release[j]) = (program.Lower[j], program.Profit[j], program.Release[j]);
            direction[j] = program.Upper[j] > program.Lower[j] ? 1 : 0;
            Profit += profit[j] * values[j];
            Release += release[j] * values[j];
        }

        Array.Clear(tableau, 0, rows * columns);
        for (var i = 0; i < rows; i++)
        {
            (missing[i], basis[i]) = (program.RightSide[i], Artificial);
        }

        foreach (var (row, column, value) in program.Coefficients)
        {
            tableau[(row * columns) + column] += value;
            missing[row] -= value * values[column];
        }

        for (var i = 0; i < rows; i++)
        {
            for (var j = 0; j < columns && missing[i] < 0; j++)
            {
                tableau[(i * columns) + j] *= -1;
            }

            missing[i] = Math.Abs(missing[i]);
        }
    }

    private double Imbalance()
    {
        double sum = 0;
        for (var i = 0; i < rows; i++)
        {
            sum += basis[i] == Artificial ? missing[i] : 0;
        }

        return sum;
    }

    // After many moves the first column that helps is taken, which rules out cycling (Bland).
    private bool TakeFirst => moves > 4 * columns;

    private int Balancing()
    {
        var (best, bestProfit) = (-1, double.NegativeInfinity);
        for (var j = 0; j < columns && !(TakeFirst && best >= 0); j++)
        {
            double help = 0;
            for (var i = 0; i < rows; i++)
            {
                help += basis[i] == Artificial ? direction[j] * tableau[(i * columns) + j] : 0;
            }

            if (help > 1e-12 && direction[j] * profit[j] / help > bestProfit)
            {
                (best, bestProfit) = (j, direction[j] * profit[j] / help);
            }
        }

        return best;
    }

    private int Saving()
    {
        var (best, bestWater, bestProfit) = (-1, 0.0, 0.0);
        for (var j = 0; j < columns && !(TakeFirst && best >= 0); j++)
        {
            var (water, earned) = (direction[j] * release[j], direction[j] * profit[j]);
            if (water < bestWater || (water == bestWater && earned > bestProfit))
            {
                (best, bestWater, bestProfit) = (j, water, earned);
            }
        }

        return best;
    }

    // Moves a column away from its bound until it, or one of those that balance it, reaches a bound.
    private void Move(int column, bool balanced)
    {
        if (++moves > 1000 * (columns + rows))
        {
            throw new InvalidOperationException("The merit order of a block does not settle.");
        }

        var sign = direction[column];
        var (step, blocking) = (program.Upper[column] - program.Lower[column], -1);
        for (var i = 0; i < rows; i++)
        {
            var (fall, basic) = (sign * tableau[(i * columns) + column], basis[i]);
            var room =
                fall == 0 ? double.PositiveInfinity
                : basic == Artificial
                    ? (
                        balanced ? 0
                        : fall > 0 ? missing[i] / fall
                        : double.PositiveInfinity
                    )
                : Math.Max(0, (values[basic] - (fall > 0 ? program.Lower[basic] : program.Upper[basic])) / fall);
            if (room < step || (room == step && blocking >= 0 && basic < basis[blocking]))
            {
                (step, blocking) = (room, i);
            }
        }

        IsUnbounded = double.IsInfinity(step);
        step = IsUnbounded ? 1 : step;
        values[column] += sign * step;
        Profit += sign * step * profit[column];
        Release += sign * step * release[column];
        for (var i = 0; i < rows; i++)
        {
            (basis[i] == Artificial ? ref missing[i] : ref values[basis[i]]) -=
                sign * step * tableau[(i * columns) + column];
        }

        direction[column] = blocking < 0 ? -sign : 0;
        if (blocking >= 0)
        {
            Pivot(blocking, column, sign);
        }
    }

    private void Pivot(int row, int column, double sign)
    {
        var pivotRow = tableau.AsSpan(row * columns, columns);
        if (basis[row] != Artificial)
        {
            direction[basis[row]] = sign * pivotRow[column] > 0 ? 1 : -1;
        }

        basis[row] = column;
        var scale = 1 / pivotRow[column];
        foreach (ref var value in pivotRow)
        {
            value *= scale;
        }

        Eliminate(profit, pivotRow, column);
        Eliminate(release, pivotRow, column);
        for (var i = 0; i < rows; i++)
        {
            if (i != row)
            {
                Eliminate(tableau.AsSpan(i * columns, columns), pivotRow, column);
            }
        }
    }
}
