namespace HydroDaemon.Planning;

/// <summary>Does vector arithmetic that gives the same bits on every processor.</summary>
internal static class Vectors
{
    /// <summary>
    /// Computes the dot product over the length of <paramref name="a"/>. The terms are added one by one, because the
    /// rounding of a SIMD sum would depend on the width of the processor's registers.
    /// </summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Adds a multiple of one vector to another, over the length of <paramref name="values"/>.</summary>
    public static void AddScaled(Span<double> sum, double weight, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            sum[i] += weight * values[i];
        }
    }
}
