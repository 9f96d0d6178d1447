using System.Runtime.CompilerServices;

namespace HydroDaemon.Planning.Solvers.Dynamic.Profits;

/// <summary>Holds a basic solution of a block's program, and moves it from one vertex to the next.</summary>
/// <remarks>
/// This is the dense tableau of the simplex method for bounded variables (Chvátal, "Linear Programming", 1983,
/// chapter 8). Each row has one basic variable, and every other column rests at one of its bounds. With the basis
/// matrix B, the tableau holds
/// <code>
/// T = B⁻¹·A,   c̄ = c − c_B·T  (reduced profits),   r̄ = r − r_B·T  (reduced releases).
/// </code>
/// When a column j changes by Δ, the basic variable of row i changes by −Δ·T[i, j] so that the row still holds, the
/// profit changes by Δ·c̄ⱼ and the release by Δ·r̄ⱼ. At first, the basic variable of each row is an artificial one that
/// makes up the row's violation. The arrays are reused from block to block.
/// </remarks>
internal sealed class SimplexTableau(BlockProgram program)
{
    /// <summary>
    /// Stands in the basis for a row's artificial variable. It sorts before all columns, so it leaves first.
    /// </summary>
    private const int Artificial = -1;

    private const int NoRow = -1;

    // The directions in which a column is free to move. They are used as factors.
    private const double Up = 1;
    private const double Down = -1;
    private const double None = 0;

    /// <summary>A difference below this share of the original entry is what rounding leaves of 0.</summary>
    private const double CancellationTolerance = 1e-11;

    /// <summary>The moves for each row and column after which the method is taken to be in an endless loop.</summary>
    private const int MaxMovesPerVariable = 1000;

    // T, one row after the other.
    private double[] matrix = [];

    // By column.
    private double[] values = [];
    private double[] directions = [];
    private double[] reducedProfits = [];
    private double[] reducedReleases = [];

    // By row.
    private int[] basis = [];
    private double[] artificialValues = [];

    private int rowCount;

    public int ColumnCount { get; private set; }

    /// <summary>The number of moves since the program was loaded.</summary>
    public int MoveCount { get; private set; }

    public double Profit { get; private set; }

    public double Release { get; private set; }

    /// <summary>Whether the last move met no bound. It was then cut off after one unit.</summary>
    public bool IsUnbounded { get; private set; }

    public ReadOnlySpan<double> Values => values.AsSpan(0, ColumnCount);

    /// <summary>By column: 1 at its lower bound, −1 at its upper bound, and 0 if it is basic or fixed.</summary>
    public ReadOnlySpan<double> Directions => directions.AsSpan(0, ColumnCount);

    public ReadOnlySpan<double> ReducedProfits => reducedProfits.AsSpan(0, ColumnCount);

    public ReadOnlySpan<double> ReducedReleases => reducedReleases.AsSpan(0, ColumnCount);

    /// <summary>Starts anew from the program, with every column at its lower bound.</summary>
    public void Load()
    {
        rowCount = program.RowCount;
        ColumnCount = program.ColumnCount;
        MoveCount = 0;
        IsUnbounded = false;
        EnsureCapacity();
        LoadColumns();
        LoadRows();
    }

    /// <summary>The sum of the artificial variables, which is by how much the rows are violated.</summary>
    public double ComputeInfeasibility()
    {
        var sum = 0.0;
        for (var row = 0; row < rowCount; row++)
        {
            if (basis[row] == Artificial)
            {
                sum += artificialValues[row];
            }
        }

        return sum;
    }

    /// <summary>By how much the infeasibility falls for each unit that a column moves away from its bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ComputeInfeasibilityReduction(int column)
    {
        var sum = 0.0;
        for (var row = 0; row < rowCount; row++)
        {
            if (basis[row] == Artificial)
            {
                sum += directions[column] * Entry(row, column);
            }
        }

        return sum;
    }

    /// <summary>
    /// Moves a column away from its bound until it reaches its other bound, or until a basic variable reaches one of
    /// its own. In the second case, the column takes that variable's place in the basis.
    /// </summary>
    /// <param name="isFeasible">Whether the rows hold already, so that artificial variables must stay at 0.</param>
    public void Move(int column, bool isFeasible)
    {
        MoveCount++;
        if (MoveCount > MaxMovesPerVariable * (ColumnCount + rowCount))
        {
            throw new InvalidOperationException("The merit order of a block does not settle.");
        }

        var direction = directions[column];
        var (stepLength, blockingRow) = RunRatioTest(column, isFeasible);
        IsUnbounded = double.IsInfinity(stepLength);
        ChangeColumn(column, change: direction * (IsUnbounded ? 1 : stepLength));

        if (blockingRow == NoRow)
        {
            directions[column] = -direction;
        }
        else
        {
            ExchangeBasicVariable(blockingRow, column);
            Pivot(blockingRow, column);
        }
    }

    /// <summary>Subtracts the multiple of the pivot row that makes a row's entry in the pivot column 0.</summary>
    private static void Eliminate(Span<double> row, ReadOnlySpan<double> pivotRow, int pivotColumn)
    {
        var factor = row[pivotColumn];
        if (factor == 0)
        {
            return;
        }

        for (var column = 0; column < pivotRow.Length; column++)
        {
            // What cancels must become exactly 0, because signs decide which column moves next.
            var difference = row[column] - (factor * pivotRow[column]);
            row[column] = Math.Abs(difference) > CancellationTolerance * Math.Abs(row[column]) ? difference : 0;
        }
    }

    private ref double Entry(int row, int column) => ref matrix[(row * ColumnCount) + column];

    private Span<double> Row(int row) => matrix.AsSpan(row * ColumnCount, ColumnCount);

    private void EnsureCapacity()
    {
        if (values.Length >= ColumnCount && basis.Length >= rowCount)
        {
            return;
        }

        var columnCapacity = 2 * ColumnCount;
        var rowCapacity = 2 * rowCount;
        matrix = new double[rowCapacity * columnCapacity];
        values = new double[columnCapacity];
        directions = new double[columnCapacity];
        reducedProfits = new double[columnCapacity];
        reducedReleases = new double[columnCapacity];
        basis = new int[rowCapacity];
        artificialValues = new double[rowCapacity];
    }

    private void LoadColumns()
    {
        Profit = 0;
        Release = 0;
        for (var column = 0; column < ColumnCount; column++)
        {
            var lower = program.Lower[column];
            values[column] = lower;
            directions[column] = program.Upper[column] > lower ? Up : None;
            reducedProfits[column] = program.Profit[column];
            reducedReleases[column] = program.Release[column];
            Profit += reducedProfits[column] * lower;
            Release += reducedReleases[column] * lower;
        }
    }

    private void LoadRows()
    {
        Array.Clear(matrix, 0, rowCount * ColumnCount);
        for (var row = 0; row < rowCount; row++)
        {
            basis[row] = Artificial;
            artificialValues[row] = program.RightSide[row];
        }

        foreach (var (row, column, coefficient) in program.Coefficients)
        {
            Entry(row, column) += coefficient;
            artificialValues[row] -= coefficient * values[column];
        }

        // An artificial variable must not be negative, so a row whose sum is too great changes its sign.
        for (var row = 0; row < rowCount; row++)
        {
            if (artificialValues[row] < 0)
            {
                ScaleRow(row, factor: -1);
            }

            artificialValues[row] = Math.Abs(artificialValues[row]);
        }
    }

    /// <summary>
    /// Finds how far a column can move. If rows tie, the one with the lowest basic variable blocks (Bland).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RatioTest RunRatioTest(int column, bool isFeasible)
    {
        var direction = directions[column];
        var stepLength = program.Upper[column] - program.Lower[column];
        var blockingRow = NoRow;
        for (var row = 0; row < rowCount; row++)
        {
            var limit = StepLimitOfRow(row, fallPerUnit: direction * Entry(row, column), isFeasible);
            var winsTie = limit == stepLength && blockingRow != NoRow && basis[row] < basis[blockingRow];
            if (limit < stepLength || winsTie)
            {
                stepLength = limit;
                blockingRow = row;
            }
        }

        return new RatioTest(stepLength, blockingRow);
    }

    /// <summary>The step after which a row's basic variable, which falls at the given rate, reaches a bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double StepLimitOfRow(int row, double fallPerUnit, bool isFeasible)
    {
        if (fallPerUnit == 0)
        {
            return double.PositiveInfinity;
        }

        var basic = basis[row];
        if (basic != Artificial)
        {
            var bound = fallPerUnit > 0 ? program.Lower[basic] : program.Upper[basic];
            return Math.Max(0, (values[basic] - bound) / fallPerUnit);
        }

        if (isFeasible)
        {
            return 0;
        }

        return fallPerUnit > 0 ? artificialValues[row] / fallPerUnit : double.PositiveInfinity;
    }

    /// <summary>Changes the value of a column, and lets the basic variables follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ChangeColumn(int column, double change)
    {
        values[column] += change;
        Profit += change * reducedProfits[column];
        Release += change * reducedReleases[column];
        for (var row = 0; row < rowCount; row++)
        {
            var fall = change * Entry(row, column);
            if (basis[row] == Artificial)
            {
                artificialValues[row] -= fall;
            }
            else
            {
                values[basis[row]] -= fall;
            }
        }
    }

    /// <summary>Makes a column basic in a row. An artificial variable that leaves the basis never returns.</summary>
    private void ExchangeBasicVariable(int row, int enteringColumn)
    {
        var leavingColumn = basis[row];
        if (leavingColumn != Artificial)
        {
            var fellToLowerBound = directions[enteringColumn] * Entry(row, enteringColumn) > 0;
            directions[leavingColumn] = fellToLowerBound ? Up : Down;
        }

        directions[enteringColumn] = None;
        basis[row] = enteringColumn;
    }

    /// <summary>Brings T, c̄ and r̄ up to date with the new basis, by one step of Gauss–Jordan elimination.</summary>
    private void Pivot(int pivotRow, int pivotColumn)
    {
        ScaleRow(pivotRow, factor: 1 / Entry(pivotRow, pivotColumn));
        var pivotEntries = Row(pivotRow);
        Eliminate(reducedProfits, pivotEntries, pivotColumn);
        Eliminate(reducedReleases, pivotEntries, pivotColumn);
        for (var row = 0; row < rowCount; row++)
        {
            if (row != pivotRow)
            {
                Eliminate(Row(row), pivotEntries, pivotColumn);
            }
        }
    }

    private void ScaleRow(int row, double factor)
    {
        foreach (ref var entry in Row(row))
        {
            entry *= factor;
        }
    }

    /// <summary>Says how far a column can move, and which row stops it, unless its own bound does.</summary>
    private readonly record struct RatioTest(double StepLength, int BlockingRow);
}
