using System.Diagnostics;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// Nested Benders decomposition on the scenario graph. On one path it is dual dynamic programming, and on sampled paths SDDP (Rossa-Weber 4.2).
/// Cuts come from the relaxed programs. The policy that is judged and returned makes whole offers and runs whole machines.
/// </summary>
internal sealed class BendersSolver : ISolver
{
    // Unless a gap is asked for. A plan on one path can afford a finer one.
    private const double LiveGap = 0.01;
    private const int Paths = 24;
    private const int Steps = 5000;
    private const int Trials = 6;
    private const int LiveRounds = 30;
    private const int MostRounds = 2000;
    private const int SizesTried = 9;

    // The share of the gap by which the nodes' programs together may overrate the future.
    private const double Slack = 0.2;

    public string Name => "benders";

    public string? Refusal(Problem problem) => null;

    public Solution? Solve(Problem problem, SolveOptions options)
    {
        var (gap, rounds) = !problem.IsLive || options.Gap is not null ? (options.WantedGap, MostRounds)
            : problem.Graph.Scenarios > 1 ? (LiveGap, LiveRounds)
            : (LiveGap / 5, 5 * LiveRounds);
        var futures = new Futures(problem, gap);
        var solver = new NodeSolver(futures);
        try
        {
            return Train(futures, solver, options, gap, rounds);
        }
        finally
        {
            solver.Rest();
        }
    }

    private static Solution? Train(Futures futures, NodeSolver solver, SolveOptions options, double gap, int rounds)
    {
        var (problem, graph, started) = (futures.Problem, futures.Problem.Graph, Stopwatch.GetTimestamp());
        var passes = new Passes(futures, solver, options.Parallel);
        var isSmall = graph.UnrolledNodes.Sum() <= Math.Max(500, 2 * problem.Stages.Sum(stage => stage.Nodes.Count));
        var (bound, everywhere, whole, best) = (double.PositiveInfinity, isSmall, !problem.HasIntegers, (Evaluation?)null);
        var paths = futures.ForgetsSoon ? Math.Clamp(Steps / problem.Stages.Count, Paths / 3, Paths) : Paths;
        solver.Tolerance = -Slack * gap;
        passes.Backward(StartingStates.Of(futures, passes));
        for (var round = 1; (whole && !isSmall ? passes.Sharpened() : solver.Start()) is var (root, ceiling); round++)
        {
            bound = Math.Min(bound, ceiling);
            var (wanted, lessons) = (gap * Math.Max(1 / futures.Unit, Math.Abs(bound)), solver.Lessons);
            var isLate = Stopwatch.GetElapsedTime(started) > options.AllowedTime;
            var mustEnd = isLate || round >= rounds;
            (solver.Tolerance, whole) = (Slack * wanted / problem.Stages.Count, whole || mustEnd);
            var ends = everywhere ? passes.Everywhere(root, whole)
                : passes.Along(root.Times(paths + Plain()), passes.Sampler(round, paths), whole, withRuns: false);
            var judged = ends.Exists(end => end.Decision is null) ? null
                : everywhere ? Evaluation.Exact(futures, root, ends) : Evaluation.Estimated(root, ends, paths);
            best = judged is null || !whole || (best is { IsExact: true } && (!judged.IsExact || best.Value >= judged.Value)) ? best : judged;

            // Where whole numbers keep the gap open, the work is done once cuts have little more to give.
            var isClosed = bound - (judged?.Value - judged?.Error) <= wanted;
            var isSettled = isClosed || (problem.HasIntegers && judged?.Surprise <= wanted);
            if (best is not null && (mustEnd || (isSettled && whole && (everywhere || !graph.IsEnumerable))))
            {
                return Finish(best, isLate);
            }

            var settles = round == (futures.ForgetsSoon ? 1 : 2) && !isSmall && problem.Trials.Count == 0;
            if (!settles || !futures.ForgetsSoon)
            {
                passes.Backward(passes.Covering(passes.TrialsOf(isSmall ? ends : Telling(ends, everywhere ? 8 * Trials : Trials))));
            }

            if (settles)
            {
                passes.Windows(ends, wanted / problem.Stages.Count);
            }

            if (everywhere && solver.Lessons == lessons && whole && best is not null)
            {
                return Finish(best, false);
            }

            // Relaxed and sampled passes are cheaper, so the real ones wait until the end is near.
            everywhere = isSmall || (isSettled && whole && graph.IsEnumerable);
            whole |= isSettled || (!isSmall && judged?.Surprise <= 3 * wanted) || solver.Lessons == lessons;
            if (round > rounds + MostRounds)
            {
                throw new InvalidOperationException("'benders' finds no policy that is feasible in every scenario.");
            }
        }

        return null;

        // A risk measure looks away from good scenarios, which need a policy too.
        int Plain() => futures.Nested is null ? 0 : paths / 3;

        Solution Finish(Evaluation evaluation, bool isLate)
        {
            evaluation = isSmall && !problem.IsLive && problem.PoolsReserve ? WithOtherOffers(futures, solver, passes, evaluation) : evaluation;
            var policy = new BendersPolicy(futures, solver, passes, evaluation);
            policy.Survey();
            var value = Math.Min(evaluation.Value, bound);
            return new Solution(policy, futures.Unit * value, futures.Unit * evaluation.Error, futures.Unit * bound, isLate)
            {
                Trials = StartingStates.ToKeep(futures, evaluation.Ends),
            };
        }
    }

    // Cuts do not see which whole machines an offer will need. On a small tree, other sizes of the first offers can simply be tried.
    private static Evaluation WithOtherOffers(Futures futures, NodeSolver solver, Passes passes, Evaluation best) => (
        from offer in solver.Root.Offers
        from mw in futures.Layout.Sizes[offer.Offer].Spread(SizesTried)
        let root = solver.Start(new() { [offer.Offer] = mw })?.Root
        let ends = root is null ? null : passes.Everywhere(root, whole: true)
        where ends?.TrueForAll(end => end.Decision is not null) == true
        select Evaluation.Exact(futures, root, ends)).Prepend(best).MaxBy(one => one.Value)!;

    // The histories with most to teach: those that failed, and then those that the cuts foresaw worst.
    private static IEnumerable<Step> Telling(List<Step> ends, int count) =>
        ends.Distinct().OrderByDescending(end => end.Decision is null ? double.PositiveInfinity : end.History().Sum(step => step.Surprise)).Take(count);
}
