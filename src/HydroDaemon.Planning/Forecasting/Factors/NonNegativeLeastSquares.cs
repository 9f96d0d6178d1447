namespace HydroDaemon.Planning.Forecasting.Factors;

/// <summary>Minimises ‖A·x − b‖² subject to x ≥ 0, for a handful of unknowns.</summary>
/// <remarks>
/// This is cyclic coordinate descent (Franc, Hlaváč and Navara, 2005). With the Gram matrix G = Aᵀ·A and the moments
/// c = Aᵀ·b, each step moves one unknown to its best value, given the others:
/// <code>
/// x[i] ← max(0, x[i] + (c[i] − G[i]·x) / G[i][i])
/// </code>
/// </remarks>
internal static class NonNegativeLeastSquares
{
    // There is no test of convergence. More steps would gain accuracy where columns are nearly parallel, and cost time.
    private const int StepCount = 600;

    /// <param name="columns">The columns of A.</param>
    /// <param name="targets">The vector b.</param>
    public static Result Solve(double[][] columns, double[] targets)
    {
        var gram = Array.ConvertAll(columns, column => DotWithEach(columns, column));
        var moments = DotWithEach(columns, targets);
        var x = new double[columns.Length];
        for (var step = 0; step < StepCount; step++)
        {
            var i = step % x.Length;
            var change = (moments[i] - Vectors.Dot(gram[i], x)) / gram[i][i];
            x[i] = Math.Max(0, x[i] + change);
        }

        double error = 0;
        for (var i = 0; i < x.Length; i++)
        {
            error += x[i] * (Vectors.Dot(gram[i], x) - (2 * moments[i]));
        }

        return new Result(x, error);
    }

    private static double[] DotWithEach(double[][] columns, double[] vector) =>
        Array.ConvertAll(columns, column => Vectors.Dot(column, vector));

    /// <summary>Holds the solution x and how well it fits.</summary>
    /// <param name="Error">
    /// The squared error less the constant ‖b‖², which is xᵀ·G·x − 2·cᵀ·x. It serves to compare fits to the same b.
    /// </param>
    public readonly record struct Result(double[] Coefficients, double Error);
}
