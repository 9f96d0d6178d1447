namespace HydroDaemon.Planning.Solvers.Linear;

/// <summary>A linear program to maximise, in compressed rows.</summary>
/// <param name="RowStarts">Where each row begins, and where the last ends.</param>
/// <param name="Offset">What the objective has besides its columns.</param>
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
