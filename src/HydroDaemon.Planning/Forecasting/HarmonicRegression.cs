using MathNet.Numerics.LinearAlgebra;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Fits a smooth yearly cycle to daily values by weighted least squares.</summary>
/// <remarks>
/// This is harmonic regression (Bloomfield, Fourier Analysis of Time Series). On day d of the year, the cycle is
/// <code>
/// c + Σ (a[k] · sin(2π·k·d / 365.25) + b[k] · cos(2π·k·d / 365.25)),   k = 1 … harmonics
/// </code>
/// The coefficients β solve the normal equations (Xᵀ·W·X + ridge·I)·β = Xᵀ·W·y, where X is the design matrix of the
/// sines and cosines. All years share its rows, so the weights W and the values y are summed by day of the year.
/// </remarks>
internal sealed class HarmonicRegression(int harmonics)
{
    private const int MaxDaysPerYear = 366;
    private const double MeanDaysPerYear = 365.25;

    // Keeps the normal equations solvable however few days are observed.
    private const double Ridge = 1e-6;

    // By day of the year, from 0.
    private readonly double[] weightedSums = new double[MaxDaysPerYear];
    private readonly double[] totalWeights = new double[MaxDaysPerYear];

    public void AddObservation(LocalDate day, double value, double weight = 1)
    {
        weightedSums[day.DayOfYear - 1] += weight * value;
        totalWeights[day.DayOfYear - 1] += weight;
    }

    /// <summary>Returns the fitted cycle by day of the year, from 0.</summary>
    public double[] FitCycle()
    {
        var termCount = 1 + (2 * harmonics);
        var design = Matrix<double>.Build.Dense(MaxDaysPerYear, termCount, EvaluateTerm);
        var columns = design.ToColumnArrays();
        var normalMatrix = Matrix<double>.Build.Dense(termCount, termCount, (i, j) =>
            WeightedDot(columns[i], columns[j]) + (i == j ? Ridge : 0)
        );
        var rightHandSide = design.TransposeThisAndMultiply(Vector<double>.Build.Dense(weightedSums));
        var coefficients = normalMatrix.Cholesky().Solve(rightHandSide);
        return [.. design * coefficients];
    }

    /// <summary>An element of X. Term 0 is the constant, and then each harmonic has its sine and its cosine.</summary>
    private static double EvaluateTerm(int dayOfYear, int term)
    {
        var harmonic = (term + 1) / 2;
        var isSine = term % 2 == 1;
        var phase = isSine ? Math.PI / 2 : 0;
        return Math.Cos((2 * Math.PI * harmonic * dayOfYear / MeanDaysPerYear) - phase);
    }

    private double WeightedDot(double[] first, double[] second)
    {
        double sum = 0;
        for (var day = 0; day < MaxDaysPerYear; day++)
        {
            sum += totalWeights[day] * first[day] * second[day];
        }

        return sum;
    }
}
