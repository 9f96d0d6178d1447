namespace HydroDaemon.Planning.Solvers.Dynamic.Curves;

/// <summary>
/// Collects the points of a curve from left to right. Its arrays are kept from one curve to the next.
/// </summary>
internal sealed class PiecewiseLinearBuilder
{
    private const int InitialCapacity = 256;

    private double[] positions = new double[InitialCapacity];
    private double[] values = new double[InitialCapacity];

    /// <summary>The number of points so far.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<double> X => positions.AsSpan(0, Count);

    public ReadOnlySpan<double> Y => values.AsSpan(0, Count);

    /// <summary>
    /// Adds a point at the right. A point that does not lie beyond the last one is merged with it, and the greater
    /// value is kept.
    /// </summary>
    public void Add(double x, double y)
    {
        if (Count > 0 && x <= positions[Count - 1])
        {
            values[Count - 1] = Math.Max(values[Count - 1], y);
            return;
        }

        if (Count == positions.Length)
        {
            Array.Resize(ref positions, 2 * Count);
            Array.Resize(ref values, 2 * Count);
        }

        positions[Count] = x;
        values[Count] = y;
        Count++;
    }

    public void RemoveLast() => Count--;

    public void Clear() => Count = 0;

    public PiecewiseLinear Build() => new(positions[..Count], values[..Count]);
}
