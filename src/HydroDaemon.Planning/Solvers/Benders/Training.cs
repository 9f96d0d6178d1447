using System.Diagnostics;
using HydroDaemon.Planning.Solvers.Benders.Nodes;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>The main loop of SDDP: forward and backward passes alternate until the stopping rule is met.</summary>
/// <remarks>Values and gaps are in <see cref="FutureValueFunctions.MoneyUnit"/> until the solution is made.</remarks>
internal sealed class Training
{
    // The paths of a sampled forward pass. A long horizon of short-term storage averages its own noise out, so it
    // takes fewer, to stay near a number of node solves.
    private const int MaxSampledPaths = 24;
    private const int MinSampledPaths = 8;
    private const int SampledNodeSolves = 5000;

    // A backward pass solves all successors of each state, so it takes only the paths that have most to teach.
    private const int TrialPathsAfterSample = 6;
    private const int TrialPathsAfterAllScenarios = 48;

    // A graph counts as small if its tree has no more nodes than this, or at most twice those of the graph itself.
    private const int SmallTreeNodes = 500;

    // The share of the gap by which all nodes' programs together may overrate the future, for lack of some cuts.
    private const double CutToleranceShare = 0.2;

    // The end counts as near once further cuts can give no more than this many times the gap.
    private const double NearlyConvergedGaps = 3;

    // How many sizes of each first offer are tried on a small tree with pooled reserve.
    private const int OfferSizesTried = 9;

    private readonly Problem problem;
    private readonly FutureValueFunctions futureValues;
    private readonly NodeSolver nodeSolver;
    private readonly StoppingRule stoppingRule;
    private readonly ForwardPass forwardPass;
    private readonly BackwardPass backwardPass;
    private readonly GraphSize graphSize;

    private double upperBound = double.PositiveInfinity;

    // The evaluation of the policy to return. It is null until a policy with whole numbers has been feasible.
    private PolicyEvaluation? incumbent;

    public Training(FutureValueFunctions futureValues, NodeSolver nodeSolver, StoppingRule stoppingRule)
    {
        this.futureValues = futureValues;
        this.nodeSolver = nodeSolver;
        this.stoppingRule = stoppingRule;
        problem = futureValues.Problem;
        forwardPass = new ForwardPass(futureValues, nodeSolver);
        backwardPass = new BackwardPass(futureValues, nodeSolver);
        graphSize = ClassifyGraph(problem);
    }

    private double AbsoluteGap => stoppingRule.AbsoluteGap(upperBound, futureValues.MoneyUnit);

    /// <summary>Trains the cuts and returns their policy, or null if the problem is infeasible.</summary>
    public Solution? Run()
    {
        var started = Stopwatch.GetTimestamp();
        AddInitialCuts();

        var phase = TrainingPhase.Initial(graphSize, problem.HasIntegers);
        for (var iteration = 1; ; iteration++)
        {
            var firstStage = SolveFirstStage(phase);
            if (firstStage is null)
            {
                return null;
            }

            TightenUpperBound(firstStage.Bound);
            var cutsBefore = nodeSolver.CutsAdded;
            var elapsed = Stopwatch.GetElapsedTime(started);
            var isOutOfBudget = stoppingRule.IsOutOfBudget(iteration, elapsed);
            if (isOutOfBudget)
            {
                phase = phase with { Integrality = Integrality.Enforced };
            }

            var forward = RunForwardPass(firstStage.Root, phase, iteration);
            UpdateIncumbent(forward.Evaluation, phase);
            var hasConverged = stoppingRule.HasConverged(forward.Evaluation, upperBound, AbsoluteGap);
            var isDone = isOutOfBudget || (hasConverged && stoppingRule.AcceptsConvergenceIn(phase));
            if (isDone && incumbent is not null)
            {
                return CreateSolution(incumbent, hitTimeLimit: stoppingRule.IsOverTime(elapsed));
            }

            RunBackwardPass(forward.PathEnds, phase, iteration);
            var hasStalled = nodeSolver.CutsAdded == cutsBefore;
            if (hasStalled && phase == TrainingPhase.Exact && incumbent is not null)
            {
                return CreateSolution(incumbent, hitTimeLimit: false);
            }

            if (stoppingRule.IsHopeless(iteration))
            {
                throw new InvalidOperationException("'benders' finds no policy that is feasible in every scenario.");
            }

            phase = phase.Next(ClassifyOutcome(forward.Evaluation, hasConverged, hasStalled), graphSize);
        }
    }

    private static GraphSize ClassifyGraph(Problem problem)
    {
        var treeNodes = problem.Graph.UnrolledNodeCounts.Sum();
        var graphNodes = problem.Stages.Sum(stage => stage.Nodes.Count);
        if (treeNodes <= Math.Max(SmallTreeNodes, 2 * graphNodes))
        {
            return GraphSize.Small;
        }

        return problem.Graph.IsEnumerable ? GraphSize.Enumerable : GraphSize.Large;
    }

    /// <summary>Gives every node a first cut, so that no program is unbounded.</summary>
    private void AddInitialCuts()
    {
        // The size of the objective is not known yet, so the tolerance is relative to each value.
        nodeSolver.Tolerance = new CutTolerance(Relative: CutToleranceShare * stoppingRule.RelativeGap);
        backwardPass.Run(WarmStart.CreateTrialPoints(futureValues));
    }

    /// <summary>
    /// Chooses the first offers. Near the end they are refined, unless all scenarios are followed anyway.
    /// </summary>
    private FirstStageSolution? SolveFirstStage(TrainingPhase phase)
    {
        var refinesOffers = phase.Integrality == Integrality.Enforced && graphSize != GraphSize.Small;
        return refinesOffers ? new FirstOfferRefinement(futureValues, nodeSolver).Run() : nodeSolver.SolveFirstStage();
    }

    /// <summary>
    /// Keeps the lowest bound so far, and shares the tolerance that follows from it among the stages.
    /// </summary>
    private void TightenUpperBound(double bound)
    {
        upperBound = Math.Min(upperBound, bound);
        nodeSolver.Tolerance = new CutTolerance(Absolute: CutToleranceShare * AbsoluteGap / problem.Stages.Count);
    }

    private ForwardResult RunForwardPass(ForwardStep root, TrainingPhase phase, int iteration) =>
        phase.Coverage == ScenarioCoverage.Exhaustive
            ? forwardPass.EvaluateOnAllScenarios(root, phase.Integrality)
            : forwardPass.EvaluateOnSample(root, phase.Integrality, CountSampledPaths(), seed: iteration);

    private int CountSampledPaths() =>
        futureValues.HasShortTermStorageOnly
            ? Math.Clamp(SampledNodeSolves / problem.Stages.Count, MinSampledPaths, MaxSampledPaths)
            : MaxSampledPaths;

    /// <summary>
    /// Keeps the best exact evaluation or, until there is one, the latest estimate. Taking the best of several
    /// estimates would favour lucky samples.
    /// </summary>
    private void UpdateIncumbent(PolicyEvaluation? evaluation, TrainingPhase phase)
    {
        if (evaluation is null || phase.Integrality == Integrality.Relaxed)
        {
            return;
        }

        if (incumbent is not { IsExact: true } || (evaluation.IsExact && evaluation.Value > incumbent.Value))
        {
            incumbent = evaluation;
        }
    }

    /// <summary>
    /// Adds cuts at the states of a forward pass. Early in a cold start it also sweeps the horizon in windows.
    /// </summary>
    private void RunBackwardPass(List<ForwardStep> pathEnds, TrainingPhase phase, int iteration)
    {
        // For short-term storage the sweep replaces the first backward pass. Otherwise it follows the second.
        var sweepIteration = futureValues.HasShortTermStorageOnly ? 1 : 2;
        var isColdStart = problem.WarmStartStates.Count == 0;
        var sweeps = iteration == sweepIteration && isColdStart && graphSize != GraphSize.Small;

        if (!sweeps || !futureValues.HasShortTermStorageOnly)
        {
            var trialPoints = TrialPoints.AlongPaths(problem.Stages, SelectTrialPaths(pathEnds, phase));
            TrialPoints.CoverAllNodes(problem.Stages, trialPoints);
            backwardPass.Run(trialPoints);
        }

        if (sweeps)
        {
            new WindowSweep(futureValues, nodeSolver).Run(pathEnds, AbsoluteGap / problem.Stages.Count);
        }
    }

    /// <summary>
    /// The paths with most to teach: those that were infeasible, then those that the cuts foresaw worst.
    /// </summary>
    private IEnumerable<ForwardStep> SelectTrialPaths(List<ForwardStep> pathEnds, TrainingPhase phase)
    {
        if (graphSize == GraphSize.Small)
        {
            return pathEnds;
        }

        var count = phase.Coverage == ScenarioCoverage.Exhaustive ? TrialPathsAfterAllScenarios : TrialPathsAfterSample;
        return pathEnds.Distinct().OrderByDescending(TotalResidualOf).Take(count);
    }

    private static double TotalResidualOf(ForwardStep pathEnd) =>
        pathEnd.IsFeasible ? pathEnd.PathToRoot().Sum(step => step.BellmanResidual) : double.PositiveInfinity;

    private IterationOutcome ClassifyOutcome(PolicyEvaluation? evaluation, bool hasConverged, bool hasStalled)
    {
        if (hasConverged)
        {
            return IterationOutcome.Converged;
        }

        if (hasStalled)
        {
            return IterationOutcome.Stalled;
        }

        var isNear = evaluation is not null && evaluation.BellmanResidual <= NearlyConvergedGaps * AbsoluteGap;
        return isNear ? IterationOutcome.NearlyConverged : IterationOutcome.Improving;
    }

    private Solution CreateSolution(PolicyEvaluation evaluation, bool hitTimeLimit)
    {
        if (graphSize == GraphSize.Small && !problem.IsLive && problem.HasPooledReserve)
        {
            evaluation = TryOtherFirstOffers(evaluation);
        }

        var policy = new BendersPolicy(futureValues, nodeSolver, evaluation);
        policy.AddCutsAcrossLevels();

        // The cuts bound the objective less the tie-break costs. Those are too small to change which policy is best,
        // so adding back what this one pays gives the bound on the objective itself.
        var bound = upperBound + evaluation.TieBreakCost;
        var unit = futureValues.MoneyUnit;
        return new Solution(policy, unit * evaluation.Value, unit * evaluation.Error, unit * bound, hitTimeLimit)
        {
            WarmStartStates = WarmStart.CaptureStates(futureValues, evaluation.PathEnds),
        };
    }

    /// <summary>
    /// Evaluates other sizes of each first offer exactly, and returns the best policy. Relaxed cuts do not see which
    /// whole machines an offer will need, so the size that they favour may not be the best.
    /// </summary>
    private PolicyEvaluation TryOtherFirstOffers(PolicyEvaluation best)
    {
        foreach (var (offer, _) in nodeSolver.Root.Offers)
        {
            foreach (var mw in futureValues.Layout.OfferRanges[offer].SpreadSizes(OfferSizesTried))
            {
                var firstStage = nodeSolver.SolveFirstStage(new Dictionary<int, double> { [offer] = mw });
                if (firstStage is null)
                {
                    continue;
                }

                var evaluation = forwardPass.EvaluateOnAllScenarios(firstStage.Root, Integrality.Enforced).Evaluation;
                if (evaluation is not null && evaluation.Value > best.Value)
                {
                    best = evaluation;
                }
            }
        }

        return best;
    }
}
