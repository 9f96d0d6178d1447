using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>One lake over one leg: its balance, its level at the end, and the limits on that.</summary>
internal sealed class LevelModel
{
    private readonly SparseProgram program;
    private readonly int balance;
    private readonly (int In, int Out)? cycle;
    private int? below;
    private double mostRise,
        mostFall;

    /// <param name="start">The column of the level before.</param>
    public LevelModel(Problem problem, SparseProgram program, int lake, in Cases.BlockContext atEnd, int start)
    {
        (this.program, Lake, StartColumn, Rule) = (program, lake, start, problem.LevelRuleAt(lake, atEnd));
        EndColumn = program.AddColumn(Rule.Min, Rule.Max, Rule.EndValue);
        balance = program.AddRow(0, 0, (start, 1), (EndColumn, -1));
        cycle =
            problem.CycleLimit(lake, atEnd.Stage) is var most && double.IsFinite(most)
                ? (program.AddRow(0, most), program.AddRow(0, most))
                : null;
    }

    public int Lake { get; }

    public int StartColumn { get; }

    public int EndColumn { get; }

    public LevelRule Rule { get; }

    /// <summary>The level that the lake should not fall below.</summary>
    public double MinLevel =>
        Rule
            .SoftBounds.Where(bound => bound.Kind == LimitKind.MinLevel)
            .Select(bound => bound.Level)
            .FirstOrDefault(Rule.Min);

    /// <summary>The column of how far it does, where that limit is soft.</summary>
    public int? GetShortfallColumn(BlockModel block) =>
        below ??=
            MinLevel > Rule.Min
                ? block.AddViolationColumn(LimitKind.MinLevel, Lake, 0, double.PositiveInfinity, 1)
                : null;

    /// <summary>The row that takes the water of the next block.</summary>
    public int AddBlockBalanceRow()
    {
        if (cycle is not var (takenIn, givenOut))
        {
            return balance;
        }

        var (rise, fall) = (
            program.AddColumn(0, double.PositiveInfinity, 0),
            program.AddColumn(0, double.PositiveInfinity, 0)
        );
        program.AddCoefficient(balance, rise, 1);
        program.AddCoefficient(balance, fall, -1);
        program.AddCoefficient(takenIn, rise, 1);
        program.AddCoefficient(givenOut, fall, 1);
        return program.AddRow(0, 0, (rise, -1), (fall, 1));
    }

    /// <summary>Counts the change of level that the block just built allows.</summary>
    public void AccumulateRampLimits(BlockModel block)
    {
        var lake = block.Problem.Portfolio.Reservoirs[Lake];
        mostRise += lake.MaxRisePerDay is { } rise ? block.ValueOf(rise) * block.Hours / 24 : double.PositiveInfinity;
        mostFall += lake.MaxFallPerDay is { } fall ? block.ValueOf(fall) * block.Hours / 24 : double.PositiveInfinity;
    }

    /// <param name="block">The last of the leg.</param>
    public void AddLimits(BlockModel block)
    {
        foreach (var bound in Rule.SoftBounds)
        {
            var breach =
                bound.Kind == LimitKind.MinLevel
                    ? GetShortfallColumn(block)!.Value
                    : block.AddViolationColumn(bound.Kind, Lake, 0, double.PositiveInfinity, 1);
            program.AddRow(-bound.Sign * bound.Level, double.PositiveInfinity, (EndColumn, -bound.Sign), (breach, 1));
        }

        foreach (
            var (most, kind, sign) in new[] { (mostRise, LimitKind.Rise, 1), (mostFall, LimitKind.Fall, -1) }.Where(
                limit => double.IsFinite(limit.Item1)
            )
        )
        {
            block.AllowViolation(
                program.AddRow(-most, double.PositiveInfinity, (StartColumn, sign), (EndColumn, -sign)),
                kind,
                Lake
            );
        }
    }
}
