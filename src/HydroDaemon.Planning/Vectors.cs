namespace HydroDaemon.Planning;

internal static class Vectors
{
    /// <summary>Summed in order, so that the result does not depend on the width of the processor's vectors.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
