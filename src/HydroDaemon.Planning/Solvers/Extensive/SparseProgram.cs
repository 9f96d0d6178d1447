using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>A mixed-integer program as lists.</summary>
internal sealed class SparseProgram : ILinearModel
{
    private readonly List<(int Row, int Column, double Value)> coefficients = [];

    public List<double> Lower { get; } = [];

    public List<double> Upper { get; } = [];

    /// <summary>What one unit of a column earns in its node.</summary>
    public List<double> Profit { get; } = [];

    public List<double> RowLower { get; } = [];

    public List<double> RowUpper { get; } = [];

    public SortedSet<int> Integers { get; } = [];

    public List<(int Column, int Entry, double Amount)> Records { get; } = [];

    public int Row(double lower, double upper)
    {
        RowLower.Add(lower);
        RowUpper.Add(upper);
        return RowLower.Count - 1;
    }

    public int Row(double lower, double upper, params IEnumerable<(int Column, double Value)> terms)
    {
        var row = Row(lower, upper);
        coefficients.AddRange(terms.Select(term => (row, term.Column, term.Value)));
        return row;
    }

    public int Column(double lower, double upper, double profit)
    {
        Lower.Add(lower);
        Upper.Add(upper);
        Profit.Add(profit);
        return Lower.Count - 1;
    }

    public int Integer(double upper)
    {
        Integers.Add(Column(0, upper, 0));
        return Lower.Count - 1;
    }

    public void Add(int row, int column, double coefficient) => coefficients.Add((row, column, coefficient));

    public void Record(int column, int entry, double amount) => Records.Add((column, entry, amount));

    /// <summary>The matrix in compressed rows, with repeated entries summed.</summary>
    public (int[] Starts, int[] Columns, double[] Values) ByRow()
    {
        long[] keys = [.. coefficients.Select(entry => ((long)entry.Row << 32) | (uint)entry.Column)];
        double[] sorted = [.. coefficients.Select(entry => entry.Value)];
        Array.Sort(keys, sorted);
        var (starts, columns, values) = (new int[RowLower.Count + 1], new List<int>(), new List<double>());
        for (var i = 0; i < keys.Length; i++)
        {
            if (i > 0 && keys[i] == keys[i - 1])
            {
                values[^1] += sorted[i];
                continue;
            }

            starts[(keys[i] >> 32) + 1]++;
            columns.Add((int)keys[i]);
            values.Add(sorted[i]);
        }

        for (var row = 0; row < RowLower.Count; row++)
        {
            starts[row + 1] += starts[row];
        }

        return (starts, [.. columns], [.. values]);
    }
}
