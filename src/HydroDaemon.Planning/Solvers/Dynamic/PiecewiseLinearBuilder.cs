namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>A curve under construction. The arrays are kept from one use to the next.</summary>
internal sealed class PiecewiseLinearBuilder
{
    public double[] X { get; private set; } = new double[256];

    public double[] Y { get; private set; } = new double[256];

    public int Count { get; set; }

    /// <summary>Adds a point at the right. One that is not beyond the last only raises that.</summary>
    public void Add(double x, double y)
    {
        if (Count > 0 && x <= X[Count - 1])
        {
            Y[Count - 1] = Math.Max(Y[Count - 1], y);
            return;
        }

        if (Count == X.Length)
        {
            (X, Y) = ([.. X, .. X], [.. Y, .. Y]);
        }

        (X[Count], Y[Count]) = (x, y);
        Count++;
    }

    public PiecewiseLinear Build() => new(X[..Count], Y[..Count]);
}
