namespace HydroDaemon.Planning.Solvers;

/// <summary>
/// Bounds a value function from above by a linear function of the state: V(x) ≤ Constant + Σ Slopes[i]·x[i].
/// </summary>
/// <param name="Slopes">One slope for each part of the state, such as the level of each reservoir.</param>
internal sealed record Cut(double Constant, double[] Slopes)
{
    /// <summary>Creates a cut that depends on one reservoir alone, and has a given value at a given level.</summary>
    /// <param name="reservoirs">The number of reservoirs.</param>
    /// <param name="value">The value of the cut at <paramref name="level"/>.</param>
    public static Cut ThroughPoint(int reservoir, int reservoirs, double level, double value, double slope)
    {
        var slopes = new double[reservoirs];
        slopes[reservoir] = slope;
        return new Cut(value - (slope * level), slopes);
    }

    /// <summary>Creates a cut with given slopes that has a given value at given levels.</summary>
    /// <param name="value">The value of the cut at <paramref name="levels"/>.</param>
    public static Cut ThroughPoint(double[] levels, double value, double[] slopes) =>
        new(value - Vectors.Dot(slopes, levels), slopes);

    public double ValueAt(ReadOnlySpan<double> levels) => Constant + Vectors.Dot(Slopes, levels);
}
