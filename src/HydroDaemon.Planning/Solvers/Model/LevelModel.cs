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
    public LevelModel(Problem problem, SparseProgram program, int lake, in Cases.Situation atEnd, int start)
    {
        (this.program, Lake, Start, Rule) = (program, lake, start, problem.Rule(lake, atEnd));
        End = program.Column(Rule.Min, Rule.Max, Rule.Worth);
        balance = program.Row(0, 0, (start, 1), (End, -1));
        cycle =
            problem.CycleLimit(lake, atEnd.Stage) is var most && double.IsFinite(most)
                ? (program.Row(0, most), program.Row(0, most))
                : null;
    }

    public int Lake { get; }

    public int Start { get; }

    public int End { get; }

    public LevelRule Rule { get; }

    /// <summary>The level that the lake should not fall below.</summary>
    public double Least =>
        Rule
            .Soft.Where(bound => bound.Kind == LimitKind.MinLevel)
            .Select(bound => bound.Level)
            .FirstOrDefault(Rule.Min);

    /// <summary>The column of how far it does, where that limit is soft.</summary>
    public int? Below(BlockModel block) =>
        below ??= Least > Rule.Min ? block.Breach(LimitKind.MinLevel, Lake, 0, double.PositiveInfinity, 1) : null;

    /// <summary>The row that takes the water of the next block.</summary>
    public int NextRow()
    {
        if (cycle is not var (takenIn, givenOut))
        {
            return balance;
        }

        var (rise, fall) = (
            program.Column(0, double.PositiveInfinity, 0),
            program.Column(0, double.PositiveInfinity, 0)
        );
        program.Add(balance, rise, 1);
        program.Add(balance, fall, -1);
        program.Add(takenIn, rise, 1);
        program.Add(givenOut, fall, 1);
        return program.Row(0, 0, (rise, -1), (fall, 1));
    }

    /// <summary>Counts the change of level that the block just built allows.</summary>
    public void Pass(BlockModel block)
    {
        var lake = block.Problem.Portfolio.Reservoirs[Lake];
        mostRise += lake.MaxRisePerDay is { } rise ? block.Value(rise) * block.Hours / 24 : double.PositiveInfinity;
        mostFall += lake.MaxFallPerDay is { } fall ? block.Value(fall) * block.Hours / 24 : double.PositiveInfinity;
    }

    /// <param name="block">The last of the leg.</param>
    public void Limit(BlockModel block)
    {
        foreach (var bound in Rule.Soft)
        {
            var breach =
                bound.Kind == LimitKind.MinLevel
                    ? Below(block)!.Value
                    : block.Breach(bound.Kind, Lake, 0, double.PositiveInfinity, 1);
            program.Row(-bound.Sign * bound.Level, double.PositiveInfinity, (End, -bound.Sign), (breach, 1));
        }

        foreach (
            var (most, kind, sign) in new[] { (mostRise, LimitKind.Rise, 1), (mostFall, LimitKind.Fall, -1) }.Where(
                limit => double.IsFinite(limit.Item1)
            )
        )
        {
            block.Soften(program.Row(-most, double.PositiveInfinity, (Start, sign), (End, -sign)), kind, Lake);
        }
    }
}
