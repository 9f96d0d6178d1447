using System.Collections.Concurrent;

namespace HydroDaemon.Planning.Solvers.Benders.Nodes;

/// <summary>The first offers as the root of a forward pass, and the bound on the objective that they give.</summary>
internal sealed record FirstStageSolution(ForwardStep Root, double Bound);

/// <summary>A node of a stage, and an incoming state from which to solve it.</summary>
internal readonly record struct Subproblem(int Node, double[] State);

/// <summary>Solves the nodes of a stage from many states, for the forward and the backward pass.</summary>
/// <remarks>
/// Each node is loaded once and solved from all its states by one thread, in a fixed order. So the results are the
/// same on any number of threads. Every solve also adds a cut.
/// </remarks>
internal sealed class NodeSolver(FutureValueFunctions futureValues, ParallelOptions parallel)
{
    // How often branch and bound may branch once it has a whole solution. The root's offers are published and its
    // bound is the plan's, so it gets most. A live plan solves very many nodes, so it gets least.
    private const int RootBranchBudget = 2000;
    private const int ExplicitBranchBudget = 100;
    private const int LiveBranchBudget = 12;

    // An offer that cannot be delivered is capped at this share of itself, and at 0 once it is below this size.
    private const double OfferCapShare = 0.75;
    private const double NegligibleOfferMw = 0.5;

    // By stage and node. A program is built when it is first needed.
    private readonly NodeProgram?[][] programs =
    [
        .. futureValues.Problem.Stages.Select(stage => new NodeProgram?[stage.Nodes.Count]),
    ];

    private readonly ConcurrentBag<SubproblemSolver> idleSolvers = [];
    private readonly CutGenerator cutGenerator = new(futureValues);
    private int offersCapped;

    /// <summary>The program that chooses the first offers.</summary>
    public NodeProgram Root { get; } = NodeProgramBuilder.Build(futureValues, NodeProgram.RootStage, node: 0);

    public CutTolerance Tolerance { get; set; }

    /// <summary>A count that rises whenever the policy changes, by a new cut or by a lower cap on offers.</summary>
    public int CutsAdded => cutGenerator.CutsAdded + offersCapped;

    /// <summary>A solver for other value functions of the same problem.</summary>
    public NodeSolver CopyFor(FutureValueFunctions otherValues) => new(otherValues, parallel);

    /// <summary>Frees the programs of a stage. They are built again if they are needed.</summary>
    public void ForgetPrograms(int stage) => Array.Clear(programs[stage]);

    /// <summary>Frees the native solvers. New ones are made if they are needed again.</summary>
    public void ReleaseSolvers()
    {
        while (idleSolvers.TryTake(out var solver))
        {
            solver.Dispose();
        }
    }

    /// <summary>
    /// Chooses the first offers in whole numbers against the present cuts. Returns null if none is feasible.
    /// </summary>
    /// <param name="fixedOffers">MW by offer decision, for those first offers that are not to be chosen.</param>
    public FirstStageSolution? SolveFirstStage(IReadOnlyDictionary<int, double>? fixedOffers = null)
    {
        if (cutGenerator.HasInfeasibleSuccessor(Root))
        {
            return null;
        }

        // The root gives the bound, so it is solved without any tolerance on its cuts.
        FirstStageSolution? firstStage = null;
        Visit(Root, likelyStates: [], tolerance: default, solver => firstStage = SolveRoot(solver, fixedOffers));
        return firstStage;
    }

    /// <summary>Gives each of a stage's steps its decision. A step whose node is infeasible gets none.</summary>
    /// <param name="keepsOperations">Whether the decisions are to include what the plant does.</param>
    public void SolveSteps(List<ForwardStep> steps, Integrality integrality, bool keepsOperations)
    {
        // A stage that is merged with the one before was decided together with it.
        foreach (var step in steps)
        {
            step.Solution = step.Parent!.Solution!.NextStage;
        }

        var undecided = steps.Where(step => step.Solution is null);
        var stepsByNode = GroupByNode(undecided, step => step.Node, step => step.IncomingState);
        RunInParallel(stepsByNode, stepsOfNode => SolveStepsOfNode(stepsOfNode, integrality, keepsOperations));
    }

    /// <summary>Solves subproblems of a stage with integers relaxed, only for the cuts that they give.</summary>
    /// <param name="likelyStates">Outgoing states whose cuts are worth loading at once.</param>
    public void AddCuts(int stage, IEnumerable<Subproblem> subproblems, IReadOnlyList<double[]> likelyStates)
    {
        var subproblemsByNode = GroupByNode(subproblems, subproblem => subproblem.Node, subproblem => subproblem.State);
        RunInParallel(subproblemsByNode, AddCutsToNode);

        void AddCutsToNode(List<Subproblem> subproblemsOfNode) =>
            Visit(ProgramOf(stage, subproblemsOfNode[0].Node), likelyStates, Tolerance, solver =>
            {
                foreach (var subproblem in subproblemsOfNode)
                {
                    cutGenerator.SolveAndAddCuts(solver, subproblem.State);
                }
            });
    }

    /// <summary>
    /// Groups work by node. States of a like size have like solutions, so taking them in order saves pivots.
    /// </summary>
    private static List<List<T>> GroupByNode<T>(IEnumerable<T> work, Func<T, int> nodeOf, Func<T, double[]> stateOf) =>
        [.. work.GroupBy(nodeOf).Select(group => group.OrderBy(item => stateOf(item).Sum()).ToList())];

    /// <summary>
    /// Branches from the relaxed solution that the solver holds, keeping to the node's cap on offers.
    /// </summary>
    private static NodeSolution? SolveWithIntegers(SubproblemSolver solver, bool keepsOperation, int branchBudget)
    {
        var node = solver.Program;
        if (double.IsPositiveInfinity(node.MaxOfferMw))
        {
            return new BranchAndBound(solver, keepsOperation).Search(branchBudget);
        }

        // The cap is a rule of the policy and no limit of the plant, so it must be lifted again before cuts are made.
        BoundOffers(solver, node.MaxOfferMw);
        var best = solver.SolveWithLazyCuts() ? new BranchAndBound(solver, keepsOperation).Search(branchBudget) : null;
        BoundOffers(solver, double.PositiveInfinity);
        return best;
    }

    private static void BoundOffers(SubproblemSolver solver, double maxMw)
    {
        foreach (var (_, column) in solver.Program.Offers)
        {
            solver.SetColumnBounds(column, 0, Math.Min(maxMw, solver.Program.Lp.Upper[column]));
        }
    }

    private FirstStageSolution? SolveRoot(SubproblemSolver solver, IReadOnlyDictionary<int, double>? fixedOffers)
    {
        foreach (var (offer, column) in Root.Offers)
        {
            if (fixedOffers is not null && fixedOffers.TryGetValue(offer, out var mw))
            {
                solver.SetColumnBounds(column, mw, mw);
            }
        }

        var search = new BranchAndBound(solver, keepsOperation: false);
        var best = solver.SolveWithLazyCuts() ? search.Search(RootBranchBudget) : null;

        // The bound holds for all offers, while the decision has to keep to the cap.
        if (best is not null && fixedOffers is null && double.IsFinite(Root.MaxOfferMw))
        {
            best = SolveWithIntegers(solver, keepsOperation: false, RootBranchBudget);
        }

        if (best is null)
        {
            return null;
        }

        var root = new ForwardStep(parent: null, NodeProgram.RootStage, node: 0) { Solution = best };
        return new FirstStageSolution(root, search.Bound);
    }

    private void SolveStepsOfNode(List<ForwardStep> steps, Integrality integrality, bool keepsOperations)
    {
        // What the cuts expect is noted for all steps first, because each solve lowers it.
        var pool = futureValues[steps[0].Stage, steps[0].Node];
        var cutEstimates = steps.ConvertAll(step => pool.LowestCutAt(step.IncomingState).Value);

        Visit(ProgramOf(steps[0].Stage, steps[0].Node), likelyStates: [], Tolerance, solver =>
        {
            foreach (var (step, cutEstimate) in steps.Zip(cutEstimates))
            {
                SolveStep(solver, step, cutEstimate, integrality, keepsOperations);
            }
        });
    }

    /// <param name="cutEstimate">The node's value at the step's incoming state, by the cuts before this pass.</param>
    private void SolveStep(
        SubproblemSolver solver,
        ForwardStep step,
        double cutEstimate,
        Integrality integrality,
        bool keepsOperation
    )
    {
        if (!cutGenerator.SolveAndAddCuts(solver, step.IncomingState))
        {
            return;
        }

        var needsBranching = integrality == Integrality.Enforced && solver.Program.IntegerColumns.Length > 0;
        var branchBudget = futureValues.Problem.IsLive ? LiveBranchBudget : ExplicitBranchBudget;
        var relaxed = NodeSolution.ReadFrom(solver, keepsOperation && !needsBranching);
        step.Solution = needsBranching ? SolveWithIntegers(solver, keepsOperation, branchBudget) : relaxed;
        step.BellmanResidual = cutEstimate - relaxed.ValueEstimate;
        step.Regret = cutEstimate - (step.Solution ?? relaxed).ValueEstimate;
        if (!step.IsFeasible)
        {
            CapOffersOf(step.Parent!);
        }
    }

    /// <summary>Makes a step's node offer less in future, since no whole machines could hold what it offered.</summary>
    /// <remarks>
    /// The relaxation was feasible, so no cut can say this. Offering nothing always works, so the caps end.
    /// </remarks>
    private void CapOffersOf(ForwardStep step)
    {
        var node = ProgramOf(step.Stage, step.Node);
        var largestOfferMw = 0.0;
        foreach (var (_, column) in node.Offers)
        {
            var offerMw = step.OutgoingState[Array.IndexOf(node.OutgoingStateColumns, column)];
            largestOfferMw = Math.Max(largestOfferMw, offerMw);
        }

        var capMw = largestOfferMw < NegligibleOfferMw ? 0 : OfferCapShare * largestOfferMw;
        lock (node)
        {
            node.MaxOfferMw = Math.Min(node.MaxOfferMw, capMw);
        }

        Interlocked.Increment(ref offersCapped);
    }

    private NodeProgram ProgramOf(int stage, int node)
    {
        if (stage == NodeProgram.RootStage)
        {
            return Root;
        }

        programs[stage][node] ??= NodeProgramBuilder.Build(futureValues, stage, node);
        return programs[stage][node]!;
    }

    /// <summary>Loads a node into an idle solver, does some work on it, and stores its basis and cuts again.</summary>
    private void Visit(
        NodeProgram node,
        IReadOnlyList<double[]> likelyStates,
        CutTolerance tolerance,
        Action<SubproblemSolver> work
    )
    {
        var solver = idleSolvers.TryTake(out var idle) ? idle : new SubproblemSolver(futureValues);
        try
        {
            solver.Load(node, likelyStates, tolerance);
            work(solver);
            solver.Unload();
        }
        finally
        {
            idleSolvers.Add(solver);
        }
    }

    /// <summary>
    /// Hands the batches to the threads one by one, the longest first, so that the threads finish together.
    /// </summary>
    private void RunInParallel<T>(List<List<T>> batches, Action<List<T>> solveBatch)
    {
        var queue = new ConcurrentQueue<List<T>>(batches.OrderByDescending(batch => batch.Count));
        var threadCount = Math.Clamp(batches.Count, 1, Math.Max(1, parallel.MaxDegreeOfParallelism));
        Parallel.For(0, threadCount, parallel, _ =>
        {
            while (queue.TryDequeue(out var batch))
            {
                solveBatch(batch);
            }
        });
    }
}
