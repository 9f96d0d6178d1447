using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Extensive;
using HydroDaemon.Planning.Solvers.Heads;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Studies.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>A scheduled day is a day as the scheduler has run it.</summary>
/// <param name="Stage">The day, with a block for each hour.</param>
/// <param name="HourlyFlows">The flow vector of each hour.</param>
/// <param name="Levels">By reservoir, at the end of the day.</param>
/// <param name="Cash">Sales and reserve pay, less purchases and running costs.</param>
internal sealed record ScheduledDay(Stage Stage, double[][] HourlyFlows, double[] Levels, double Cash)
{
    /// <summary>What has not arrived by the end of the day, with its hours counted from then.</summary>
    public IReadOnlyList<WaterInTransit> WaterInTransit { get; init; } = [];
}

/// <summary>
/// Stands in for a plant's short-term scheduler in a back-test. It solves one program for the hours of a day, and knows
/// that day's real prices, inflow and wind. Where it follows plans, it learns the seasonal limits from them alone.
/// </summary>
/// <remarks>
/// With v the water at the end of the day, in the lakes or on its way to them, and one θ for each set of cuts:
/// <code>
/// maximise    profit of the day − penalties + Σ θ
/// subject to  θ ≤ constant + slopes · v    for each cut of the set
/// </code>
/// </remarks>
internal sealed class DayScheduler(HistoricalData history)
{
    // The lowest penalty is ten times the price that it is told to outweigh. A fifth of the steepest cut's water value
    // therefore makes breaking a limit today cost twice what any water is worth tomorrow.
    private const double WaterValueToPenaltyPriceRatio = 5;

    // A unit beyond a release limit costs this multiple of the day's highest price plus the steepest cut, which is more
    // than it can earn either by being sold or by staying.
    private const double ReleaseLimitCostMultiple = 2;

    // Strategies differ by small shares of their profit, so a day with integer columns is solved almost exactly.
    private const string RelativeMipGap = "1e-6";

    // The heads of a seasonal lake hardly move in a day. Those of a small basin take a few solves to get this close.
    private const double HeadTolerance = 2e-4;
    private const int MaxSolvesForHeads = 4;

    private readonly Portfolio portfolio = history.Case.Portfolio;
    private readonly double[] mwhPerUnit = history.Case.Portfolio.ComputeEnergyEquivalents();
    private readonly PublishedRules publishedRules = new(history.Case.Portfolio);
    private readonly RuleAuditor auditor = new(history.Case.Portfolio);

    /// <summary>Schedules a day for the most profit plus value of the water left.</summary>
    /// <param name="levels">By reservoir, at the start of the day.</param>
    /// <param name="waterInTransit">What was released before the day, and has not yet arrived.</param>
    public ScheduledDay Run(
        Interval day,
        double[] levels,
        SchedulerInstructions instructions,
        IReadOnlyList<WaterInTransit>? waterInTransit = null
    )
    {
        var stage = history.CreateHourlyStage(day, instructions.Awards);
        List<IReadOnlyList<Cut>> cutSets = [.. instructions.CutSets, .. CreateReleaseLimitCuts(stage, instructions)];
        var knownPlant = instructions.ReleaseLimits is { } limits ? publishedRules.CreatePortfolio(limits) : portfolio;
        var problem = CreateProblem(knownPlant, stage, levels, cutSets) with { WaterInTransit = waterInTransit ?? [] };
        var path = SolveAroundOwnHeads(problem, levels, cutSets);

        double[][] hourlyFlows = [.. path.BlockFlowsIn(0).ToArray().Chunk(problem.FlowLayout.Width)];
        auditor.RecordViolations(stage, levels, hourlyFlows);
        var cash = path.Objective + path.YieldCorrection + problem.Penalties!.CostOf(0, path.FlowsIn(0));
        return new ScheduledDay(problem.Stages[0], hourlyFlows, [.. path.LevelsAfter(0)], cash)
        {
            WaterInTransit = FindWaterStillInTransit(problem, hourlyFlows),
        };
    }

    private static List<WaterInTransit> FindWaterStillInTransit(Problem problem, double[][] hourlyFlows)
    {
        var hoursInDay = hourlyFlows.Length;
        var stillInTransit = new List<WaterInTransit>();
        foreach (var water in problem.WaterInTransit.Concat(ListDelayedReleases(problem.FlowLayout, hourlyFlows)))
        {
            var fromHour = Math.Max(0, water.FromHour - hoursInDay);
            var toHour = water.ToHour - hoursInDay;
            if (toHour > 0 && water.Amount != 0)
            {
                // Water arrives evenly, so the share that is left is the share of its hours that lies after midnight.
                var amountLeft = water.Amount * (toHour - fromHour) / (water.ToHour - water.FromHour);
                stillInTransit.Add(new WaterInTransit(water.Reservoir, amountLeft, fromHour, toHour));
            }
        }

        return stillInTransit;
    }

    /// <summary>Lists what each hour sent on routes with a travel time. Hours count from the day's start.</summary>
    private static IEnumerable<WaterInTransit> ListDelayedReleases(FlowLayout layout, double[][] hourlyFlows)
    {
        foreach (var route in layout.Routes.Where(route => route.TravelHours > 0))
        {
            foreach (var (hour, flows) in hourlyFlows.Index())
            {
                var amount = route.UnitsPerFlow * flows[route.Entry];
                var fromHour = hour + route.TravelHours;
                var toHour = hour + 1 + route.TravelHours;
                yield return new WaterInTransit(route.Reservoir, amount, fromHour, toHour);
            }
        }
    }

    private IEnumerable<Cut[]> CreateReleaseLimitCuts(Stage stage, SchedulerInstructions instructions)
    {
        // The limits that hold in every hour are in the day's portfolio instead.
        var limits = instructions.ReleaseLimits?.Where(limit => limit.From is null).ToList() ?? [];
        if (limits.Count == 0)
        {
            return [];
        }

        var maxPrice = Penalties.MaxPricePerMwh(portfolio, new ScenarioGraph([stage]), mwhPerUnit);
        var costPerMwh = ReleaseLimitCostMultiple * (maxPrice + FindMaxWaterValuePerMwh(instructions.CutSets));
        var names = portfolio.Reservoirs.Select(reservoir => reservoir.Name).ToList();
        return limits.Select(limit =>
        {
            var reservoir = names.IndexOf(limit.Reservoir);
            return ReleaseLimitCuts.Create(limit, reservoir, names.Count, costPerMwh * mwhPerUnit[reservoir]);
        });
    }

    private double FindMaxWaterValuePerMwh(IEnumerable<IReadOnlyList<Cut>> cutSets) =>
        cutSets
            .SelectMany(cuts => cuts)
            .SelectMany(cut => cut.Slopes.Zip(mwhPerUnit, (slope, mwh) => Math.Abs(slope) / mwh))
            .Append(0)
            .Max();

    private Problem CreateProblem(
        Portfolio knownPlant,
        Stage stage,
        double[] levels,
        IEnumerable<IReadOnlyList<Cut>> cutSets
    )
    {
        var maxWaterValuePerMwh = FindMaxWaterValuePerMwh(cutSets);
        return Hindsight.CreateProblem(
            knownPlant.WithBoundaryConditions(levels, endValues: null),
            [stage],
            offers: [],
            priceToOutweigh: maxWaterValuePerMwh / WaterValueToPenaltyPriceRatio
        );
    }

    /// <summary>Solves the day with the heads of its start, and then with those of its own hours.</summary>
    private Trajectory SolveAroundOwnHeads(Problem day, double[] levels, IReadOnlyList<IReadOnlyList<Cut>> cutSets)
    {
        var problem = day with { HeadReference = HeadReference.AtInitialLevels(day) };
        var path = SolveDay(problem, levels, cutSets);
        for (var solves = 1; portfolio.HasHead && solves < MaxSolvesForHeads; solves++)
        {
            var own = HeadReference.FromPaths(problem, [path], byNode: false);
            if (HeadMismatch.Measure(problem, own).Head <= HeadTolerance)
            {
                break;
            }

            problem = problem with { HeadReference = own };
            path = SolveDay(problem, levels, cutSets);
        }

        return path;
    }

    /// <summary>Solves the day's program. The objective of the returned path leaves out the water's value.</summary>
    private Trajectory SolveDay(Problem problem, double[] levels, IReadOnlyList<IReadOnlyList<Cut>> cutSets)
    {
        var tree = new UnrolledTree(problem, firstStage: 0, problem.Stages[0].SuccessorSets[0], levels);
        var waterValueColumns = new List<WaterValueColumn>();
        foreach (var cuts in cutSets)
        {
            waterValueColumns.Add(WaterValueColumn.Add(tree, cuts, levels));
        }

        var objective = new TreeObjective(problem, tree).ExpectedProfitCoefficients;
        foreach (var (column, scale) in waterValueColumns)
        {
            objective[column] = scale;
        }

        var solution = SolveProgram(tree.Program, objective, problem.Stages[0].Time!.Value);
        var path = new Trajectory(problem, nodes: [0], probability: 1);
        var options = new SolveOptions(Threads: 1);
        new TreePolicy(problem, tree, solution, options).Simulate([path], options.Parallel);
        return path;
    }

    private TreeSolution SolveProgram(SparseProgram program, double[] objective, Interval day)
    {
        using var highs = new Highs(program, objective);
        highs.SetPresolve(on: program.IntegerColumns.Count > 0);
        highs.SetOption(HighsOptions.MipRelativeGap, RelativeMipGap);
        if (highs.Run(Timeout.InfiniteTimeSpan) != SolverStatus.Optimal)
        {
            throw new InvalidOperationException(
                $"The day {history.Zone.DateOf(day.Start):R} came out infeasible, though its limits are soft."
            );
        }

        var (values, duals) = highs.ReadSolution();
        return new TreeSolution(highs.Objective, Bound: null, values, duals, HitTimeLimit: false);
    }
}
