using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Dynamic.Profits;

/// <summary>Holds the linear program of one block, in the form that <see cref="ParametricSimplex"/> solves.</summary>
/// <remarks>
/// All rows are equations, and all columns have bounds. The lake's water balance is no row here. Its coefficients are
/// collected in <see cref="Release"/> instead, because the release is the parameter that the simplex method varies.
/// The arrays are indexed by column. They are reused from block to block, so they may be longer than needed.
/// </remarks>
internal sealed class BlockProgram : ILinearModel
{
    /// <summary>The row number that stands for the lake's water balance.</summary>
    public const int LakeRow = -1;

    private const int InitialCapacity = 16;

    private readonly List<FlowTerm> flowTerms = [];

    public int RowCount { get; private set; }

    public int ColumnCount { get; private set; }

    public double[] Lower { get; private set; } = new double[InitialCapacity];

    public double[] Upper { get; private set; } = new double[InitialCapacity];

    /// <summary>What one unit of each column earns, not discounted.</summary>
    public double[] Profit { get; private set; } = new double[InitialCapacity];

    /// <summary>What one unit of each column takes out of the lake. It is negative for inflow and pumps.</summary>
    public double[] Release { get; private set; } = new double[InitialCapacity];

    /// <summary>By row, the value that its sum must have.</summary>
    public List<double> RightSide { get; } = [];

    /// <summary>The entries of the matrix. Those with the same row and column add up.</summary>
    public List<Coefficient> Coefficients { get; } = [];

    public void Clear()
    {
        RowCount = 0;
        ColumnCount = 0;
        RightSide.Clear();
        Coefficients.Clear();
        flowTerms.Clear();
    }

    public int AddRow(double lower, double upper)
    {
        var row = RowCount;
        RowCount++;
        RightSide.Add(lower);
        if (upper > lower)
        {
            // A range becomes the equation sum − surplus = lower.
            var surplus = AddColumn(lower: 0, upper - lower, profit: 0);
            AddCoefficient(row, surplus, coefficient: -1);
        }

        return row;
    }

    public int AddColumn(double lower, double upper, double profit)
    {
        if (ColumnCount == Lower.Length)
        {
            DoubleCapacity();
        }

        var column = ColumnCount;
        ColumnCount++;
        Lower[column] = lower;
        Upper[column] = upper;
        Profit[column] = profit;
        Release[column] = 0;
        return column;
    }

    public void AddCoefficient(int row, int column, double coefficient)
    {
        if (row == LakeRow)
        {
            // A water balance counts what enters the lake, and a release is what leaves it.
            Release[column] -= coefficient;
        }
        else
        {
            Coefficients.Add(new Coefficient(row, column, coefficient));
        }
    }

    public void AddProfit(int column, double profit) => Profit[column] += profit;

    public void RecordFlow(int column, int entry, double amount) => flowTerms.Add(new FlowTerm(column, entry, amount));

    /// <summary>Adds the flows that some values of the columns cause, times a factor, to a flow vector.</summary>
    public void AccumulateFlows(ReadOnlySpan<double> columnValues, double factor, Span<double> flows)
    {
        foreach (var (column, entry, amount) in flowTerms)
        {
            flows[entry] += factor * amount * columnValues[column];
        }
    }

    private void DoubleCapacity()
    {
        var padding = new double[ColumnCount];
        Lower = [.. Lower, .. padding];
        Upper = [.. Upper, .. padding];
        Profit = [.. Profit, .. padding];
        Release = [.. Release, .. padding];
    }

    /// <summary>Holds one entry of the matrix.</summary>
    public readonly record struct Coefficient(int Row, int Column, double Value);

    /// <summary>Says how much one unit of a column adds to an entry of the flow vector.</summary>
    private readonly record struct FlowTerm(int Column, int Entry, double Amount);
}
