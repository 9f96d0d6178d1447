using System.Runtime.InteropServices;
using HydroDaemon.Planning.Solvers.Dynamic.Curves;

namespace HydroDaemon.Planning.Solvers.Dynamic.Profits;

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

    private readonly List<Piece> pieces = [];
    private readonly PiecewiseLinearBuilder points = new();

    /// <summary>For one piece after the other, how one unit of water along it changes the flow vector.</summary>
    private readonly List<double> flowRates = [];

    private int flowWidth;
    private bool keepsFlowsPerBlock;

    // The operation that has been reached: all blocks at their smallest release, plus the pieces taken so far.
    private double release;
    private double profit;
    private double[] flows = [];

    /// <summary>Whether all blocks so far have a feasible operation.</summary>
    public bool IsFeasible { get; private set; }

    private bool KeepsFlows => flowWidth > 0;

    /// <summary>Starts a new curve.</summary>
    /// <param name="flowWidth">The length of one flow vector.</param>
    /// <param name="flowVectorCount">0 for none, 1 for all blocks together, or else the number of blocks.</param>
    public void Reset(int flowWidth, int flowVectorCount)
    {
        this.flowWidth = flowVectorCount == 0 ? 0 : flowWidth;
        keepsFlowsPerBlock = flowVectorCount > 1;
        pieces.Clear();
        flowRates.Clear();
        release = 0;
        profit = 0;
        flows = KeepsFlows ? new double[flowWidth * flowVectorCount] : [];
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

        var flowOffset = keepsFlowsPerBlock ? block * flowWidth : 0;
        if (KeepsFlows)
        {
            program.AccumulateFlows(simplex.Values, factor: 1, flows.AsSpan(flowOffset));
        }

        CollectPieces(program, simplex, flowOffset);
    }

    /// <summary>Builds the curve, or returns null if the period has no feasible operation.</summary>
    /// <param name="maxRelease">The release at which the curve may end, because the lake cannot give more.</param>
    /// <param name="minEndLevel">The level at or above which the period must end for the curve to apply.</param>
    public ProfitCurve? Build(double maxRelease, double discount, double minEndLevel)
    {
        if (!IsFeasible)
        {
            return null;
        }

        var meritOrder = CollectionsMarshal.AsSpan(pieces);
        meritOrder.Sort();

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
        return new ProfitCurve(points.Build(), [.. flowsByPoint]) { MinEndLevel = minEndLevel };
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
            pieces.Add(new Piece(minSlope, length, pieces.Count, flowOffset, flowRates.Count));
            if (KeepsFlows)
            {
                AddFlowRates(program, valuesBefore, simplex.Values, walkedLength);
            }

            releaseBefore = simplex.Release;
        }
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
    private readonly record struct Piece(double Slope, double Length, int Sequence, int FlowOffset, int FlowRatesStart)
        : IComparable<Piece>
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
