using HydroDaemon.Planning.Solvers.Dynamic.Curves;
using HydroDaemon.Planning.Solvers.Dynamic.Profits;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Holds the best way through one balance period: the curve that applies, and the level that it ends on.</summary>
internal readonly record struct PeriodDecision(ProfitCurve Profit, double EndLevel);

/// <summary>Takes the <see cref="BellmanStep"/> of a period in which some limits may hold only below a level.</summary>
/// <remarks>
/// Such a period has a concave profit Pₖ for each threshold Lₖ, with the limits lifted that the threshold lifts. So
/// <code>
/// W(s) = max over k of  max over q with s − q ≥ Lₖ of  Pₖ(q) + V(s − q)
/// </code>
/// which is exact. Whatever a lower threshold allows, a higher one allows too, so the intervals of start levels from
/// which they are feasible overlap.
/// </remarks>
internal static class ThresholdStep
{
    /// <summary>A further curve must be better by this share, so that rounding decides no tie.</summary>
    private const double RelativeTieTolerance = 1e-13;

    /// <summary>Computes W on an interval of start levels. Returns null if none of them is feasible.</summary>
    public static PiecewiseLinear? ValueBefore(
        ProfitCurve first,
        PiecewiseLinear valueAfter,
        double minLevel,
        double maxLevel,
        StorageState storage
    )
    {
        PiecewiseLinear? best = null;
        for (var curve = first; curve is not null; curve = curve.NextThreshold)
        {
            if (RestrictToThreshold(valueAfter, curve, storage) is { } allowed)
            {
                var tolerance = storage.LevelTolerance;
                var value = BellmanStep.ValueBefore(curve.ProfitByRelease, allowed, minLevel, maxLevel, tolerance);
                best = best is null ? value : Envelope.MaxOnUnion(best, value, storage.JumpWidth);
            }
        }

        return best;
    }

    /// <summary>Finds the best curve and end level for one start level. In a tie, it takes the lower threshold.</summary>
    public static PeriodDecision Decide(
        ProfitCurve first,
        PiecewiseLinear valueAfter,
        double startLevel,
        StorageState storage
    )
    {
        if (first.NextThreshold is null && first.MinEndLevel == 0)
        {
            return new PeriodDecision(first, BellmanStep.BestEndLevel(first.ProfitByRelease, valueAfter, startLevel));
        }

        Candidate? best = null;
        for (var curve = first; curve is not null; curve = curve.NextThreshold)
        {
            if (RestrictToThreshold(valueAfter, curve, storage) is { } allowed)
            {
                var candidate = Evaluate(curve, allowed, startLevel, storage.LevelTolerance);
                if (best is null || candidate.IsBetterThan(best.Value))
                {
                    best = candidate;
                }
            }
        }

        return best!.Value.Decision;
    }

    private static PiecewiseLinear? RestrictToThreshold(
        PiecewiseLinear value,
        ProfitCurve curve,
        StorageState storage
    ) => value.RestrictTo(curve.MinEndLevel, value.To, storage.LevelTolerance);

    private static Candidate Evaluate(
        ProfitCurve curve,
        PiecewiseLinear valueAfter,
        double startLevel,
        double tolerance
    )
    {
        var profit = curve.ProfitByRelease;
        var endLevel = BellmanStep.BestEndLevel(profit, valueAfter, startLevel);
        var release = startLevel - endLevel;
        var miss = profit.Covers(release, tolerance) ? 0 : Math.Max(profit.From - release, release - profit.To);
        var value = profit.ValueAt(release) + valueAfter.ValueAt(endLevel);
        return new Candidate(new PeriodDecision(curve, endLevel), miss, value);
    }

    /// <param name="Miss">By how much water the decision is infeasible.</param>
    private readonly record struct Candidate(PeriodDecision Decision, double Miss, double Value)
    {
        public bool IsBetterThan(Candidate other) =>
            Miss == other.Miss
                ? Value > other.Value + (RelativeTieTolerance * Math.Abs(other.Value))
                : Miss < other.Miss;
    }
}
