using System.Runtime.CompilerServices;
using HydroDaemon.Planning.Solvers.Dynamic.Curves;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Weighs what water earns in one balance period against what it is worth afterwards.</summary>
/// <remarks>
/// Bellman's equation for one period is
/// <code>
/// W(s) = max over q of  P(q) + V(s − q)
/// </code>
/// where s is the level at the start, q the net release (outflow less inflow and pumping), P the period's profit and
/// V the value of the level at its end. P must be concave. V may have any shape: it has dents and jumps where reserve
/// is switched on. The result is exact, since neither levels nor releases are put on a grid.
/// </remarks>
internal static class BellmanStep
{
    /// <summary>Values that differ by less than this share are a tie, since the difference may be rounding.</summary>
    private const double RelativeTieTolerance = 1e-13;

    /// <summary>Slopes that differ by less than this, in money per unit of water, are a tie.</summary>
    private const double SlopeTieTolerance = 1e-9;

    /// <summary>Computes W on an interval of start levels. Returns null if none of them is feasible.</summary>
    /// <param name="profit">P, by net release.</param>
    /// <param name="valueAfter">V, by end level.</param>
    /// <param name="levelTolerance">By how much a level may miss the feasible range through rounding.</param>
    public static PiecewiseLinear? ValueBefore(
        PiecewiseLinear profit,
        PiecewiseLinear valueAfter,
        double minLevel,
        double maxLevel,
        double levelTolerance
    )
    {
        if (minLevel != maxLevel)
        {
            return MaxPlusConvolution.Compute(profit, valueAfter, minLevel, maxLevel, levelTolerance);
        }

        // Only one start level is wanted, so a search is enough.
        var startLevel = minLevel;
        var endLevel = BestEndLevel(profit, valueAfter, startLevel);
        var release = startLevel - endLevel;
        if (!profit.Covers(release, levelTolerance))
        {
            return null;
        }

        return new PiecewiseLinear([startLevel], [profit.ValueAt(release) + valueAfter.ValueAt(endLevel)]);
    }

    /// <summary>
    /// Finds the best end level s − q for one start level s. In a tie, it keeps more water. If no release is feasible,
    /// it returns the nearer end of V's interval.
    /// </summary>
    /// <remarks>
    /// P(q) + V(s − q) is piecewise linear in q, so it has its maximum at a point of P or of V. The search visits these
    /// from the highest end level downwards. It stops once P is no steeper than the flattest segment of V: P only gets
    /// flatter, so from there on every further unit earns no more than it is worth in the lake.
    /// </remarks>
    public static double BestEndLevel(PiecewiseLinear profit, PiecewiseLinear valueAfter, double startLevel)
    {
        var minEndLevel = Math.Max(valueAfter.From, startLevel - profit.To);
        var maxEndLevel = Math.Min(valueAfter.To, startLevel - profit.From);
        if (minEndLevel >= maxEndLevel)
        {
            return Math.Min(minEndLevel, valueAfter.To);
        }

        var releases = profit.X;
        var profits = profit.Y;
        var profitSlopes = profit.Slopes;
        var levels = valueAfter.X;
        var values = valueAfter.Y;
        var minUsefulSlope = valueAfter.MinSlope + SlopeTieTolerance;

        // Start from the smallest release. The index i walks up the segments of P, and j down the points of V.
        var minRelease = startLevel - maxEndLevel;
        var i = profit.SegmentAt(minRelease);
        var j = valueAfter.SegmentAt(maxEndLevel);
        var firstValue = profit.ValueOnSegment(i, minRelease) + valueAfter.ValueOnSegment(j, maxEndLevel);
        var best = new BestLevel(maxEndLevel, firstValue);

        var searchedDownTo = maxEndLevel;
        while (searchedDownTo > minEndLevel && profitSlopes[i] > minUsefulSlope)
        {
            // Segment i of P leads to the end levels between these two.
            var top = startLevel - releases[i];
            var bottom = double.MaxNative(minEndLevel, startLevel - releases[i + 1]);
            var slope = profitSlopes[i];
            while (levels[j] > bottom)
            {
                var profitAtPoint = profits[i] + (slope * (top - levels[j]));
                best.Consider(levels[j], profitAtPoint + values[j]);
                j--;
            }

            var profitAtBottom = profits[i] + (slope * (top - bottom));
            best.Consider(bottom, profitAtBottom + valueAfter.ValueOnSegment(j, bottom));
            searchedDownTo = bottom;
            i++;
        }

        return best.Level;
    }

    /// <summary>Keeps the best end level of a search. In a tie, the one that was seen first stays.</summary>
    private struct BestLevel(double firstLevel, double firstValue)
    {
        private readonly double tieTolerance = RelativeTieTolerance * Math.Abs(firstValue);
        private double bestValue = firstValue;

        public double Level { get; private set; } = firstLevel;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Consider(double level, double value)
        {
            if (value > bestValue + tieTolerance)
            {
                Level = level;
                bestValue = value;
            }
        }
    }
}
