using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Models one lake over one balance period: its water balance and the limits on its level.</summary>
/// <remarks>
/// <code>
/// start + Σ (net water of each block) − end = 0,   Rule.Min ≤ end ≤ Rule.Max
/// </code>
/// </remarks>
internal sealed class LevelModel
{
    private readonly SparseProgram program;

    private int? shortfallColumn;

    /// <param name="lastBlock">The last block of the period.</param>
    /// <param name="startColumn">The column of the level before the period.</param>
    public LevelModel(Problem problem, SparseProgram program, int lake, in BlockContext lastBlock, int startColumn)
    {
        this.program = program;
        Lake = lake;
        Rule = problem.LevelRuleAt(lake, lastBlock);
        StartColumn = startColumn;
        EndColumn = program.AddColumn(Rule.Min, Rule.Max, profit: Rule.EndValue);
        BalanceRow = program.AddEquality([(StartColumn, 1), (EndColumn, -1)], 0);
    }

    /// <summary>The index of the reservoir.</summary>
    public int Lake { get; }

    public int StartColumn { get; }

    public int EndColumn { get; }

    /// <summary>The row to which the period's blocks add their water.</summary>
    public int BalanceRow { get; }

    /// <summary>What applies to the level at the end of the period.</summary>
    public LevelRule Rule { get; }

    /// <summary>The level that the lake should not end below, whether that limit is soft or hard.</summary>
    public double MinLevel =>
        Rule
            .SoftBounds.Where(bound => bound.Kind == LimitKind.MinLevel)
            .Select(bound => bound.Level)
            .FirstOrDefault(Rule.Min);

    /// <summary>
    /// Returns the column of how far the lake ends below <see cref="MinLevel"/>, and adds it on first use. It is null
    /// if the hard bound keeps the lake from doing so.
    /// </summary>
    public int? GetShortfallColumn(BlockModel block)
    {
        if (shortfallColumn is null && MinLevel > Rule.Min)
        {
            var bound = Rule.SoftBounds.First(bound => bound.Kind == LimitKind.MinLevel);
            shortfallColumn = block.AddLevelViolationColumn(bound);
        }

        return shortfallColumn;
    }

    /// <summary>Adds the soft bounds on the end level.</summary>
    /// <param name="block">The last block of the period, just built.</param>
    public void AddLimits(BlockModel block)
    {
        foreach (var bound in Rule.SoftBounds)
        {
            AddSoftBound(block, bound);
        }
    }

    private void AddSoftBound(BlockModel block, SoftLevelBound bound)
    {
        var violationColumn =
            bound.Kind == LimitKind.MinLevel ? GetShortfallColumn(block) : block.AddLevelViolationColumn(bound);

        // A level that is already fixed at or above its soft minimum cannot violate it.
        if (violationColumn is not { } violation)
        {
            return;
        }

        if (bound.Sign == SoftLevelBound.Lower)
        {
            // end ≥ bound − violation
            program.AddAtLeast([(EndColumn, 1), (violation, 1)], bound.Level);
        }
        else
        {
            // end ≤ bound + violation
            program.AddAtLeast([(EndColumn, -1), (violation, 1)], -bound.Level);
        }
    }
}
