using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>One lake over one leg: its balance, its level at the end, and the limits on that.</summary>
internal sealed class LevelModel
{
    private readonly SparseProgram program;
    private readonly int balance;
    private readonly (int In, int Out)? cycle;

    /// <param name="start">The column of the level before.</param>
    public LevelModel(Problem problem, SparseProgram program, int lake, in Cases.Situation atEnd, int start)
    {
        (this.program, Lake, Start, Rule) = (program, lake, start, problem.Rule(lake, atEnd));
        End = program.Column(Rule.Min, Rule.Max, Rule.Worth);
        balance = program.Row(0, 0, (start, 1), (End, -1));
        cycle = problem.CycleLimit(lake, atEnd.Stage) is var most && double.IsFinite(most) ? (program.Row(0, most), program.Row(0, most)) : null;
    }

    public int Lake { get; }

    public int Start { get; }

    public int End { get; }

    public LevelRule Rule { get; }

    /// <summary>The row that takes the water of the next block.</summary>
    public int NextRow()
    {
        if (cycle is not var (takenIn, givenOut))
        {
            return balance;
        }

        var (rise, fall) = (program.Column(0, double.PositiveInfinity, 0), program.Column(0, double.PositiveInfinity, 0));
        program.Add(balance, rise, 1);
        program.Add(balance, fall, -1);
        program.Add(takenIn, rise, 1);
        program.Add(givenOut, fall, 1);
        return program.Row(0, 0, (rise, -1), (fall, 1));
    }

    /// <param name="block">The last of the leg.</param>
    public void Limit(BlockModel block, double legHours)
    {
        foreach (var bound in Rule.Soft)
        {
            block.Soften(program.Row(-bound.Sign * bound.Level, double.PositiveInfinity, (End, -bound.Sign)), bound.Kind, Lake);
        }

        var lake = block.Problem.Portfolio.Reservoirs[Lake];
        Change(lake.MaxRisePerDay, LimitKind.Rise, 1);
        Change(lake.MaxFallPerDay, LimitKind.Fall, -1);

        void Change(Cases.Value? perDay, LimitKind kind, int sign)
        {
            if (perDay is not null)
            {
                block.Soften(program.Row(-block.Value(perDay) * legHours / 24, double.PositiveInfinity, (Start, sign), (End, -sign)), kind, Lake);
            }
        }
    }
}
