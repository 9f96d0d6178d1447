namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>Solves each node against the cuts. Where every history has already been followed, those decisions stand.</summary>
internal sealed class BendersPolicy(
    FutureValueFunctions futures,
    NodeSolver solver,
    Passes passes,
    PolicyEvaluation evaluation,
    Dictionary<int, double>? given = null
) : IPolicy
{
    private const int SurveySolves = 6000;
    private const int PathsWithCuts = 30;
    private const int MostAttempts = 1000;

    private readonly Problem problem = futures.Problem;
    private readonly IReadOnlyList<int> lakes = futures.Problem.Portfolio.Lakes;

    // By stage, the mean state after it.
    private readonly double[][] means =
    [
        .. evaluation
            .Ends.SelectMany(end => end.PathToRoot())
            .GroupBy(step => step.Stage, step => step.Solution!.OutgoingState)
            .OrderBy(stage => stage.Key)
            .Select(Scenarios.Clustering.Centroid),
    ];

    public bool IsExpensiveToSimulate => true;

    /// <summary>Cuts are close only where the policy goes. This adds some at all levels of the first stages, as far as a fixed effort reaches.</summary>
    public void AddCutsAcrossLevels()
    {
        var (trials, solves) = (passes.TrialsOf(evaluation.Ends.Take(PathsWithCuts)), 0);
        var reach = Enumerable
            .Range(1, problem.Stages.Count - 1)
            .TakeWhile(t =>
            {
                double[] mean =
                [
                    .. problem.Portfolio.Reservoirs.Select(
                        (_, r) => lakes.Contains(r) ? means[t - 1][lakes.ToList().IndexOf(r)] : 0
                    ),
                ];
                var points = StageWaterValues.EvaluationPoints(
                    mean,
                    [.. problem.Portfolio.Reservoirs.Select(reservoir => problem.WaterValueLevels(reservoir, t - 1))]
                );
                trials[t].AddRange(points.Select(point => passes.Everyone(t, StateAt(t - 1, point))));
                return (solves += trials[t].Sum(trial => trial.Nodes.Length) * (futures.LastMergedStage(t) + 1 - t))
                    <= SurveySolves;
            })
            .Count();
        passes.Backward(trials[..(reach + 1)], everyStage: true);
    }

    public void Simulate(IReadOnlyList<Trajectory> paths, ParallelOptions parallel)
    {
        var root = evaluation.IsExact && given is null ? evaluation.Root : Walk(paths);
        Parallel.ForEach(paths, parallel, path =>
        {
            for (var (t, step) = (0, root); t <= problem.Stages.Count; t++)
            {
                foreach (var (i, key) in futures.Layout.KeysBefore(t).Index())
                {
                    path.RecordState(t, key, step.Solution!.OutgoingState[i]);
                }

                if (t < problem.Stages.Count)
                {
                    step = step.Children.Find(child => child.Node == path.Nodes[t])!;
                    path.RecordStage(t, step.Solution!.Operation!);
                }
            }
        });
    }

    public StageWaterValues WaterValuesAfter(
        int stage,
        IReadOnlyList<Trajectory> paths,
        double[] meanLevels,
        double[][] levels
    )
    {
        var reached = paths
            .Take(problem.IsLive && stage <= problem.StagesWithTargetTimes + 2 ? PathsWithCuts : 0)
            .Select(path => path.LevelsAfter(stage).ToArray());
        var found = StageWaterValues
            .EvaluationPoints(meanLevels, levels)
            .Concat(reached)
            .Select(point =>
                stage == problem.Stages.Count - 1
                    ? (Cut: problem.TerminalCutAt(point), Money: 1.0)
                    : Tangent(stage, point)
            )
            .ToList();

        // Cuts are compared with each other, so they all count money alike.
        return StageWaterValues.FromSlopes(
            found.ConvertAll(one => InMoney(one.Cut, one.Money).Slopes),
            levels,
            [.. found.Select(one => InMoney(one.Cut, found[0].Money)).DistinctBy(cut => cut.Constant)]
        );

        static Cut InMoney(Cut cut, double money) =>
            new(cut.Constant / money, Array.ConvertAll(cut.Slopes, slope => slope / money));
    }

    public double[] InitialWaterValues()
    {
        var plane = futures.TangentAt(0, problem.Stages[0].SuccessorsOf(0), evaluation.Root.Solution!.OutgoingState);
        var (slopes, scale) = (
            new double[problem.Portfolio.Reservoirs.Count],
            futures.MoneyUnit / problem.Stages[0].Discount / MoneyOf(plane)
        );
        foreach (var (i, lake) in lakes.Index())
        {
            slopes[lake] = scale * plane.Slopes[i];
        }

        return slopes;
    }

    /// <summary>All are valued by the same cuts, once each has added its own.</summary>
    public ConditionalPlan?[] WithFirstOffers(IReadOnlyList<Dictionary<int, double>> firstOffers)
    {
        try
        {
            return
            [
                .. firstOffers
                    .Select(first => (First: first, Start: passes.Sharpened(first)))
                    .ToList()
                    .Select(one =>
                        one.Start is not null && solver.SolveFirstStage(one.First) is var (_, bound)
                            ? new ConditionalPlan(
                                futures.MoneyUnit * bound,
                                new BendersPolicy(futures, solver, passes, evaluation, one.First)
                            )
                            : null
                    ),
            ];
        }
        finally
        {
            solver.ReleaseSolvers();
        }
    }

    public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths) =>
        Array.Exists(solver.Root.Offers, one => one.Offer == offer)
            ? futures.Layout.OfferRanges[offer].BreakEvenPrice(this, offer, paths[0].Offers[offer])
            : null;

    // A path that training never saw may be infeasible. It then leaves a cut, and all start again.
    private ForwardStep Walk(IReadOnlyList<Trajectory> paths)
    {
        try
        {
            for (var attempt = 0; attempt < MostAttempts && passes.Sharpened(given) is var (root, _); attempt++)
            {
                var failed = passes
                    .Along(
                        root.Repeat(paths.Count),
                        (t, _) => [.. paths.Select(path => path.Nodes[t])],
                        whole: true,
                        withRuns: true
                    )
                    .FindAll(end => end.Solution is null);
                if (failed.Count == 0)
                {
                    return root;
                }

                passes.Backward(passes.TrialsOf(failed.Take(PathsWithCuts)));
            }

            throw new InfeasibleException(
                "no plan meets all limits in every scenario, though few fail. Check the driest and the wettest path."
            );
        }
        finally
        {
            solver.ReleaseSolvers();
        }
    }

    // With the rest of the state at its mean. A little above each level, so that at a kink it is one more unit that is valued.
    private double[] StateAt(int stage, double[] levels)
    {
        double[] state = [.. means[stage]];
        foreach (var (i, lake) in lakes.Index())
        {
            var top = problem.Graph.MaxValueOf(
                problem.Portfolio.Reservoirs[lake].Max,
                stage,
                problem.Stages[stage].Blocks.Count - 1
            );
            state[i] = Math.Min(levels[lake] + (1e-5 * top), (1 - 1e-5) * top);
        }

        // A pure CVaR gives water no value in a usual year, so it is valued in the worst.
        if (futures.TotalRisk?.Weight > 0.999)
        {
            state[^1] = -NodeProgram.ProfitBound / 10;
        }

        return state;
    }

    // Over the nodes of the stage, and not discounted.
    private (Cut Cut, double Money) Tangent(int stage, double[] levels)
    {
        var (state, next) = (StateAt(stage, levels), problem.Stages[stage + 1]);
        var fans = problem
            .Stages[stage]
            .Nodes.Select(
                (_, node) => (Fan: next.SuccessorSetIndexOf(node), Chance: problem.Graph.NodeProbability(stage, node))
            )
            .Where(one => one.Chance > 0)
            .GroupBy(one => one.Fan, one => one.Chance);
        var nodes = next
            .Nodes.Select((_, n) => new Cases.Branch(n, problem.Graph.NodeProbability(stage + 1, n)))
            .Where(n => n.Probability > 0);
        var plane = futures.NestedRisk is null
            ? futures.TangentAt(stage + 1, [.. nodes], state)
            : FutureValueFunctions.WeightedSum(
                [.. fans.Select(fan => futures.TangentAt(stage + 1, next.SuccessorSets[fan.Key], state))],
                [.. fans.Select(fan => fan.Sum())]
            );
        var (scale, slopes, at) = (
            futures.MoneyUnit / problem.Stages[stage].Discount,
            new double[levels.Length],
            new double[levels.Length]
        );
        foreach (var (i, lake) in lakes.Index())
        {
            (slopes[lake], at[lake]) = (scale * plane.Slopes[i], state[i]);
        }

        return (Cut.ThroughPoint(at, scale * plane.ValueAt(state), slopes), MoneyOf(plane));
    }

    // Under total risk a unit of profit counts for more in a bad year than in a good one.
    private double MoneyOf(Cut plane) =>
        futures.TotalRisk is { } risk ? 1 - risk.Weight + Math.Max(0, plane.Slopes[^1]) : 1;
}
