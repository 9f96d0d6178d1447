using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Linear;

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

    public SortedSet<int> IntegerColumns { get; } = [];

    public List<(int Column, int Entry, double Amount)> FlowRecords { get; } = [];

    /// <summary>More profit, also of columns that belong to an earlier node.</summary>
    public List<(int Column, double Value)> ProfitTerms { get; } = [];

    public int AddRow(double lower, double upper)
    {
        RowLower.Add(lower);
        RowUpper.Add(upper);
        return RowLower.Count - 1;
    }

    public int AddRow(double lower, double upper, params IEnumerable<(int Column, double Value)> terms)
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
        return Lower.Count - 1;
    }

    public int AddIntegerColumn(double upper)
    {
        IntegerColumns.Add(AddColumn(0, upper, 0));
        return Lower.Count - 1;
    }

    public void AddCoefficient(int row, int column, double coefficient) => coefficients.Add((row, column, coefficient));

    public void AddTerms(int row, IEnumerable<(int Column, double Value)> terms)
    {
        foreach (var (column, value) in terms)
        {
            coefficients.Add((row, column, value));
        }
    }

    /// <summary>A free column that equals a sum.</summary>
    public int AddSumColumn(IEnumerable<(int Column, double Value)> terms)
    {
        var sum = AddColumn(double.NegativeInfinity, double.PositiveInfinity, 0);
        AddRow(0, 0, terms.Append((sum, -1)));
        return sum;
    }

    public void AddProfit(int column, double profit) => ProfitTerms.Add((column, profit));

    public void RecordFlow(int column, int entry, double amount) => FlowRecords.Add((column, entry, amount));

    /// <summary>In compressed rows, with repeated entries summed.</summary>
    /// <param name="kept">The columns to keep, in order, or null for all. The others count as constants, at their lower bounds.</param>
    public PackedProgram Pack(double[] objective, int[]? kept)
    {
        kept ??= [.. Enumerable.Range(0, Lower.Count)];
        var (places, starts) = (Enumerable.Repeat(-1, Lower.Count).ToArray(), new int[RowLower.Count + 1]);
        for (var j = 0; j < kept.Length; j++)
        {
            places[kept[j]] = j;
        }

        double[] lower = [.. RowLower],
            upper = [.. RowUpper],
            sorted = [.. coefficients.Select(entry => entry.Value)];
        long[] keys = [.. coefficients.Select(entry => ((long)entry.Row << 32) | (uint)entry.Column)];
        Array.Sort(keys, sorted);
        var (columns, values) = (new List<int>(keys.Length), new List<double>(keys.Length));
        for (var i = 0; i < keys.Length; i++)
        {
            var (row, column) = ((int)(keys[i] >> 32), (int)keys[i]);
            if (places[column] < 0)
            {
                (lower[row], upper[row]) = (
                    lower[row] - (sorted[i] * Lower[column]),
                    upper[row] - (sorted[i] * Lower[column])
                );
            }
            else if (i > 0 && keys[i] == keys[i - 1])
            {
                values[^1] += sorted[i];
            }
            else
            {
                starts[row + 1]++;
                columns.Add(places[column]);
                values.Add(sorted[i]);
            }
        }

        for (var row = 0; row < RowLower.Count; row++)
        {
            starts[row + 1] += starts[row];
        }

        return new PackedProgram(
            Array.ConvertAll(kept, j => objective[j]),
            Enumerable.Range(0, Lower.Count).Where(j => places[j] < 0).Sum(j => objective[j] * Lower[j]),
            Array.ConvertAll(kept, j => Lower[j]),
            Array.ConvertAll(kept, j => Upper[j]),
            lower,
            upper,
            starts,
            [.. columns],
            [.. values]
        );
    }
}
