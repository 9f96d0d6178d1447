using System.Diagnostics;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// The rounds of one solve: a pass forward judges the policy, and one backward adds cuts. Passes are relaxed and sampled at first,
/// which is cheaper. They take whole numbers, and then every scenario, once the end is near.
/// </summary>
internal sealed class Training
{
    public const int MaxIterations = 2000;

    private const int Paths = 24;
    private const int Steps = 5000;
    private const int Trials = 6;
    private const int SizesTried = 9;

    // The share of the gap by which the nodes' programs together may overrate the future.
    private const double Slack = 0.2;

    private readonly FutureValueFunctions futures;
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
    private PolicyEvaluation? best;

    public Training(FutureValueFunctions futures, NodeSolver solver, SolveOptions options, double gap)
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
            problem.Graph.UnrolledNodeCounts.Sum() <= Math.Max(500, 2 * problem.Stages.Sum(stage => stage.Nodes.Count));
        paths = futures.HasShortTermStorageOnly ? Math.Clamp(Steps / problem.Stages.Count, Paths / 3, Paths) : Paths;
        (everywhere, whole) = (isSmall, !problem.HasIntegers);
    }

    /// <summary>The gap, as an amount.</summary>
    private double Wanted => gap * Math.Max(1 / futures.MoneyUnit, Math.Abs(bound));

    /// <summary>Null if the problem is infeasible.</summary>
    public Solution? Run(int rounds)
    {
        var started = Stopwatch.GetTimestamp();
        solver.Tolerance = new(Relative: Slack * gap);
        passes.Backward(WarmStart.CreateTrialPoints(futures, passes));
        for (
            var round = 1;
            (whole && !isSmall ? passes.Sharpened() : solver.SolveFirstStage()) is var (root, ceiling);
            round++
        )
        {
            bound = Math.Min(bound, ceiling);
            var (lessons, isLate) = (solver.CutsAdded, Stopwatch.GetElapsedTime(started) > allowed);
            var mustEnd = isLate || round >= rounds;
            (solver.Tolerance, whole) = (new(Absolute: Slack * Wanted / problem.Stages.Count), whole || mustEnd);

            var (ends, judged) = Judge(root, round);
            var isSettled = IsSettled(judged);
            if (best is not null && (mustEnd || (isSettled && whole && (everywhere || !problem.Graph.IsEnumerable))))
            {
                return Finish(best, isLate);
            }

            Learn(ends, round);
            var isStuck = solver.CutsAdded == lessons;
            if (best is not null && isStuck && everywhere && whole)
            {
                return Finish(best, isLate: false);
            }

            everywhere = isSmall || (isSettled && whole && problem.Graph.IsEnumerable);
            whole |= isSettled || isStuck || (!isSmall && judged?.BellmanResidual <= 3 * Wanted);
            if (round > rounds + MaxIterations)
            {
                throw new InvalidOperationException("'benders' finds no policy that is feasible in every scenario.");
            }
        }

        return null;
    }

    // The histories with most to teach: those that failed, and then those that the cuts foresaw worst.
    private static IEnumerable<ForwardStep> Telling(List<ForwardStep> ends, int count) =>
        ends.Distinct()
            .OrderByDescending(end =>
                end.Solution is null ? double.PositiveInfinity : end.PathToRoot().Sum(step => step.BellmanResidual)
            )
            .Take(count);

    /// <summary>A pass forward. It has no evaluation if a history fails.</summary>
    private (List<ForwardStep> Ends, PolicyEvaluation? Judged) Judge(ForwardStep root, int round)
    {
        // A risk measure looks away from good scenarios, which need a policy too.
        var plain = futures.NestedRisk is null ? 0 : paths / 3;
        var ends = everywhere
            ? passes.Everywhere(root, whole)
            : passes.Along(root.Repeat(paths + plain), passes.Sampler(round, paths), whole, withRuns: false);
        if (ends.Exists(end => end.Solution is null))
        {
            return (ends, null);
        }

        var judged = everywhere
            ? PolicyEvaluation.FromAllScenarios(futures, root, ends)
            : PolicyEvaluation.FromSample(root, ends, paths);
        if (whole && (best is not { IsExact: true } || (judged.IsExact && judged.Value > best.Value)))
        {
            best = judged;
        }

        return (ends, judged);
    }

    // Where whole numbers keep the gap open, the work is done once cuts have little more to give.
    private bool IsSettled(PolicyEvaluation? judged) =>
        judged is not null
        && (
            bound - (judged.Value - judged.Error) <= Wanted || (problem.HasIntegers && judged.BellmanResidual <= Wanted)
        );

    private void Learn(List<ForwardStep> ends, int round)
    {
        var settles =
            round == (futures.HasShortTermStorageOnly ? 1 : 2) && !isSmall && problem.WarmStartStates.Count == 0;
        if (!settles || !futures.HasShortTermStorageOnly)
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

    private Solution Finish(PolicyEvaluation evaluation, bool isLate)
    {
        evaluation = isSmall && !problem.IsLive && problem.HasPooledReserve ? WithOtherOffers(evaluation) : evaluation;
        var policy = new BendersPolicy(futures, solver, passes, evaluation);
        policy.AddCutsAcrossLevels();
        return new Solution(
            policy,
            futures.MoneyUnit * Math.Min(evaluation.Value, bound),
            futures.MoneyUnit * evaluation.Error,
            futures.MoneyUnit * bound,
            isLate
        )
        {
            WarmStartStates = WarmStart.CaptureStates(futures, evaluation.Ends),
        };
    }

    // Cuts do not see which whole machines an offer will need. On a small tree, other sizes of the first offers can simply be tried.
    private PolicyEvaluation WithOtherOffers(PolicyEvaluation found) =>
        (
            from offer in solver.Root.Offers
            from mw in futures.Layout.OfferRanges[offer.Offer].SpreadSizes(SizesTried)
            let root = solver.SolveFirstStage(new() { [offer.Offer] = mw })?.Root
            let ends = root is null ? null : passes.Everywhere(root, whole: true)
            where ends?.TrueForAll(end => end.Solution is not null) == true
            select PolicyEvaluation.FromAllScenarios(futures, root, ends)
        )
            .Prepend(found)
            .MaxBy(one => one.Value)!;
}
