using System.Runtime.InteropServices;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Combines the merit orders of the blocks of one balance period into one <see cref="ProfitCurve"/>.</summary>
/// <remarks>
/// The blocks share nothing but the water, so with the concave profit Pᵦ of each block, the period earns
/// <code>
/// P(q) = max Σ Pᵦ(qᵦ)   subject to   Σ qᵦ = q.
/// </code>
/// This is a continuous knapsack problem, for which the greedy choice is optimal: start every block at its smallest
/// release, and then take the linear pieces of all blocks in the order of falling slope. A block's own slopes fall,
/// so its pieces are taken in their proper order. A builder is reused for one curve after another.
/// </remarks>
internal sealed class ProfitCurveBuilder
{
    /// <summary>A piece shorter than this share of the greatest release is rounding, and is left out.</summary>
    private const double RelativeLengthTolerance = 1e-13;

    /// <summary>Slopes that differ by no more than this share count as one slope.</summary>
    private const double RelativeSlopeTolerance = 1e-12;

    /// <summary>The share by which the cycle limit may be exceeded through rounding.</summary>
    private const double RelativeCycleTolerance = 1e-9;

    private readonly List<Piece> pieces = [];
    private readonly PiecewiseLinearBuilder points = new();

    /// <summary>For one piece after the other, how one unit of water along it changes the flow vector.</summary>
    private readonly List<double> flowRates = [];

    private double cycleLimit;
    private int flowWidth;
    private bool keepsFlowsPerBlock;

    // The operation that has been reached: all blocks at their smallest release, plus the pieces taken so far.
    private double release;
    private double profit;
    private double[] flows = [];

    /// <summary>The sum by which the lake rises in the blocks in which it rises, at their smallest release.</summary>
    private double initialFilling;

    /// <summary>Whether all blocks so far have a feasible operation.</summary>
    public bool IsFeasible { get; private set; }

    private bool KeepsFlows => flowWidth > 0;

    private bool HasCycleLimit => double.IsFinite(cycleLimit);

    /// <summary>Starts a new curve.</summary>
    /// <param name="cycleLimit">The period's <see cref="Problem.CycleLimit"/>, which may be infinite.</param>
    /// <param name="flowWidth">The length of one flow vector.</param>
    /// <param name="flowVectorCount">0 for none, 1 for all blocks together, or else the number of blocks.</param>
    public void Reset(double cycleLimit, int flowWidth, int flowVectorCount)
    {
        this.cycleLimit = cycleLimit;
        this.flowWidth = flowVectorCount == 0 ? 0 : flowWidth;
        keepsFlowsPerBlock = flowVectorCount > 1;
        pieces.Clear();
        flowRates.Clear();
        release = 0;
        profit = 0;
        flows = KeepsFlows ? new double[flowWidth * flowVectorCount] : [];
        initialFilling = 0;
        IsFeasible = true;
    }

    /// <summary>Notes that a block has no feasible operation, so that the period has none either.</summary>
    public void MarkInfeasible() => IsFeasible = false;

    /// <summary>
    /// Adds a block, by walking its simplex from the smallest release, where it must stand, to the end.
    /// </summary>
    /// <param name="reserveRevenue">What the block earns by holding reserve, whatever it releases.</param>
    public void AddBlock(int block, BlockProgram program, ParametricSimplex simplex, double reserveRevenue)
    {
        release += simplex.Release;
        profit = profit + simplex.Profit + reserveRevenue;
        initialFilling += Math.Max(0, -simplex.Release);

        var flowOffset = keepsFlowsPerBlock ? block * flowWidth : 0;
        if (KeepsFlows)
        {
            program.AccumulateFlows(simplex.Values, factor: 1, flows.AsSpan(flowOffset));
        }

        CollectPieces(program, simplex, flowOffset);
    }

    /// <summary>Builds the curve, or returns null if the period has no feasible operation.</summary>
    /// <param name="maxRelease">The release at which the curve may end, because the lake cannot give more.</param>
    public ProfitCurve? Build(double maxRelease, double discount)
    {
        if (!IsFeasible)
        {
            return null;
        }

        var meritOrder = CollectionsMarshal.AsSpan(pieces);
        meritOrder.Sort();
        if (HasCycleLimit && !TryApplyCycleLimit(meritOrder))
        {
            return null;
        }

        var flowsByPoint = new List<double[]>();
        points.Clear();

        // Every comparison with NaN is false, so the first piece starts a segment.
        var previousSlope = double.NaN;
        foreach (var piece in meritOrder)
        {
            var length = Math.Min(piece.Length, maxRelease - release);
            if (length <= RelativeLengthTolerance * maxRelease)
            {
                continue;
            }

            // Pieces of one slope form one segment, so that blocks that are alike share the water evenly.
            var continuesSegment = previousSlope - piece.Slope <= RelativeSlopeTolerance * Math.Abs(previousSlope);
            if (!continuesSegment)
            {
                AddPoint(discount, flowsByPoint);
            }

            previousSlope = piece.Slope;
            Take(piece, length);
        }

        AddPoint(discount, flowsByPoint);
        return new ProfitCurve(points.Build(), [.. flowsByPoint]);
    }

    private void CollectPieces(BlockProgram program, ParametricSimplex simplex, int flowOffset)
    {
        Span<double> valuesBefore = stackalloc double[KeepsFlows ? program.ColumnCount : 0];
        var releaseBefore = simplex.Release;
        var minSlope = double.PositiveInfinity;
        while (true)
        {
            if (KeepsFlows)
            {
                simplex.Values.CopyTo(valuesBefore);
            }

            if (!simplex.TryAdvance(out var slope))
            {
                return;
            }

            var walkedLength = simplex.Release - releaseBefore;
            if (walkedLength <= 0)
            {
                continue;
            }

            // Rounding must not let a slope rise, or sorting would put the block's pieces out of order.
            minSlope = Math.Min(minSlope, slope);
            var length = simplex.IsUnbounded ? double.PositiveInfinity : walkedLength;
            AddPiece(new Piece(minSlope, length, pieces.Count, flowOffset, flowRates.Count), releaseBefore);
            if (KeepsFlows)
            {
                AddFlowRates(program, valuesBefore, simplex.Values, walkedLength);
            }

            releaseBefore = simplex.Release;
        }
    }

    /// <summary>Adds a piece. Under a cycle limit, it is split where the block turns from filling to drawing.</summary>
    private void AddPiece(Piece piece, double releaseAtStart)
    {
        var fillingLength = HasCycleLimit ? Math.Clamp(-releaseAtStart, 0, piece.Length) : 0;
        if (fillingLength > 0)
        {
            pieces.Add(piece with { Length = fillingLength, ReducesFilling = true });
        }

        pieces.Add(piece with { Length = piece.Length - fillingLength, Sequence = pieces.Count });
    }

    /// <summary>Appends the change of the flows for each unit of water. It overwrites the values before.</summary>
    private void AddFlowRates(
        BlockProgram program,
        Span<double> valuesBefore,
        ReadOnlySpan<double> valuesAfter,
        double walkedLength
    )
    {
        var changes = valuesBefore;
        for (var column = 0; column < changes.Length; column++)
        {
            changes[column] = valuesAfter[column] - valuesBefore[column];
        }

        CollectionsMarshal.SetCount(flowRates, flowRates.Count + flowWidth);
        var rates = CollectionsMarshal.AsSpan(flowRates)[^flowWidth..];
        rates.Clear();
        program.AccumulateFlows(changes, factor: 1 / walkedLength, rates);
    }

    /// <summary>
    /// Keeps both the sum by which the blocks fill the lake and the sum that they draw from it within the cycle limit.
    /// Returns false if that cannot be done.
    /// </summary>
    /// <remarks>
    /// Filling falls as pieces are taken, so the best pieces that reduce it are taken at once, until it fits. Drawing
    /// rises as pieces are taken, so the other pieces are cut off where it reaches the limit.
    /// </remarks>
    private bool TryApplyCycleLimit(Span<Piece> meritOrder)
    {
        var initialDrawing = release + initialFilling;
        var excessFilling = initialFilling - cycleLimit;
        var drawingLeft = cycleLimit - initialDrawing;
        foreach (ref var piece in meritOrder)
        {
            if (piece.ReducesFilling)
            {
                var forcedLength = Math.Clamp(excessFilling, 0, piece.Length);
                Take(piece, forcedLength);
                excessFilling -= forcedLength;
                piece = piece with { Length = piece.Length - forcedLength };
            }
            else
            {
                var allowedLength = Math.Clamp(drawingLeft, 0, piece.Length);
                drawingLeft -= allowedLength;
                piece = piece with { Length = allowedLength };
            }
        }

        var excessDrawing = -drawingLeft;
        return Math.Max(excessFilling, excessDrawing) <= RelativeCycleTolerance * cycleLimit;
    }

    /// <summary>Releases so much more water along a piece.</summary>
    private void Take(in Piece piece, double length)
    {
        release += length;
        profit += length * piece.Slope;
        for (var entry = 0; entry < flowWidth; entry++)
        {
            flows[piece.FlowOffset + entry] += length * flowRates[piece.FlowRatesStart + entry];
        }
    }

    /// <summary>Makes the operation that has been reached a point of the curve.</summary>
    private void AddPoint(double discount, List<double[]> flowsByPoint)
    {
        var countBefore = points.Count;
        points.Add(release, discount * profit);
        var isNewPoint = points.Count > countBefore;
        if (KeepsFlows && isNewPoint)
        {
            flowsByPoint.Add([.. flows]);
        }
    }

    /// <summary>Holds one linear piece of a block's profit. Pieces sort by falling slope.</summary>
    /// <param name="Slope">The profit for each unit of water.</param>
    /// <param name="Length">The water that it can use, which may be infinite.</param>
    /// <param name="Sequence">The order in which it was added, which breaks ties.</param>
    /// <param name="FlowOffset">Where its block's flow vector starts in <see cref="flows"/>.</param>
    /// <param name="FlowRatesStart">Where its entries start in <see cref="flowRates"/>.</param>
    /// <param name="ReducesFilling">Whether the block's net release is still negative along it.</param>
    private readonly record struct Piece(
        double Slope,
        double Length,
        int Sequence,
        int FlowOffset,
        int FlowRatesStart,
        bool ReducesFilling = false
    ) : IComparable<Piece>
    {
        public int CompareTo(Piece other)
        {
            if (Slope > other.Slope)
            {
                return -1;
            }

            return Slope < other.Slope ? 1 : Sequence - other.Sequence;
        }
    }
}
