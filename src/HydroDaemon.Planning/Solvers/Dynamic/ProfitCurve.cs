using System.Runtime.InteropServices;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>What some blocks can earn for each net release from the lake.</summary>
/// <param name="ProfitByRelease">Concave, and discounted.</param>
/// <param name="FlowsByPoint">For each point of the curve, what is done there; or nothing, if only the gain was wanted.</param>
internal sealed record ProfitCurve(PiecewiseLinear ProfitByRelease, double[][] FlowsByPoint)
{
    public void AccumulateFlows(double release, Span<double> ledger)
    {
        var i = ProfitByRelease.SegmentAt(release);
        var next = Math.Min(i + 1, FlowsByPoint.Length - 1);
        var share =
            next == i
                ? 0
                : Math.Max(0, (release - ProfitByRelease.X[i]) / (ProfitByRelease.X[next] - ProfitByRelease.X[i]));
        double[] from = FlowsByPoint[i],
            to = FlowsByPoint[next];
        for (var k = 0; k < from.Length; k++)
        {
            ledger[k] += from[k] + (share * (to[k] - from[k]));
        }
    }
}

/// <summary>Collects the merit orders of several blocks, and sorts their pieces into one.</summary>
internal sealed class ProfitCurveBuilder
{
    private readonly List<Piece> pieces = [];
    private readonly List<double> changes = [];
    private readonly PiecewiseLinearBuilder points = new();
    private double[] ledger = [];
    private double release;
    private double gain;
    private double charged;
    private double cycleLimit;
    private int width;
    private bool byBlock;

    public bool IsFeasible { get; set; }

    /// <param name="ledgerWidth">0 if only the gain is wanted.</param>
    /// <param name="ledgers">1 for the blocks together, or their number for a ledger each.</param>
    public void Reset(double limit, int ledgerWidth, int ledgers)
    {
        pieces.Clear();
        changes.Clear();
        (release, gain, charged, cycleLimit, width, byBlock, IsFeasible) = (
            0,
            0,
            0,
            limit,
            ledgerWidth,
            ledgers > 1,
            true
        );
        ledger = width == 0 ? [] : new double[width * ledgers];
    }

    /// <summary>Adds a block whose walk has just started.</summary>
    public void AddBlock(int block, BlockProgram program, ParametricSimplex walk, double reservePay)
    {
        var offset = byBlock ? block * width : 0;
        (release, gain, charged) = (
            release + walk.Release,
            gain + walk.Profit + reservePay,
            charged + Math.Max(0, -walk.Release)
        );
        if (width > 0)
        {
            program.AccumulateFlows(walk.Values, 1, ledger.AsSpan(offset));
        }

        Span<double> before = stackalloc double[width > 0 ? program.ColumnCount : 0];
        var (from, steepest) = (walk.Release, double.PositiveInfinity);
        for (
            walk.Values[..before.Length].CopyTo(before);
            walk.TryAdvance(out var slope);
            walk.Values[..before.Length].CopyTo(before)
        )
        {
            var length = walk.Release - from;
            if (length <= 0)
            {
                continue;
            }

            steepest = Math.Min(steepest, slope);
            var piece = new Piece(
                steepest,
                pieces.Count,
                walk.IsUnbounded ? double.PositiveInfinity : length,
                offset,
                changes.Count,
                Charges: false
            );
            if (width > 0)
            {
                CollectionsMarshal.SetCount(changes, changes.Count + width);
                var change = CollectionsMarshal.AsSpan(changes)[piece.Change..];
                change.Clear();
                for (var j = 0; j < before.Length; j++)
                {
                    before[j] = walk.Values[j] - before[j];
                }

                program.AccumulateFlows(before, 1 / length, change);
            }

            var charging = double.IsFinite(cycleLimit) ? Math.Clamp(-from, 0, piece.Length) : 0;
            if (charging > 0)
            {
                pieces.Add(piece with { Length = charging, Charges = true });
            }

            pieces.Add(piece with { Order = pieces.Count, Length = piece.Length - charging });
            from = walk.Release;
        }
    }

    /// <param name="most">No release beyond this is of interest.</param>
    public ProfitCurve? Build(double most, double discount)
    {
        var sorted = CollectionsMarshal.AsSpan(pieces);
        sorted.Sort();
        if (!IsFeasible || (double.IsFinite(cycleLimit) && !LimitCycling(sorted)))
        {
            return null;
        }

        var ledgers = new List<double[]>();
        points.Count = 0;
        var slope = double.NaN;
        foreach (var piece in sorted)
        {
            var length = Math.Min(piece.Length, most - release);
            if (length > 1e-13 * most)
            {
                // Pieces of one slope become one, so that blocks that are alike share the water.
                if (!(slope - piece.Slope <= 1e-12 * Math.Abs(slope)))
                {
                    Mark();
                }

                slope = piece.Slope;
                Take(piece, length);
            }
        }

        Mark();
        return new ProfitCurve(points.Build(), [.. ledgers]);

        void Mark()
        {
            var count = points.Count;
            points.Add(release, discount * gain);
            if (width > 0 && points.Count > count)
            {
                ledgers.Add([.. ledger]);
            }
        }
    }

    // Pieces that would overfill the basin are given up from the start, and those that would overdraw it are cut off.
    private bool LimitCycling(Span<Piece> sorted)
    {
        var (excess, left) = (charged - cycleLimit, cycleLimit - (release + charged));
        foreach (ref var piece in sorted)
        {
            var length = Math.Clamp(piece.Charges ? excess : left, 0, piece.Length);
            if (piece.Charges)
            {
                Take(piece, length);
                (excess, piece) = (excess - length, piece with { Length = piece.Length - length });
            }
            else
            {
                (left, piece) = (left - length, piece with { Length = length });
            }
        }

        return Math.Max(excess, -left) <= 1e-9 * cycleLimit;
    }

    private void Take(in Piece piece, double length)
    {
        (release, gain) = (release + length, gain + (length * piece.Slope));
        for (var k = 0; k < width; k++)
        {
            ledger[piece.Offset + k] += length * changes[piece.Change + k];
        }
    }

    /// <param name="Change">Where its ledger for one unit of water is kept.</param>
    /// <param name="Charges">Whether the lake still rises in the block, along this piece.</param>
    private readonly record struct Piece(double Slope, int Order, double Length, int Offset, int Change, bool Charges)
        : IComparable<Piece>
    {
        public int CompareTo(Piece other) =>
            Slope > other.Slope ? -1
            : Slope < other.Slope ? 1
            : Order - other.Order;
    }
}
