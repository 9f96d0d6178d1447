namespace HydroDaemon.Planning.Solvers.Linear;

/// <summary>Holds a linear program in the form that HiGHS reads, with its matrix A in compressed sparse rows.</summary>
/// <remarks>Maximise Objective·x + Offset, subject to RowLower ≤ A·x ≤ RowUpper and Lower ≤ x ≤ Upper.</remarks>
/// <param name="RowStarts">
/// Where each row begins in <paramref name="Columns"/> and <paramref name="Values"/>, and then where the last ends.
/// </param>
/// <param name="Columns">The column of each entry of A, row after row.</param>
/// <param name="Values">The coefficient of each entry of A.</param>
internal sealed record PackedProgram(
    double[] Objective,
    double Offset,
    double[] Lower,
    double[] Upper,
    double[] RowLower,
    double[] RowUpper,
    int[] RowStarts,
    int[] Columns,
    double[] Values
)
{
    public int ColumnCount => Lower.Length;

    public int RowCount => RowLower.Length;
}
