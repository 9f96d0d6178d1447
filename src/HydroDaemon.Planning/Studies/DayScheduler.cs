using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Extensive;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>A day as it was run.</summary>
/// <param name="Hours">The ledger of each hour.</param>
/// <param name="Levels">At its end.</param>
/// <param name="Cash">Sales and reserve pay, less purchases and running costs.</param>
internal sealed record ScheduledDay(Stage Stage, double[][] Hours, double[] Levels, double Cash);

/// <summary>The reference short-term scheduler: one linear program for the hours of a day, on its prices, inflow and wind.</summary>
internal sealed class DayScheduler(Past past)
{
    private readonly Portfolio portfolio = past.Case.Portfolio;
    private readonly double[] mwhPerUnit = past.Case.Portfolio.MwhPerUnit();

    /// <summary>Maximises the day's profit plus the value of the water left.</summary>
    public ScheduledDay Run(Interval day, double[] levels, Orders orders)
    {
        // Breaking a limit today costs more than any water is worth tomorrow.
        var steepest = orders.Worth.SelectMany(cuts => cuts).SelectMany(cut => cut.Slopes.Zip(mwhPerUnit, (slope, mwh) => Math.Abs(slope) / mwh));
        var problem = Hindsight.ProblemOf(portfolio.Between(levels, null), [past.StageOf(day, orders.Awards)], [], steepest.Append(0).Max() / 5);
        var tree = new UnrolledTree(problem, 0, problem.Stages[0].Fans[0], levels);
        var worths = orders.Worth.Select(cuts => AddWorth(tree, cuts, levels)).ToList();
        var objective = new TreeObjective(problem, tree).Mean;
        worths.ForEach(worth => objective[worth.Column] = worth.Unit);
        using var highs = new Highs(tree.Program, objective);
        highs.Presolve(on: false);
        var (values, duals) = highs.Run(Timeout.InfiniteTimeSpan) == SolverStatus.Optimal
            ? highs.Read()
            : throw new InvalidOperationException($"The day {past.Zone.DayOf(day.Start):R} came out infeasible, though its limits are soft.");
        var path = new Trajectory(problem, [0], 1);
        new TreePolicy(problem, tree, new TreeResult(highs.Objective, null, values, duals, false), new SolveOptions()).Follow(path);
        return new ScheduledDay(
            problem.Stages[0],
            [.. path.BlockAmounts(0).ToArray().Chunk(problem.Ledger.Width)],
            [.. path.Levels(0)],
            path.Gain + problem.Penalties!.Of(0, path.Amounts(0)));
    }

    // Counted from the worth of the levels that the day starts with, and in a unit of its own, so that the rows hold numbers of one size.
    private static (int Column, double Unit) AddWorth(UnrolledTree tree, IReadOnlyList<Cut> cuts, double[] levels)
    {
        var now = cuts.MinBy(cut => cut.At(levels))!;
        var unit = Math.Max(1, Math.Sqrt(now.Slopes.Max(Math.Abs) * cuts.Max(cut => cut.Slopes.Max(Math.Abs))));
        var (column, ends) = (tree.Program.Column(double.NegativeInfinity, double.PositiveInfinity, 0), tree.Nodes[^1].Levels);
        foreach (var cut in cuts)
        {
            var terms = ends.Zip(cut.Slopes, (end, slope) => (Column: end, Value: -slope / unit)).Where(term => term.Column >= 0 && term.Value != 0);
            tree.Program.Row(double.NegativeInfinity, (cut.Constant - now.At(levels)) / unit, terms.Append((column, 1)));
        }

        return (column, unit);
    }
}
