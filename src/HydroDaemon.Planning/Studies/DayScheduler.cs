using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Extensive;
using HydroDaemon.Planning.Solvers.Linear;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>A day as it was run.</summary>
/// <param name="Hours">The ledger of each hour.</param>
/// <param name="Levels">At its end.</param>
/// <param name="Cash">Sales and reserve pay, less purchases and running costs.</param>
internal sealed record ScheduledDay(Stage Stage, double[][] Hours, double[] Levels, double Cash)
{
    public IReadOnlyList<Parcel> Underway { get; init; } = [];
}

/// <summary>The reference short-term scheduler: one linear program for the hours of a day, on its prices, inflow and wind.</summary>
internal sealed class DayScheduler(Past past)
{
    private readonly Portfolio portfolio = past.Case.Portfolio;
    private readonly double[] mwhPerUnit = past.Case.Portfolio.MwhPerUnit();

    /// <summary>Maximises the day's profit plus the value of the water left, which includes what is underway.</summary>
    public ScheduledDay Run(Interval day, double[] levels, Orders orders, IReadOnlyList<Parcel>? underway = null)
    {
        // Breaking a limit today costs more than any water is worth tomorrow.
        var steepest = orders
            .Worth.SelectMany(cuts => cuts)
            .SelectMany(cut => cut.Slopes.Zip(mwhPerUnit, (slope, mwh) => Math.Abs(slope) / mwh));
        var hourly = Hindsight.ProblemOf(
            portfolio.Between(levels, null),
            [past.StageOf(day, orders.Awards)],
            [],
            steepest.Append(0).Max() / 5
        );
        var problem = hourly with { Underway = underway ?? [] };
        var tree = new UnrolledTree(problem, 0, problem.Stages[0].Fans[0], levels);
        var worths = orders.Worth.Select(cuts => AddWorth(tree, cuts, levels)).ToList();
        var objective = new TreeObjective(problem, tree).Mean;
        worths.ForEach(worth => objective[worth.Column] = worth.Unit);
        using var highs = new Highs(tree.Program, objective);
        highs.Presolve(on: tree.Program.Integers.Count > 0);
        highs.Set("mip_rel_gap", "1e-6");
        var (values, duals) =
            highs.Run(Timeout.InfiniteTimeSpan) == SolverStatus.Optimal
                ? highs.Read()
                : throw new InvalidOperationException(
                    $"The day {past.Zone.DayOf(day.Start):R} came out infeasible, though its limits are soft."
                );
        var path = new Trajectory(problem, [0], 1);
        var options = new SolveOptions(Threads: 1);
        new TreePolicy(problem, tree, new TreeResult(highs.Objective, null, values, duals, false), options).Follow(
            [path],
            options.Parallel
        );
        double[][] hours = [.. path.BlockAmounts(0).ToArray().Chunk(problem.Ledger.Width)];
        return new ScheduledDay(
            problem.Stages[0],
            hours,
            [.. path.Levels(0)],
            path.Gain + problem.Penalties!.Of(0, path.Amounts(0))
        )
        {
            Underway = [.. Tomorrow(problem, hours)],
        };
    }

    // What has not arrived by the end of the day, counted from then.
    private static IEnumerable<Parcel> Tomorrow(Problem problem, double[][] hours) =>
        from parcel in problem.Underway.Concat(
            problem
                .Ledger.Effects.Where(effect => effect.TravelHours > 0)
                .SelectMany(effect =>
                    hours.Select(
                        (flows, h) =>
                            new Parcel(
                                effect.Reservoir,
                                effect.Units * flows[effect.Entry],
                                h + effect.TravelHours,
                                h + 1 + effect.TravelHours
                            )
                    )
                )
        )
        let start = Math.Max(0, parcel.FromHour - hours.Length)
        let end = parcel.ToHour - hours.Length
        where end > 0 && parcel.Amount != 0
        select new Parcel(
            parcel.Reservoir,
            parcel.Amount * (end - start) / (parcel.ToHour - parcel.FromHour),
            start,
            end
        );

    // Counted from the worth of the levels that the day starts with, and in a unit of its own, so that the rows hold numbers of one size.
    private static (int Column, double Unit) AddWorth(UnrolledTree tree, IReadOnlyList<Cut> cuts, double[] levels)
    {
        var now = cuts.MinBy(cut => cut.At(levels))!;
        var unit = Math.Max(1, Math.Sqrt(now.Slopes.Max(Math.Abs) * cuts.Max(cut => cut.Slopes.Max(Math.Abs))));
        var (column, ends) = (
            tree.Program.Column(double.NegativeInfinity, double.PositiveInfinity, 0),
            tree.Nodes[^1].State
        );
        foreach (var cut in cuts)
        {
            var terms = ends.Select(end => (Column: end.Value, Value: -cut.Slopes[end.Key.Owner] / unit))
                .Where(term => term.Value != 0);
            tree.Program.Row(
                double.NegativeInfinity,
                (cut.Constant - now.At(levels)) / unit,
                terms.Append((column, 1))
            );
        }

        return (column, unit);
    }
}
