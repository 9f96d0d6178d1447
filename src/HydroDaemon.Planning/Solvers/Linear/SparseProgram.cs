using HydroDaemon.Planning.Solvers.Model;
using HydroDaemon.Planning.Solvers.Model.Concessions;

namespace HydroDaemon.Planning.Solvers.Linear;

/// <summary>Collects the rows, columns and coefficients of a mixed-integer program while it is being built.</summary>
/// <remarks><see cref="LinearModelExtensions"/> adds the common kinds of rows and columns.</remarks>
internal sealed class SparseProgram : ILinearModel
{
    private readonly List<MatrixEntry> coefficients = [];

    /// <summary>The lower bound of each column.</summary>
    public List<double> Lower { get; } = [];

    /// <summary>The upper bound of each column.</summary>
    public List<double> Upper { get; } = [];

    /// <summary>What one unit of each column earns in its own node, not discounted.</summary>
    public List<double> Profit { get; } = [];

    public List<double> RowLower { get; } = [];

    public List<double> RowUpper { get; } = [];

    public SortedSet<int> IntegerColumns { get; } = [];

    /// <summary>By their column, those binaries that only switch a lake's limits.</summary>
    public Dictionary<int, LevelSwitch> LevelSwitches { get; } = [];

    public int ColumnCount => Lower.Count;

    public int RowCount => RowLower.Count;

    /// <summary>The flows of the node that is being built, until <see cref="NodeColumns"/> takes them over.</summary>
    public List<FlowRecord> FlowRecords { get; } = [];

    /// <summary>
    /// What columns earn in the node that is being built besides their <see cref="Profit"/>, until
    /// <see cref="NodeColumns"/> takes it over. They may belong to an earlier node, as an offer does.
    /// </summary>
    public List<Term> ProfitTerms { get; } = [];

    public int AddRow(double lower, double upper)
    {
        RowLower.Add(lower);
        RowUpper.Add(upper);
        return RowCount - 1;
    }

    /// <summary>Adds the row lower ≤ Σ terms ≤ upper, and returns its index.</summary>
    public int AddRow(double lower, double upper, params IEnumerable<Term> terms)
    {
        var row = AddRow(lower, upper);
        AddTerms(row, terms);
        return row;
    }

    public int AddColumn(double lower, double upper, double profit)
    {
        Lower.Add(lower);
        Upper.Add(upper);
        Profit.Add(profit);
        return ColumnCount - 1;
    }

    /// <summary>Adds a column that is a whole number from 0 to <paramref name="upper"/>.</summary>
    public int AddIntegerColumn(double upper)
    {
        var column = AddColumn(0, upper, profit: 0);
        IntegerColumns.Add(column);
        return column;
    }

    /// <summary>Adds a column that is 0 or 1.</summary>
    public int AddBinaryColumn() => AddIntegerColumn(upper: 1);

    /// <summary>Adds a free column s, and the row Σ terms − s = 0 that makes it their sum.</summary>
    public int AddSumColumn(IEnumerable<Term> terms)
    {
        var sum = this.AddFreeColumn();
        AddRow(0, 0, terms.Append((sum, -1)));
        return sum;
    }

    public void AddCoefficient(int row, int column, double coefficient) =>
        coefficients.Add(new MatrixEntry(row, column, coefficient));

    public void AddTerms(int row, IEnumerable<Term> terms)
    {
        foreach (var (column, value) in terms)
        {
            AddCoefficient(row, column, value);
        }
    }

    public void AddProfit(int column, double profit) => ProfitTerms.Add((column, profit));

    public void RecordFlow(int column, int entry, double amount) =>
        FlowRecords.Add(new FlowRecord(column, entry, amount));

    /// <summary>Packs the program for the solver. Coefficients of the same row and column are added up.</summary>
    /// <param name="objective">The objective coefficient of each column of this program.</param>
    /// <param name="kept">
    /// The columns to keep, in order, or null for all. Each of the others is taken as a constant at its lower bound,
    /// and moves into the bounds of the rows and the offset of the objective.
    /// </param>
    public PackedProgram Pack(double[] objective, int[]? kept)
    {
        kept ??= [.. Enumerable.Range(0, ColumnCount)];
        var packedColumnOf = new int?[ColumnCount];
        for (var i = 0; i < kept.Length; i++)
        {
            packedColumnOf[kept[i]] = i;
        }

        var rows = PackRows(packedColumnOf);
        var constants = Enumerable.Range(0, ColumnCount).Where(column => packedColumnOf[column] is null);
        return new PackedProgram(
            Objective: Array.ConvertAll(kept, column => objective[column]),
            Offset: constants.Sum(column => objective[column] * Lower[column]),
            Lower: Array.ConvertAll(kept, column => Lower[column]),
            Upper: Array.ConvertAll(kept, column => Upper[column]),
            rows.Lower,
            rows.Upper,
            rows.Starts,
            rows.Columns,
            rows.Values
        );
    }

    /// <param name="packedColumnOf">By column, its index in the packed program, or null for a constant.</param>
    private PackedRows PackRows(int?[] packedColumnOf)
    {
        long[] sortKeys = [.. coefficients.Select(entry => entry.SortKey)];
        MatrixEntry[] entries = [.. coefficients];
        Array.Sort(sortKeys, entries);

        double[] rowLower = [.. RowLower];
        double[] rowUpper = [.. RowUpper];
        var rowLengths = new int[RowCount];
        var columns = new List<int>(entries.Length);
        var values = new List<double>(entries.Length);
        for (var i = 0; i < entries.Length; i++)
        {
            var (row, column, value) = entries[i];
            var repeatsPrevious = i > 0 && sortKeys[i] == sortKeys[i - 1];
            if (packedColumnOf[column] is not { } packedColumn)
            {
                var constant = value * Lower[column];
                rowLower[row] -= constant;
                rowUpper[row] -= constant;
            }
            else if (repeatsPrevious)
            {
                values[^1] += value;
            }
            else
            {
                rowLengths[row]++;
                columns.Add(packedColumn);
                values.Add(value);
            }
        }

        return new PackedRows(rowLower, rowUpper, ToRowStarts(rowLengths), [.. columns], [.. values]);
    }

    private static int[] ToRowStarts(int[] rowLengths)
    {
        var starts = new int[rowLengths.Length + 1];
        for (var row = 0; row < rowLengths.Length; row++)
        {
            starts[row + 1] = starts[row] + rowLengths[row];
        }

        return starts;
    }

    /// <summary>Holds one coefficient of the matrix.</summary>
    private readonly record struct MatrixEntry(int Row, int Column, double Value)
    {
        /// <summary>One number that orders entries by row, and within a row by column.</summary>
        public long SortKey => ((long)Row << 32) | (uint)Column;
    }

    /// <summary>Holds the rows of a <see cref="PackedProgram"/>.</summary>
    private sealed record PackedRows(double[] Lower, double[] Upper, int[] Starts, int[] Columns, double[] Values);
}
