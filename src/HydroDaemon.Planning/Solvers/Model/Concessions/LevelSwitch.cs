namespace HydroDaemon.Planning.Solvers.Model.Concessions;

/// <summary>A level switch is the binary that lets a lake use some exemptions if it ends a period at a level.</summary>
/// <param name="Column">The column of the binary.</param>
/// <param name="StartColumn">The column of the level at the start of the period.</param>
/// <param name="LevelColumn">The column of the level at the end of the period.</param>
internal sealed record LevelSwitch(int Column, int StartColumn, int LevelColumn, double Level)
{
    /// <summary>Water up to this share of the level is the solver's rounding.</summary>
    private const double RelativeTolerance = 1e-9;

    /// <summary>The index of the reservoir.</summary>
    public required int Lake { get; init; }

    public List<int> ExemptionColumns { get; } = [];

    /// <summary>Whether a lake that starts the period at the level, and keeps its rules, also ends it there.</summary>
    public bool KeepsLevel { get; set; }

    /// <summary>The water that is too little to count.</summary>
    public double Tolerance => RelativeTolerance * Level;

    /// <summary>
    /// Whether a solution keeps the rule, whatever the binary's value. The binary could then be rounded without changing
    /// anything else, so there is no need to branch on it.
    /// </summary>
    public bool IsKeptBy(double[] values) =>
        values[LevelColumn] >= Level - Tolerance || ExemptionColumns.TrueForAll(column => values[column] <= Tolerance);
}
