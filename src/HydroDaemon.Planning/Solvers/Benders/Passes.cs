using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>A state before a stage, and the nodes to solve from it.</summary>
internal sealed record TrialPoint(double[] State, Branch[] Nodes);

/// <summary>The forward pass follows the policy and finds states. The backward pass makes cuts at them.</summary>
internal sealed class Passes(FutureValueFunctions futures, NodeSolver solver, ParallelOptions parallel)
{
    private const int MostLikely = 32;
    private const int WindowRounds = 8;
    private const int MostSharpening = 30;
    private const int SharpeningPaths = 3;

    private readonly IReadOnlyList<Scenarios.Stage> stages = futures.Problem.Stages;

    /// <summary>Through every history. Gives the steps in which they end, which is early where a node was infeasible.</summary>
    public List<ForwardStep> Everywhere(ForwardStep root, bool whole)
    {
        List<ForwardStep> ends = [],
            frontier = [root];
        for (var t = 0; t < stages.Count; t++)
        {
            frontier.ForEach(step =>
                step.Children.AddRange(
                    stages[t].SuccessorsOf(step.Node).Select(branch => new ForwardStep(step, t, branch.Node))
                )
            );
            frontier = [.. frontier.SelectMany(step => step.Children)];
            solver.SolveSteps(frontier, whole, withRuns: whole, parallel);
            ends.AddRange(frontier.Where(step => step.Solution is null));
            frontier.RemoveAll(step => step.Solution is null);
        }

        return [.. ends, .. frontier];
    }

    /// <summary>Along some paths, in step, so that those with one history get one decision.</summary>
    /// <param name="next">By stage, and from where the paths are, the node of each.</param>
    /// <param name="at">Where each starts, all in one stage.</param>
    /// <param name="end">The stage before which they stop.</param>
    public List<ForwardStep> Along(
        ForwardStep[] at,
        Func<int, ForwardStep[], int[]> next,
        bool whole,
        bool withRuns,
        int? end = null
    )
    {
        for (var t = at[0].Stage + 1; t < (end ?? stages.Count); t++)
        {
            var (nodes, fresh) = (next(t, at), new List<ForwardStep>());
            for (var i = 0; i < at.Length; i++)
            {
                if (at[i].Solution is not null && at[i].Children.Find(child => child.Node == nodes[i]) is null)
                {
                    fresh.Add(new ForwardStep(at[i], t, nodes[i]));
                    at[i].Children.Add(fresh[^1]);
                }

                at[i] = at[i].Children.Find(child => child.Node == nodes[i]) ?? at[i];
            }

            solver.SolveSteps(fresh, whole, withRuns, parallel);
        }

        return [.. at];
    }

    /// <summary>Draws nodes as the risk measure weighs them, evenly over the paths. Those from <paramref name="plainFrom"/> on ignore the risk.</summary>
    public Func<int, ForwardStep[], int[]> Sampler(int round, int plainFrom) =>
        (t, at) =>
        {
            var random = new RandomStreams("benders", round).CreateRandom(
                "paths",
                stages[t].Time?.End.ToUnixTimeSeconds() ?? t
            );
            double[] draws = [.. at.Select((_, i) => (i + random.NextDouble()) / at.Length)];
            random.Shuffle(draws);
            return
            [
                .. at.Select(
                    (step, i) =>
                    {
                        if (step.Solution is null)
                        {
                            return -1;
                        }

                        var fan = stages[t].SuccessorsOf(step.Node);
                        var weights = Array.ConvertAll(fan, branch => branch.Probability);
                        if (futures.NestedRisk is not null && i < plainFrom)
                        {
                            futures.ValueBefore(t, fan, step.Solution.OutgoingState, weights, new Cut[fan.Length]);
                        }

                        return fan[Search.SampleIndex(fan.Length, k => weights[k], draws[i])].Node;
                    }
                ),
            ];
        };

    /// <summary>By stage, the states from which some histories entered it.</summary>
    public List<TrialPoint>[] TrialsOf(IEnumerable<ForwardStep> ends)
    {
        var before = ends.SelectMany(end => end.PathToRoot())
            .Select(step => step.Parent!)
            .Distinct()
            .ToLookup(step => step.Stage + 1);
        return
        [
            .. stages.Select(
                (stage, t) =>
                    before[t]
                        .GroupBy(step => stage.SuccessorSetIndexOf(step.Node))
                        .SelectMany(fan =>
                            fan.Select(step => step.Solution!.OutgoingState)
                                .Distinct(ArrayComparer<double>.Instance)
                                .Select(state => new TrialPoint(state, stage.SuccessorSets[fan.Key]))
                        )
                        .ToList()
            ),
        ];
    }

    /// <summary>
    /// A node that a pass leaves out keeps cuts that overrate all the rest of the horizon, and hands that on to the stages before it.
    /// So a fan with such a node borrows a state.
    /// </summary>
    public List<TrialPoint>[] Covering(List<TrialPoint>[] trials)
    {
        foreach (var (t, own) in trials.Index().Where(stage => stage.Item.Count > 0))
        {
            var (solved, count) = (
                own.SelectMany(trial => trial.Nodes).Select(branch => branch.Node).ToHashSet(),
                own.Count
            );
            foreach (
                var fan in stages[t]
                    .SuccessorSets.Select(fan => Array.FindAll(fan, branch => solved.Add(branch.Node)))
                    .Where(fan => fan.Length > 0)
            )
            {
                own.Add(new TrialPoint(own[own.Count % count].State, fan));
            }
        }

        return trials;
    }

    /// <summary>A state for every node of a stage that can be reached.</summary>
    public TrialPoint Everyone(int stage, double[] state) =>
        new(state, [.. stages[stage].SuccessorSets.SelectMany(fan => fan).DistinctBy(branch => branch.Node)]);

    /// <param name="everyStage">Whether stages that are solved with the one before get a start of their own too.</param>
    public void Backward(IReadOnlyList<IReadOnlyList<TrialPoint>> trials, bool everyStage = false)
    {
        for (var t = trials.Count - 1; t >= 0; t--)
        {
            var next = futures.LastMergedStage(t) + 1;
            List<double[]> likely =
                next < trials.Count && trials[next].Count <= MostLikely
                    ? [.. trials[next].Select(trial => trial.State)]
                    : [];
            var solves =
                from trial in futures.IsMergedWithPrevious(t) && !everyStage ? [] : trials[t]
                let state = Inside(t, trial.State)
                from branch in trial.Nodes
                select (branch.Node, state);
            solver.AddCuts(t, solves, likely, parallel);
        }
    }

    /// <summary>
    /// Over a long horizon each round lowers the far future so much that its cuts outdate all older ones, and little adds up.
    /// This settles a window of stages at a time, from the last to the first, starting from where some paths were.
    /// </summary>
    /// <param name="enough">The mean surprise of a stage at which a narrow window is settled.</param>
    public void Windows(List<ForwardStep> ends, double enough)
    {
        var (width, beyond, paths) = futures.HasShortTermStorageOnly ? (4, 1, 6) : (26, 13, 9);
        var byStage = ends.SelectMany(end => end.PathToRoot())
            .Select(step => step.Parent!)
            .ToLookup(step => step.Stage + 1);
        for (var end = stages.Count; end > 0 && stages.Count >= 2 * width; end -= width)
        {
            var before = byStage[Math.Max(0, end - width)].ToList();
            for (var (round, isSettled) = (0, before.Count == 0); round < WindowRounds && !isSettled; round++)
            {
                ForwardStep[] starts =
                [
                    .. Enumerable
                        .Range(round * paths, paths)
                        .Select(i => before[i % before.Count])
                        .Select(step => new ForwardStep(null, step.Stage, step.Node) { Solution = step.Solution }),
                ];

                // On into the window after, which has not yet seen the states that this one now leads to.
                var walked = Along(
                    starts,
                    Sampler(1000 + round, paths),
                    whole: false,
                    withRuns: false,
                    Math.Min(stages.Count, end + beyond)
                );
                Backward(Covering(TrialsOf(walked)));
                isSettled =
                    futures.HasShortTermStorageOnly
                    && round > 1
                    && walked.SelectMany(last => last.PathToRoot()).Average(step => step.BellmanResidual) <= enough;
            }
        }
    }

    /// <summary>
    /// The first offers are the ones that are published, and a whole round tries only one set of them.
    /// This goes to and fro over the stages in which they hold, until their value stands.
    /// </summary>
    public (ForwardStep Root, double Bound)? Sharpened(Dictionary<int, double>? given = null)
    {
        var length = futures.Problem.StagesWithFirstOffers;
        var start = solver.SolveFirstStage(given);
        for (
            var (round, calm) = (0, 0);
            start is var (root, bound) && length > 0 && round < MostSharpening && calm < 2;
            round++
        )
        {
            Backward(
                TrialsOf(
                    Along(
                        root.Repeat(SharpeningPaths),
                        Sampler(-round, SharpeningPaths),
                        whole: false,
                        withRuns: false,
                        length
                    )
                )
            );
            start = solver.SolveFirstStage(given);
            calm = start?.Bound > bound - (0.1 * solver.Tolerance.Absolute) - 1e-7 ? calm + 1 : 0;
        }

        return start;
    }

    // A state on a limit has many cuts, and most of them promise far too much beside it.
    // A small step towards the middle picks the one that holds where the other states are (Magnanti and Wong).
    private double[] Inside(int stage, double[] state)
    {
        double[] moved = [.. state];
        foreach (var (i, key) in futures.Problem.IsLive && stage > 0 ? futures.Layout.KeysBefore(stage).Index() : [])
        {
            moved[i] = double.Lerp(state[i], futures.CorePointOf(stage, key) ?? state[i], 1e-3);
        }

        return moved;
    }
}
