using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Estimates how the shocks of different series move together.</summary>
/// <remarks>
/// Two series are as correlated as their changes from one week's mean deviation to the next. Pearson's r over n common
/// weeks is shrunk to r · n / (n + <see cref="ShrinkageWeeks"/>), since few weeks often correlate by accident.
/// </remarks>
internal static class SeriesCorrelation
{
    // With fewer weeks in common, two series count as independent.
    private const int MinCommonWeeks = 8;

    // The number of common weeks at which half of the measured correlation is believed.
    private const int ShrinkageWeeks = 10;

    // Keeps the matrix clearly positive definite, as the Cholesky decomposition needs it.
    private const double MinEigenvalue = 0.01;

    /// <summary>
    /// Computes the lower triangular L for which L·Lᵀ is the correlation matrix. If z holds an independent standard
    /// normal number for each series, L·z holds their correlated shocks.
    /// </summary>
    public static double[,] ComputeCholeskyFactor(IReadOnlyList<SeriesModel> models)
    {
        if (models.Count == 0)
        {
            return new double[0, 0];
        }

        var pairwise = Matrix<double>.Build.Dense(models.Count, models.Count, (i, j) =>
            i == j ? 1 : EstimateCorrelation(models[i].Fit.WeeklyChanges, models[j].Fit.WeeklyChanges)
        );
        return MakePositiveDefinite(pairwise).Cholesky().Factor.ToArray();
    }

    private static double EstimateCorrelation(
        IReadOnlyDictionary<int, double> firstByWeek,
        IReadOnlyDictionary<int, double> secondByWeek
    )
    {
        var weeks = firstByWeek.Keys.Where(secondByWeek.ContainsKey).Order().ToList();
        if (weeks.Count < MinCommonWeeks)
        {
            return 0;
        }

        var r = Correlation.Pearson(weeks.Select(week => firstByWeek[week]), weeks.Select(week => secondByWeek[week]));
        return double.IsFinite(r) ? r * weeks.Count / (weeks.Count + ShrinkageWeeks) : 0;
    }

    /// <summary>
    /// Pairs are measured over different years, so together they may not form a correlation matrix. This raises all
    /// eigenvalues as far as the smallest needs it, and scales the diagonal back to 1.
    /// </summary>
    private static Matrix<double> MakePositiveDefinite(Matrix<double> matrix)
    {
        var smallestEigenvalue = matrix.Evd(Symmetricity.Symmetric).EigenValues.Min(eigenvalue => eigenvalue.Real);
        var lift = Math.Max(0, MinEigenvalue - smallestEigenvalue);
        var identity = Matrix<double>.Build.DenseIdentity(matrix.RowCount);
        return (matrix + (lift * identity)) / (1 + lift);
    }
}
