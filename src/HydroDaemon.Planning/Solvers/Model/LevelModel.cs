using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Linear;
using NodaTime;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Models one lake over one balance period: its water balance and the limits on its level.</summary>
/// <remarks>
/// <code>
/// start + Σ (net water of each block) − end = 0,   Rule.Min ≤ end ≤ Rule.Max
/// </code>
/// </remarks>
internal sealed class LevelModel
{
    private readonly SparseProgram program;
    private readonly int balanceRow;
    private readonly CycleRows? cycleRows;
    private int? shortfallColumn;

    // By how much the level may rise and fall over the blocks that have been built so far.
    private double maxRise;
    private double maxFall;

    /// <param name="lastBlock">The last block of the period.</param>
    /// <param name="startColumn">The column of the level before the period.</param>
    public LevelModel(Problem problem, SparseProgram program, int lake, in BlockContext lastBlock, int startColumn)
    {
        this.program = program;
        Lake = lake;
        Rule = problem.LevelRuleAt(lake, lastBlock);
        StartColumn = startColumn;
        EndColumn = program.AddColumn(Rule.Min, Rule.Max, profit: Rule.EndValue);
        balanceRow = program.AddEquality([(StartColumn, 1), (EndColumn, -1)], 0);

        var cycleLimit = problem.CycleLimit(lake, lastBlock.Stage);
        if (double.IsFinite(cycleLimit))
        {
            cycleRows = new CycleRows(
                TotalRise: program.AddRow(0, cycleLimit),
                TotalFall: program.AddRow(0, cycleLimit)
            );
        }
    }

    /// <summary>The index of the reservoir.</summary>
    public int Lake { get; }

    public int StartColumn { get; }

    public int EndColumn { get; }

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
            shortfallColumn = block.AddWaterViolationColumn(LimitKind.MinLevel, Lake);
        }

        return shortfallColumn;
    }

    /// <summary>Returns the row to which the next block adds its water.</summary>
    /// <remarks>
    /// That is the balance of the period itself, unless the lake has a <see cref="Problem.CycleLimit"/>. Then each
    /// block gets a row of its own, which splits its net water into a rise and a fall:
    /// <code>
    /// net water = rise − fall,   Σ rise ≤ cycle limit,   Σ fall ≤ cycle limit
    /// </code>
    /// </remarks>
    public int AddBlockBalanceRow()
    {
        if (cycleRows is null)
        {
            return balanceRow;
        }

        var rise = program.AddNonNegativeColumn();
        var fall = program.AddNonNegativeColumn();
        program.AddCoefficient(balanceRow, rise, 1);
        program.AddCoefficient(balanceRow, fall, -1);
        program.AddCoefficient(cycleRows.TotalRise, rise, 1);
        program.AddCoefficient(cycleRows.TotalFall, fall, 1);
        return program.AddEquality([(rise, -1), (fall, 1)], 0);
    }

    /// <summary>Adds the change of level that the block just built allows to what the period allows.</summary>
    public void AccumulateRampLimits(BlockModel block)
    {
        var reservoir = block.Portfolio.Reservoirs[Lake];
        maxRise += MaxChangeIn(block, reservoir.MaxRisePerDay);
        maxFall += MaxChangeIn(block, reservoir.MaxFallPerDay);
    }

    /// <summary>Adds the soft bounds on the end level, and the limits on the change of level.</summary>
    /// <param name="block">The last block of the period, just built.</param>
    public void AddLimits(BlockModel block)
    {
        foreach (var bound in Rule.SoftBounds)
        {
            AddSoftBound(block, bound);
        }

        if (double.IsFinite(maxRise))
        {
            // end − start ≤ maxRise
            var row = program.AddAtLeast([(StartColumn, 1), (EndColumn, -1)], -maxRise);
            block.AllowWaterShortfall(row, LimitKind.Rise, Lake);
        }

        if (double.IsFinite(maxFall))
        {
            // start − end ≤ maxFall
            var row = program.AddAtLeast([(StartColumn, -1), (EndColumn, 1)], -maxFall);
            block.AllowWaterShortfall(row, LimitKind.Fall, Lake);
        }
    }

    private static double MaxChangeIn(BlockModel block, Parameter? maxPerDay) =>
        maxPerDay is null
            ? double.PositiveInfinity
            : block.ValueOf(maxPerDay) * block.Hours / NodaConstants.HoursPerDay;

    private void AddSoftBound(BlockModel block, SoftLevelBound bound)
    {
        var violationColumn =
            bound.Kind == LimitKind.MinLevel
                ? GetShortfallColumn(block)
                : block.AddWaterViolationColumn(bound.Kind, Lake);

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

    /// <summary>Holds the rows that add up the rises and the falls of all blocks of the period.</summary>
    private sealed record CycleRows(int TotalRise, int TotalFall);
}
