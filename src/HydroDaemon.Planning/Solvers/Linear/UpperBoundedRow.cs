namespace HydroDaemon.Planning.Solvers.Linear;

/// <summary>Holds the row Σ Values[i]·x[Columns[i]] ≤ Upper.</summary>
/// <param name="Count">How many entries the row has. The arrays may be longer.</param>
internal readonly record struct UpperBoundedRow(double Upper, int Count, int[] Columns, double[] Values);
