using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Extensive;
using HydroDaemon.Planning.Solvers.Linear;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>A day as it was run.</summary>
/// <param name="HourlyFlows">The ledger of each hour.</param>
/// <param name="Levels">At its end.</param>
/// <param name="Cash">Sales and reserve pay, less purchases and running costs.</param>
internal sealed record ScheduledDay(Stage Stage, double[][] HourlyFlows, double[] Levels, double Cash)
{
    public IReadOnlyList<WaterInTransit> WaterInTransit { get; init; } = [];
}

/// <summary>The reference short-term scheduler: one linear program for the hours of a day, on its prices, inflow and wind.</summary>
internal sealed class DayScheduler(HistoricalData past)
{
    private readonly Portfolio portfolio = past.Case.Portfolio;
    private readonly double[] mwhPerUnit = past.Case.Portfolio.ComputeEnergyEquivalents();

    /// <summary>Maximises the day's profit plus the value of the water left, which includes what is underway.</summary>
    public ScheduledDay Run(
        Interval day,
        double[] levels,
        SchedulerInstructions orders,
        IReadOnlyList<WaterInTransit>? underway = null
    )
    {
        // Breaking a limit today costs more than any water is worth tomorrow.
        var steepest = orders
            .CutSets.SelectMany(cuts => cuts)
            .SelectMany(cut => cut.Slopes.Zip(mwhPerUnit, (slope, mwh) => Math.Abs(slope) / mwh));
        var hourly = Hindsight.CreateProblem(
            portfolio.WithBoundaryConditions(levels, null),
            [past.CreateHourlyStage(day, orders.Awards)],
            [],
            steepest.Append(0).Max() / 5
        );
        var problem = hourly with { WaterInTransit = underway ?? [] };
        var tree = new UnrolledTree(problem, 0, problem.Stages[0].SuccessorSets[0], levels);
        var worths = orders.CutSets.Select(cuts => AddWorth(tree, cuts, levels)).ToList();
        var objective = new TreeObjective(problem, tree).ExpectedProfitCoefficients;
        worths.ForEach(worth => objective[worth.Column] = worth.Unit);
        using var highs = new Highs(tree.Program, objective);
        highs.SetPresolve(on: tree.Program.IntegerColumns.Count > 0);
        highs.SetOption("mip_rel_gap", "1e-6");
        var (values, duals) =
            highs.Run(Timeout.InfiniteTimeSpan) == SolverStatus.Optimal
                ? highs.ReadSolution()
                : throw new InvalidOperationException(
                    $"The day {past.Zone.DateOf(day.Start):R} came out infeasible, though its limits are soft."
                );
        var path = new Trajectory(problem, [0], 1);
        var options = new SolveOptions(Threads: 1);
        new TreePolicy(problem, tree, new TreeSolution(highs.Objective, null, values, duals, false), options).Simulate(
            [path],
            options.Parallel
        );
        double[][] hours = [.. path.BlockFlowsIn(0).ToArray().Chunk(problem.FlowLayout.Width)];
        return new ScheduledDay(
            problem.Stages[0],
            hours,
            [.. path.LevelsAfter(0)],
            path.Objective + problem.Penalties!.CostOf(0, path.FlowsIn(0))
        )
        {
            WaterInTransit = [.. Tomorrow(problem, hours)],
        };
    }

    // What has not arrived by the end of the day, counted from then.
    private static IEnumerable<WaterInTransit> Tomorrow(Problem problem, double[][] hours) =>
        from parcel in problem.WaterInTransit.Concat(
            problem
                .FlowLayout.Routes.Where(effect => effect.TravelHours > 0)
                .SelectMany(effect =>
                    hours.Select(
                        (flows, h) =>
                            new WaterInTransit(
                                effect.Reservoir,
                                effect.UnitsPerFlow * flows[effect.Entry],
                                h + effect.TravelHours,
                                h + 1 + effect.TravelHours
                            )
                    )
                )
        )
        let start = Math.Max(0, parcel.FromHour - hours.Length)
        let end = parcel.ToHour - hours.Length
        where end > 0 && parcel.Amount != 0
        select new WaterInTransit(
            parcel.Reservoir,
            parcel.Amount * (end - start) / (parcel.ToHour - parcel.FromHour),
            start,
            end
        );

    // Counted from the worth of the levels that the day starts with, and in a unit of its own, so that the rows hold numbers of one size.
    private static (int Column, double Unit) AddWorth(UnrolledTree tree, IReadOnlyList<Cut> cuts, double[] levels)
    {
        var now = cuts.MinBy(cut => cut.ValueAt(levels))!;
        var unit = Math.Max(1, Math.Sqrt(now.Slopes.Max(Math.Abs) * cuts.Max(cut => cut.Slopes.Max(Math.Abs))));
        var (column, ends) = (
            tree.Program.AddColumn(double.NegativeInfinity, double.PositiveInfinity, 0),
            tree.Nodes[^1].StateColumns
        );
        foreach (var cut in cuts)
        {
            var terms = ends.Select(end => (Column: end.Value, Value: -cut.Slopes[end.Key.Owner] / unit))
                .Where(term => term.Value != 0);
            tree.Program.AddRow(
                double.NegativeInfinity,
                (cut.Constant - now.ValueAt(levels)) / unit,
                terms.Append((column, 1))
            );
        }

        return (column, unit);
    }
}
