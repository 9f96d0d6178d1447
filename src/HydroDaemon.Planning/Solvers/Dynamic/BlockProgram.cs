using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>One block as dense arrays. The lake's row is no constraint here: it says how much water each column uses.</summary>
internal sealed class BlockProgram : ILinearModel
{
    public const int LakeRow = -1;

    private readonly List<(int Column, int Entry, double Amount)> records = [];

    public int RowCount { get; private set; }

    public int ColumnCount { get; private set; }

    public double[] Lower { get; private set; } = new double[16];

    public double[] Upper { get; private set; } = new double[16];

    public double[] Profit { get; private set; } = new double[16];

    /// <summary>What one unit takes out of the lake.</summary>
    public double[] Release { get; private set; } = new double[16];

    public List<double> RightSide { get; } = [];

    public List<(int Row, int Column, double Value)> Coefficients { get; } = [];

    public void Clear()
    {
        (RowCount, ColumnCount) = (0, 0);
        RightSide.Clear();
        Coefficients.Clear();
        records.Clear();
    }

    public int AddRow(double lower, double upper)
    {
        RightSide.Add(lower);
        if (upper > lower)
        {
            AddCoefficient(RowCount, AddColumn(0, upper - lower, 0), -1);
        }

        return RowCount++;
    }

    public int AddColumn(double lower, double upper, double profit)
    {
        if (ColumnCount == Lower.Length)
        {
            (Lower, Upper, Profit, Release) = (
                [.. Lower, .. Lower],
                [.. Upper, .. Upper],
                [.. Profit, .. Profit],
                [.. Release, .. Release]
            );
        }

        (Lower[ColumnCount], Upper[ColumnCount], Profit[ColumnCount], Release[ColumnCount]) = (lower, upper, profit, 0);
        return ColumnCount++;
    }

    public void AddCoefficient(int row, int column, double coefficient)
    {
        if (row == LakeRow)
        {
            Release[column] -= coefficient;
        }
        else
        {
            Coefficients.Add((row, column, coefficient));
        }
    }

    public void AddProfit(int column, double profit) => Profit[column] += profit;

    public void RecordFlow(int column, int entry, double amount) => records.Add((column, entry, amount));

    /// <summary>Adds a multiple of what the columns' values amount to.</summary>
    public void AccumulateFlows(ReadOnlySpan<double> values, double factor, Span<double> ledger)
    {
        foreach (var (column, entry, amount) in records)
        {
            ledger[entry] += factor * amount * values[column];
        }
    }
}
