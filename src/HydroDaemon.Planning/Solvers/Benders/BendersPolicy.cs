using HydroDaemon.Planning.Solvers.Benders.Nodes;
using HydroDaemon.Planning.Solvers.Benders.Tables;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>The policy of the trained cuts: in each node it solves that node's program against them.</summary>
/// <param name="evaluation">The forward pass by which training judged this policy.</param>
/// <param name="fixedOffers">MW by offer decision, for first offers that are given and not chosen.</param>
internal sealed class BendersPolicy(
    FutureValueFunctions futureValues,
    NodeSolver nodeSolver,
    PolicyEvaluation evaluation,
    IReadOnlyDictionary<int, double>? fixedOffers = null
) : IPolicy
{
    // The node solves that may be spent on cuts away from the planned levels.
    private const int SolvesForOtherLevels = 6000;

    // The most paths whose states are taken as trial points, or as points for published cuts.
    private const int MaxPathsForCuts = 30;

    // How often a simulation starts again after finding an infeasible path.
    private const int MaxSimulationAttempts = 1000;

    private readonly Problem problem = futureValues.Problem;
    private readonly BendersWaterValues waterValues = new(futureValues, evaluation);
    private readonly BackwardPass backwardPass = new(futureValues, nodeSolver);
    private readonly FirstOfferRefinement refinement = new(futureValues, nodeSolver);

    public bool IsExpensiveToSimulate => true;

    /// <summary>
    /// Adds cuts at all levels for which water values are published, in as many of the first stages as a fixed effort
    /// allows. Training leaves the cuts close only where the policy goes.
    /// </summary>
    public void AddCutsAcrossLevels()
    {
        var trialPoints = TrialPoints.AlongPaths(problem.Stages, evaluation.PathEnds.Take(MaxPathsForCuts));
        var solves = 0;
        var endStage = 1;
        for (; endStage < problem.Stages.Count; endStage++)
        {
            var stage = problem.Stages[endStage];
            var states = waterValues.PublishedStatesAfter(endStage - 1);
            trialPoints[endStage].AddRange(states.Select(state => TrialPoints.ForAllNodes(stage, state)));

            // A scheduler acts on the midnights of the near term, so those get their cuts whatever that takes.
            if (problem.Stages[endStage - 1].EndsNearTermDay && problem.Stages.Count > problem.CalendarStages.Count)
            {
                continue;
            }

            var stagesPerSolve = futureValues.LastMergedStage(endStage) + 1 - endStage;
            solves += trialPoints[endStage].Sum(point => point.Nodes.Length) * stagesPerSolve;
            if (solves > SolvesForOtherLevels)
            {
                break;
            }
        }

        backwardPass.Run(trialPoints[..endStage], includeMergedStages: true);
    }

    public void Simulate(IReadOnlyList<Trajectory> paths, ParallelOptions parallel)
    {
        // If training has already followed every scenario with these offers, its decisions stand.
        var root = evaluation.IsExact && fixedOffers is null ? evaluation.Root : DecideAlong(paths);
        Parallel.ForEach(paths, parallel, path => CopyDecisions(root, path));
    }

    public bool TrainTables(Func<int, double[]> meanLevelsAfter)
    {
        var spans = TableSpans.Choose(futureValues);
        if (spans is null)
        {
            return false;
        }
        try
        {
            if (SectionTraining.Suits(futureValues))
            {
                var stages = Enumerable.Range(0, problem.Stages.Count);
                var meanStates = stages.Select(stage => waterValues.StateWithLevels(stage, meanLevelsAfter(stage)));
                waterValues.Sections = new SectionTraining(futureValues, nodeSolver, spans, [.. meanStates]).Run();
            }
            else
            {
                new CellSweeps(futureValues, nodeSolver, waterValues, evaluation.PathEnds, meanLevelsAfter).Run(spans);
            }

            return true;
        }
        finally
        {
            nodeSolver.ReleaseSolvers();
        }
    }

    public StageWaterValues WaterValuesAfter(
        int stage,
        IReadOnlyList<Trajectory> paths,
        double[] meanLevels,
        double[][] levels
    )
    {
        // A scheduler is given cuts for the first stages only. Those are also made at levels that the paths reach.
        var reachedLevels = paths
            .Take(problem.PublishesCutsAfter(stage) ? MaxPathsForCuts : 0)
            .Select(path => path.LevelsAfter(stage).ToArray());
        return waterValues.ComputeAfter(stage, meanLevels, levels, reachedLevels);
    }

    public double[] WaterValuesOn(Trajectory path, int stage, double[] levels) =>
        waterValues.ComputeAfterNode(stage, path.Nodes[stage], levels);

    /// <summary>Values each set of first offers by the upper bound that it gives.</summary>
    public ConditionalPlan?[] WithFirstOffers(IReadOnlyList<Dictionary<int, double>> firstOffers)
    {
        try
        {
            // All sets add their cuts before any is valued, so that they are compared on the same cuts.
            var isFeasible = new bool[firstOffers.Count];
            foreach (var (index, offers) in firstOffers.Index())
            {
                isFeasible[index] = refinement.Run(offers) is not null;
            }

            var plans = new ConditionalPlan?[firstOffers.Count];
            foreach (var (index, offers) in firstOffers.Index())
            {
                if (isFeasible[index] && nodeSolver.SolveFirstStage(offers) is { } firstStage)
                {
                    var policy = new BendersPolicy(futureValues, nodeSolver, evaluation, offers);
                    plans[index] = new ConditionalPlan(futureValues.MoneyUnit * firstStage.Bound, policy);
                }
            }

            return plans;
        }
        finally
        {
            nodeSolver.ReleaseSolvers();
        }
    }

    public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths)
    {
        var isFirstOffer = Array.Exists(nodeSolver.Root.Offers, first => first.Offer == offer);
        if (!isFirstOffer)
        {
            return null;
        }

        return futureValues.Layout.OfferRanges[offer].BreakEvenPrice(this, offer, paths[0].Offers[offer]);
    }

    /// <summary>Runs the policy along some scenarios, and returns the root of the tree of its decisions.</summary>
    /// <remarks>
    /// A scenario that training never saw may be infeasible. It then leaves a cut, and all start again.
    /// </remarks>
    private ForwardStep DecideAlong(IReadOnlyList<Trajectory> paths)
    {
        try
        {
            var forwardPass = new ForwardPass(futureValues, nodeSolver);
            for (var attempt = 0; attempt < MaxSimulationAttempts; attempt++)
            {
                var firstStage = refinement.Run(fixedOffers);
                if (firstStage is null)
                {
                    break;
                }

                var infeasible = forwardPass.Operate(firstStage.Root, paths).FindAll(end => !end.IsFeasible);
                if (infeasible.Count == 0)
                {
                    return firstStage.Root;
                }

                backwardPass.Run(TrialPoints.AlongPaths(problem.Stages, infeasible.Take(MaxPathsForCuts)));
            }

            throw new InfeasibleException(
                "no plan meets all limits in every scenario, though few fail. Check the driest and the wettest path."
            );
        }
        finally
        {
            nodeSolver.ReleaseSolvers();
        }
    }

    /// <summary>Writes the states and the operation along one scenario into its trajectory.</summary>
    private void CopyDecisions(ForwardStep root, Trajectory path)
    {
        var step = root;
        CopyOutgoingState(step, path);
        for (var stage = 0; stage < problem.Stages.Count; stage++)
        {
            step = step.FindChild(path.Nodes[stage])!;
            path.RecordStage(stage, step.Solution!.Operation!);
            CopyOutgoingState(step, path);
        }
    }

    private void CopyOutgoingState(ForwardStep step, Trajectory path)
    {
        var nextStage = step.Stage + 1;
        foreach (var (index, key) in futureValues.Layout.KeysBefore(nextStage).Index())
        {
            path.RecordState(nextStage, key, step.OutgoingState[index]);
        }
    }
}
