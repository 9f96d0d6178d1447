using System.Collections.Concurrent;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>Solves the nodes of a stage from many states, a node to a thread, and keeps what each solution tells of the node's value.</summary>
internal sealed class NodeSolver(FutureValueFunctions futures)
{
    private const int RootBudget = 2000;
    private const int LiveBudget = 12;
    private const int ExplicitBudget = 100;

    private readonly NodeProgram?[][] programs =
    [
        .. futures.Problem.Stages.Select(stage => new NodeProgram?[stage.Nodes.Count]),
    ];
    private readonly ConcurrentBag<SubproblemSolver> benches = [];
    private int lessons;

    public NodeProgram Root { get; } = new(futures, -1, 0);

    public CutTolerance Tolerance { get; set; }

    /// <summary>Rises whenever something new is learnt.</summary>
    public int CutsAdded => lessons;

    /// <summary>Frees the solvers. More are made when they are needed.</summary>
    public void ReleaseSolvers()
    {
        while (benches.TryTake(out var bench))
        {
            bench.Dispose();
        }
    }

    /// <summary>The first offers, as whole numbers, and the bound on the objective. Null if nothing is feasible.</summary>
    public (ForwardStep Root, double Bound)? SolveFirstStage(Dictionary<int, double>? given = null) =>
        IsDoomed(Root) ? null : With(Root, [], default, bench =>
            {
                foreach (var (offer, column) in Root.Offers.Where(one => given?.ContainsKey(one.Offer) == true))
                {
                    bench.Solver.SetColumnBounds(column, given![offer], given[offer]);
                }

                var search = new BranchAndBound(bench, withRun: false);
                var best = bench.SolveWithLazyCuts() ? search.Search(RootBudget) : null;
                best =
                    best is not null && given is null && double.IsFinite(Root.MaxOfferMw)
                        ? Whole(bench, false, RootBudget)
                        : best;
                return best is null
                    ? default((ForwardStep, double)?)
                    : (new ForwardStep(null, -1, 0) { Solution = best }, search.Bound);
            });

    /// <summary>Decides the steps of one stage.</summary>
    public void SolveSteps(List<ForwardStep> steps, bool whole, bool withRuns, ParallelOptions parallel)
    {
        steps.ForEach(step => step.Solution = step.Parent!.Solution!.NextStage);
        var byNode = steps
            .Where(step => step.Solution is null)
            .GroupBy(step => step.Node)
            .Select(node => node.OrderBy(step => Size(step.Parent!.Solution!.OutgoingState)).ToList())
            .ToList();
        ForEach(byNode, parallel, own => With(ProgramOf(own[0].Stage, own[0].Node), [], Tolerance, bench =>
            {
                var expected = own.ConvertAll(step =>
                    futures[step.Stage, step.Node].LowestCutAt(step.Parent!.Solution!.OutgoingState).Value
                );
                foreach (
                    var (step, hope) in own.Zip(expected)
                        .Where(one => Solve(bench, one.First.Parent!.Solution!.OutgoingState))
                )
                {
                    var isWhole = !whole || bench.Node.IntegerColumns.Length == 0;
                    var relaxed = NodeSolution.ReadFrom(bench, withRuns && isWhole);
                    step.Solution = isWhole
                        ? relaxed
                        : Whole(bench, withRuns, futures.Problem.IsLive ? LiveBudget : ExplicitBudget);
                    (step.BellmanResidual, step.Regret) = (
                        hope - relaxed.ValueEstimate,
                        hope - (step.Solution ?? relaxed).ValueEstimate
                    );
                    if (step.Solution is null)
                    {
                        OfferLess(step.Parent!);
                    }
                }

                return 0;
            }));
    }

    /// <summary>Only learns.</summary>
    /// <param name="likely">The states at which the next stage has just been solved.</param>
    public void AddCuts(
        int stage,
        IEnumerable<(int Node, double[] State)> trials,
        IReadOnlyList<double[]> likely,
        ParallelOptions parallel
    )
    {
        var byNode = trials
            .GroupBy(trial => trial.Node)
            .Select(node => node.OrderBy(trial => Size(trial.State)).ToList())
            .ToList();
        ForEach(byNode, parallel, own =>
            With(ProgramOf(stage, own[0].Node), likely, Tolerance, bench =>
                own.Count(trial => Solve(bench, trial.State))
            )
        );
    }

    // The longest first, so that the threads finish together.
    private static void ForEach<T>(List<List<T>> work, ParallelOptions parallel, Action<List<T>> job)
    {
        var (ordered, next) = (work.OrderByDescending(own => own.Count).ToList(), -1);
        Parallel.For(0, Math.Clamp(work.Count, 1, Math.Max(1, parallel.MaxDegreeOfParallelism)), parallel, _ =>
        {
            for (var i = Interlocked.Increment(ref next); i < ordered.Count; i = Interlocked.Increment(ref next))
            {
                job(ordered[i]);
            }
        });
    }

    private static NodeSolution? Whole(SubproblemSolver bench, bool withRun, int budget)
    {
        var node = bench.Node;
        if (double.IsPositiveInfinity(node.MaxOfferMw))
        {
            return new BranchAndBound(bench, withRun).Search(budget);
        }

        Array.ForEach(node.Offers, offer =>
            bench.Solver.SetColumnBounds(offer.Column, 0, Math.Min(node.MaxOfferMw, node.Lp.Upper[offer.Column]))
        );
        var best = bench.SolveWithLazyCuts() ? new BranchAndBound(bench, withRun).Search(budget) : null;
        Array.ForEach(node.Offers, offer => bench.Solver.SetColumnBounds(offer.Column, 0, node.Lp.Upper[offer.Column]));
        return best;
    }

    // States of a like size have like solutions, so taking them in order saves pivots.
    private static double Size(double[] state) => state.Sum();

    private NodeProgram ProgramOf(int stage, int node) =>
        stage < 0 ? Root : programs[stage][node] ??= new NodeProgram(futures, stage, node);

    private bool IsDoomed(NodeProgram node) =>
        Array.Exists(node.Successors, branch => futures[node.NextStage, branch.Node].IsInfeasible);

    private T With<T>(
        NodeProgram node,
        IReadOnlyList<double[]> likely,
        CutTolerance tolerance,
        Func<SubproblemSolver, T> work
    )
    {
        var bench = benches.TryTake(out var idle) ? idle : new SubproblemSolver(futures);
        try
        {
            bench.Load(node, likely, tolerance);
            var result = work(bench);
            bench.Unload();
            return result;
        }
        finally
        {
            benches.Add(bench);
        }
    }

    // No whole machines can hold what the relaxation could. Offering nothing always can, so this ends.
    private void OfferLess(ForwardStep before)
    {
        var node = ProgramOf(before.Stage, before.Node);
        var most = node
            .Offers.Select(offer =>
                before.Solution!.OutgoingState[Array.IndexOf(node.OutgoingStateColumns, offer.Column)]
            )
            .Append(0)
            .Max();
        lock (node)
        {
            node.MaxOfferMw = Math.Min(node.MaxOfferMw, most < 0.5 ? 0 : 0.75 * most);
        }

        Interlocked.Increment(ref lessons);
    }

    // False if the node cannot be operated from the state. Either way its value is known better afterwards.
    private bool Solve(SubproblemSolver bench, double[] state)
    {
        var (node, isFeasible) = (bench.Node, true);
        var value = futures[node.Stage, node.Node];
        bench.Solver.SetLeadingColumnBounds(state, state);
        if (value.IsInfeasible || IsDoomed(node) || !bench.SolveWithLazyCuts())
        {
            if (
                value.IsInfeasible
                || IsDoomed(node)
                || FeasibilityCuts.Separate(futures, node, state) is not var (nearest, distance, limit)
            )
            {
                value.TryAdd(new Cut(0, new double[state.Length]), state, 0);
                Interlocked.Add(ref lessons, value.IsInfeasible ? 0 : 1);
                value.IsInfeasible = true;
                return false;
            }

            // Within rounding of its limits, a state is as good as the nearest.
            if (!(isFeasible = distance < 2e-6))
            {
                Interlocked.Increment(ref lessons);
                value.FeasibilityCuts.AddRange(
                    value.FeasibilityCuts.Exists(known => known.ValueAt(state) <= -distance + 1e-7) ? [] : [limit]
                );
            }

            for (var room = 0.0; ; room = Math.Max(1e-7, 10 * room))
            {
                bench.Solver.SetLeadingColumnBounds(
                    Array.ConvertAll(nearest, x => x - room),
                    Array.ConvertAll(nearest, x => x + room)
                );
                if (
                    room > 1
                        ? throw new InvalidOperationException("A stage is feasible and infeasible at once.")
                        : bench.SolveWithLazyCuts()
                )
                {
                    break;
                }
            }

            state = bench.Values[..state.Length];
        }

        var isNew = value.TryAdd(
            Cut.ThroughPoint(state, bench.Objective, bench.ReducedCosts[..state.Length]),
            state,
            Math.Max(0.1 * Tolerance.Absolute, 1e-8)
        );
        Interlocked.Add(ref lessons, isNew ? 1 : 0);
        LearnWithin(bench);
        return isFeasible;
    }

    // The duals of a program of several stages also give a plane for each of the later ones. Water values are read from those.
    private void LearnWithin(SubproblemSolver bench)
    {
        var (node, onward) = (bench.Node, bench.Objective);
        var values = node.Parts.Count > 1 ? node.ExpandSolution(bench.Values) : [];
        foreach (var (i, (before, part)) in node.Parts.Zip(node.Parts.Skip(1)).Index())
        {
            onward -= before.Part.ObjectiveOf(values) / futures.MoneyUnit * (1 - (futures.TotalRisk?.Weight ?? 0));
            var state = Array.ConvertAll(before.After, column => values[column]);
            futures[node.Stage + i + 1, part.Node]
                .TryAdd(
                    Cut.ThroughPoint(state, onward, [.. state.Select((_, k) => -bench.Duals[part.FirstRow + k])]),
                    state,
                    0
                );
        }
    }
}
