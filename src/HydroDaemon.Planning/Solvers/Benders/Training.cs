using System.Diagnostics;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// The rounds of one solve: a pass forward judges the policy, and one backward adds cuts. Passes are relaxed and sampled at first,
/// which is cheaper. They take whole numbers, and then every scenario, once the end is near.
/// </summary>
internal sealed class Training
{
    public const int MostRounds = 2000;

    private const int Paths = 24;
    private const int Steps = 5000;
    private const int Trials = 6;
    private const int SizesTried = 9;

    // The share of the gap by which the nodes' programs together may overrate the future.
    private const double Slack = 0.2;

    private readonly Futures futures;
    private readonly Problem problem;
    private readonly NodeSolver solver;
    private readonly Passes passes;
    private readonly TimeSpan allowed;
    private readonly double gap;
    private readonly bool isSmall;
    private readonly int paths;

    private double bound = double.PositiveInfinity;
    private bool everywhere;
    private bool whole;
    private Evaluation? best;

    public Training(Futures futures, NodeSolver solver, SolveOptions options, double gap)
    {
        (this.futures, this.solver, this.gap, problem, allowed) = (
            futures,
            solver,
            gap,
            futures.Problem,
            options.AllowedTime
        );
        passes = new Passes(futures, solver, options.Parallel);
        isSmall =
            problem.Graph.UnrolledNodes.Sum() <= Math.Max(500, 2 * problem.Stages.Sum(stage => stage.Nodes.Count));
        paths = futures.ForgetsSoon ? Math.Clamp(Steps / problem.Stages.Count, Paths / 3, Paths) : Paths;
        (everywhere, whole) = (isSmall, !problem.HasIntegers);
    }

    /// <summary>The gap, as an amount.</summary>
    private double Wanted => gap * Math.Max(1 / futures.Unit, Math.Abs(bound));

    /// <summary>Null if the problem is infeasible.</summary>
    public Solution? Run(int rounds)
    {
        var started = Stopwatch.GetTimestamp();
        solver.Tolerance = new(Share: Slack * gap);
        passes.Backward(StartingStates.Of(futures, passes));
        for (var round = 1; (whole && !isSmall ? passes.Sharpened() : solver.Start()) is var (root, ceiling); round++)
        {
            bound = Math.Min(bound, ceiling);
            var (lessons, isLate) = (solver.Lessons, Stopwatch.GetElapsedTime(started) > allowed);
            var mustEnd = isLate || round >= rounds;
            (solver.Tolerance, whole) = (new(Amount: Slack * Wanted / problem.Stages.Count), whole || mustEnd);

            var (ends, judged) = Judge(root, round);
            var isSettled = IsSettled(judged);
            if (best is not null && (mustEnd || (isSettled && whole && (everywhere || !problem.Graph.IsEnumerable))))
            {
                return Finish(best, isLate);
            }

            Learn(ends, round);
            var isStuck = solver.Lessons == lessons;
            if (best is not null && isStuck && everywhere && whole)
            {
                return Finish(best, isLate: false);
            }

            everywhere = isSmall || (isSettled && whole && problem.Graph.IsEnumerable);
            whole |= isSettled || isStuck || (!isSmall && judged?.Surprise <= 3 * Wanted);
            if (round > rounds + MostRounds)
            {
                throw new InvalidOperationException("'benders' finds no policy that is feasible in every scenario.");
            }
        }

        return null;
    }

    // The histories with most to teach: those that failed, and then those that the cuts foresaw worst.
    private static IEnumerable<Step> Telling(List<Step> ends, int count) =>
        ends.Distinct()
            .OrderByDescending(end =>
                end.Decision is null ? double.PositiveInfinity : end.History().Sum(step => step.Surprise)
            )
            .Take(count);

    /// <summary>A pass forward. It has no evaluation if a history fails.</summary>
    private (List<Step> Ends, Evaluation? Judged) Judge(Step root, int round)
    {
        // A risk measure looks away from good scenarios, which need a policy too.
        var plain = futures.Nested is null ? 0 : paths / 3;
        var ends = everywhere
            ? passes.Everywhere(root, whole)
            : passes.Along(root.Times(paths + plain), passes.Sampler(round, paths), whole, withRuns: false);
        if (ends.Exists(end => end.Decision is null))
        {
            return (ends, null);
        }

        var judged = everywhere ? Evaluation.Exact(futures, root, ends) : Evaluation.Estimated(root, ends, paths);
        if (whole && (best is not { IsExact: true } || (judged.IsExact && judged.Value > best.Value)))
        {
            best = judged;
        }

        return (ends, judged);
    }

    // Where whole numbers keep the gap open, the work is done once cuts have little more to give.
    private bool IsSettled(Evaluation? judged) =>
        judged is not null
        && (bound - (judged.Value - judged.Error) <= Wanted || (problem.HasIntegers && judged.Surprise <= Wanted));

    private void Learn(List<Step> ends, int round)
    {
        var settles = round == (futures.ForgetsSoon ? 1 : 2) && !isSmall && problem.Trials.Count == 0;
        if (!settles || !futures.ForgetsSoon)
        {
            passes.Backward(
                passes.Covering(passes.TrialsOf(isSmall ? ends : Telling(ends, everywhere ? 8 * Trials : Trials)))
            );
        }

        if (settles)
        {
            passes.Windows(ends, Wanted / problem.Stages.Count);
        }
    }

    private Solution Finish(Evaluation evaluation, bool isLate)
    {
        evaluation = isSmall && !problem.IsLive && problem.PoolsReserve ? WithOtherOffers(evaluation) : evaluation;
        var policy = new BendersPolicy(futures, solver, passes, evaluation);
        policy.Survey();
        return new Solution(
            policy,
            futures.Unit * Math.Min(evaluation.Value, bound),
            futures.Unit * evaluation.Error,
            futures.Unit * bound,
            isLate
        )
        {
            Trials = StartingStates.ToKeep(futures, evaluation.Ends),
        };
    }

    // Cuts do not see which whole machines an offer will need. On a small tree, other sizes of the first offers can simply be tried.
    private Evaluation WithOtherOffers(Evaluation found) =>
        (
            from offer in solver.Root.Offers
            from mw in futures.Layout.Sizes[offer.Offer].Spread(SizesTried)
            let root = solver.Start(new() { [offer.Offer] = mw })?.Root
            let ends = root is null ? null : passes.Everywhere(root, whole: true)
            where ends?.TrueForAll(end => end.Decision is not null) == true
            select Evaluation.Exact(futures, root, ends)
        )
            .Prepend(found)
            .MaxBy(one => one.Value)!;
}
