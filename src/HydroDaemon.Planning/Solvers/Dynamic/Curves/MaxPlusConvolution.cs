using System.Runtime.CompilerServices;

namespace HydroDaemon.Planning.Solvers.Dynamic.Curves;

/// <summary>Computes the <see cref="BellmanStep"/> for all start levels at once.</summary>
/// <remarks>
/// <para>
/// W(s) = max over q of P(q) + V(s − q) is the max-plus convolution of the profit P and the value V, both piecewise
/// linear. It is computed in three steps.
/// </para>
/// <para>
/// 1. V is cut at its dents, where the slope rises, into concave runs V₁, V₂, … from left to right. The best end level
/// lies in one of them, so W = max(W₁, W₂, …), where Wₖ is the convolution of P and Vₖ.
/// </para>
/// <para>
/// 2. The convolution of two concave functions adds the areas below their graphs as sets (Rockafellar, "Convex
/// Analysis", 1970, section 5, where it is the infimal convolution of convex ones). So Wₖ starts at the sum of their
/// first points, and consists of the segments of both, steepest first. In a planner's words, each further unit of
/// water is released or kept, whichever earns more.
/// </para>
/// <para>
/// 3. Since P is concave, the best end level never falls as the start level rises (Topkis, "Minimizing a Submodular
/// Function on a Lattice", 1978). Once a later run is ahead of the earlier ones, it therefore stays ahead. So Wₖ
/// crosses max(W₁, …, Wₖ₋₁) only once, and replaces everything to the right of that crossing.
/// </para>
/// </remarks>
internal static class MaxPlusConvolution
{
    /// <summary>A dent whose depth is within this share of the value is rounding, and does not end a run.</summary>
    private const double RelativeDentTolerance = 1e-13;

    /// <summary>Results of up to this many points are copied by way of the stack, where they take 16 KB.</summary>
    private const int MaxPointsOnStack = 1024;

    /// <summary>Holds the maximum over the runs so far at its start, and the latest Wₖ at its end.</summary>
    [ThreadStatic]
    private static Vertex[]? threadBuffer;

    /// <summary>Computes W on an interval of start levels. Returns null if none of them is feasible.</summary>
    public static PiecewiseLinear? Compute(
        PiecewiseLinear profit,
        PiecewiseLinear valueAfter,
        double minLevel,
        double maxLevel,
        double levelTolerance
    )
    {
        var envelope = ComputeEnvelopeOfRuns(profit, valueAfter);
        var count = envelope.Length;
        var levels = count <= MaxPointsOnStack ? stackalloc double[count] : new double[count];
        var values = count <= MaxPointsOnStack ? stackalloc double[count] : new double[count];
        for (var i = 0; i < count; i++)
        {
            levels[i] = envelope[i].X;
            values[i] = envelope[i].Y;
        }

        return PiecewiseLinear.FromPointsWithin(levels, values, minLevel, maxLevel, levelTolerance);
    }

    /// <summary>Computes max(W₁, W₂, …). The result is valid until the thread's next call.</summary>
    private static ReadOnlySpan<Vertex> ComputeEnvelopeOfRuns(PiecewiseLinear profit, PiecewiseLinear valueAfter)
    {
        var maxRunLength = valueAfter.X.Length + profit.X.Length;
        var envelopeLength = 0;
        var runStart = 0;
        Span<Vertex> buffer;
        do
        {
            // There must be room for the new run, and for the envelope to grow by all of it.
            buffer = GetBuffer(minLength: envelopeLength + (2 * maxRunLength));
            var run = ConvolveRun(profit, valueAfter, runStart, buffer[^maxRunLength..], out var runEnd);
            envelopeLength = AddRunToEnvelope(buffer, envelopeLength, run);
            runStart = runEnd;
        } while (runStart < valueAfter.X.Length - 1);

        return buffer[..envelopeLength];
    }

    /// <summary>Returns the thread's buffer, which keeps its content when it has to grow.</summary>
    private static Vertex[] GetBuffer(int minLength)
    {
        if (threadBuffer is null || threadBuffer.Length < minLength)
        {
            Array.Resize(ref threadBuffer, 2 * minLength);
        }

        return threadBuffer;
    }

    /// <summary>Computes Wₖ for one concave run of V, by merging its segments with those of P (step 2).</summary>
    /// <param name="runStart">The point of V at which the run starts.</param>
    /// <param name="runEnd">The point of V at which the run turns out to end: the next dent, or the last point.</param>
    /// <returns>The part of <paramref name="output"/> that was written.</returns>
    private static Span<Vertex> ConvolveRun(
        PiecewiseLinear profit,
        PiecewiseLinear valueAfter,
        int runStart,
        Span<Vertex> output,
        out int runEnd
    )
    {
        var releases = profit.X;
        var profits = profit.Y;
        var profitSlopes = profit.Slopes;
        var levels = valueAfter.X;
        var values = valueAfter.Y;
        var valueSlopes = valueAfter.Slopes;

        // Each vertex is point i of P plus point j of V. A list of segments that is used up has the slope −∞.
        var i = 0;
        var j = runStart;
        var valueSlope = valueSlopes[j];
        var minSlopeOfRun = double.PositiveInfinity;
        var count = 0;
        while (true)
        {
            var startLevel = releases[i] + levels[j];
            var value = profits[i] + values[j];
            if (count > 0 && startLevel <= output[count - 1].X)
            {
                // The last segment was so short that it vanished in rounding, so this vertex replaces its start.
                count--;
            }

            if (valueSlope > profitSlopes[i])
            {
                // The next unit of water is better kept.
                output[count] = new Vertex(startLevel, value, valueSlope);
                minSlopeOfRun = double.MinNative(minSlopeOfRun, valueSlope);
                j++;
                var endsRun = IsDent(levels, values, j, slopeRise: valueSlopes[j] - minSlopeOfRun);
                valueSlope = endsRun ? double.NegativeInfinity : valueSlopes[j];
            }
            else if (i < releases.Length - 1)
            {
                // The next unit of water is better released.
                output[count] = new Vertex(startLevel, value, profitSlopes[i]);
                i++;
            }
            else
            {
                output[count] = new Vertex(startLevel, value, Slope: 0);
                runEnd = j;
                return output[..(count + 1)];
            }

            count++;
        }
    }

    /// <summary>Whether the slope of V rises at a point by more than the rounding of the values explains.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsDent(double[] levels, double[] values, int point, double slopeRise) =>
        slopeRise > 0
        && slopeRise * (levels[point + 1] - levels[point]) > RelativeDentTolerance * Math.Abs(values[point]);

    /// <summary>Replaces the envelope by Wₖ to the right of their crossing (step 3).</summary>
    /// <returns>The new length of the envelope, which stands at the start of the buffer.</returns>
    private static int AddRunToEnvelope(Span<Vertex> buffer, int envelopeLength, ReadOnlySpan<Vertex> run)
    {
        if (envelopeLength == 0)
        {
            run.CopyTo(buffer);
            return run.Length;
        }

        var (x, envelopeSegment, runSegment) = FindCrossing(buffer[..envelopeLength], run);

        // Keep the vertices that lie strictly before the crossing.
        var length = buffer[envelopeSegment].X < x ? envelopeSegment + 1 : envelopeSegment;

        // The crossing becomes a vertex, unless the run has its next one right there.
        var rest = run[(runSegment + 1)..];
        if (rest.IsEmpty || x < rest[0].X)
        {
            buffer[length] = new Vertex(x, run[runSegment].ValueAt(x), run[runSegment].Slope);
            length++;
        }

        rest.CopyTo(buffer[length..]);
        return length + rest.Length;
    }

    /// <summary>
    /// Finds the level from which the run is at least as good as the envelope. The run reaches further to the right,
    /// so the search starts at the envelope's end and goes left through the vertices of both while the run leads.
    /// </summary>
    private static Crossing FindCrossing(ReadOnlySpan<Vertex> envelope, ReadOnlySpan<Vertex> run)
    {
        var envelopeSegment = envelope.Length - 1;
        var x = envelope[envelopeSegment].X;
        var runSegment = run.Length - 1;
        while (runSegment > 0 && run[runSegment].X > x)
        {
            runSegment--;
        }

        var overlapStart = double.MaxNative(run[0].X, envelope[0].X);
        var lead = run[runSegment].ValueAt(x) - envelope[envelopeSegment].Y;
        while (lead >= 0 && x > overlapStart)
        {
            if (envelope[envelopeSegment].X >= x)
            {
                envelopeSegment--;
            }

            if (run[runSegment].X >= x)
            {
                runSegment--;
            }

            // Both are straight between leftX and x.
            var leftX = double.MaxNative(envelope[envelopeSegment].X, run[runSegment].X);
            var leftLead = run[runSegment].ValueAt(leftX) - envelope[envelopeSegment].ValueAt(leftX);
            if (leftLead < 0)
            {
                var share = lead / (lead - leftLead);
                var crossingX = double.MaxNative(leftX, x + (share * (leftX - x)));
                return new Crossing(crossingX, envelopeSegment, runSegment);
            }

            x = leftX;
            lead = leftLead;
        }

        return new Crossing(x, envelopeSegment, runSegment);
    }

    /// <summary>Holds a point of W, and the slope of the segment to its right.</summary>
    private readonly record struct Vertex(double X, double Y, double Slope)
    {
        public double ValueAt(double x) => Y + (Slope * (x - X));
    }

    /// <summary>Holds the level at which a run takes over, and the segments on which that level lies.</summary>
    private readonly record struct Crossing(double X, int EnvelopeSegment, int RunSegment);
}
