using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Describes an ARMA(p, 1) process with the mean zero (Keles, equation 4.9).</summary>
/// <remarks>
/// <code>
/// x(t) = Σ Ar[i] · x(t − 1 − i) + Ma · e(t − 1) + e(t)
/// </code>
/// With one autoregressive term and no moving average, this is his mean reversion (equation 4.8).
/// </remarks>
/// <param name="Ar">The p autoregressive coefficients, that of the latest value first.</param>
/// <param name="Ma">The moving-average coefficient.</param>
/// <param name="Sigma">The standard deviation of the innovations e.</param>
internal sealed record Arma(double[] Ar, double Ma, double Sigma)
{
    // These bound the time of a fit. A step that fails is tried again at half its length.
    private const int MaxIterations = 40;
    private const int MaxTriesPerStep = 8;

    // A step must lower sigma by more than this share. If none does, the fit has converged.
    private const double MinImprovement = 1e-7;

    // The innovations can be recovered from the series only while |Ma| is below 1.
    private const double MaxMa = 0.999;

    // Keeps the normal equations solvable, above all while Ma is held fixed and its row is empty.
    private const double RidgePerValue = 1e-6;

    /// <summary>Fits a process to a series without gaps, by maximising the conditional Gaussian likelihood.</summary>
    /// <remarks>
    /// That is to minimise Σ e(t)², given the first p values (Box and Jenkins, Time Series Analysis, chapter 7). Each
    /// Gauss–Newton step solves (Σ g·gᵀ)·step = Σ g·e, where the gradient g(t) of the prediction by (Ar, Ma) is
    /// <code>
    /// g(t) = (x(t − 1), …, x(t − p), e(t − 1)) − Ma · g(t − 1)
    /// </code>
    /// </remarks>
    /// <param name="order">The number p of autoregressive terms.</param>
    /// <param name="hasMovingAverage">Whether the process has a moving-average term.</param>
    public static Arma Fit(double[] x, int order, bool hasMovingAverage)
    {
        // The pure autoregression is a linear problem, so one step solves it.
        var whiteNoise = CreateWithFittedSigma(ar: new double[order], ma: 0, x);
        var best = whiteNoise.TryImprove(x, fitMa: false) ?? whiteNoise;
        if (!hasMovingAverage)
        {
            return best;
        }

        for (var iteration = 1; iteration < MaxIterations; iteration++)
        {
            var improved = best.TryImprove(x, fitMa: true);
            if (improved is null)
            {
                break;
            }

            best = improved;
        }

        return best;
    }

    /// <summary>Computes e(t) for a series. The first p innovations cannot be known, and are zero.</summary>
    public double[] ComputeInnovations(double[] x)
    {
        var innovations = new double[x.Length];
        for (var t = Ar.Length; t < x.Length; t++)
        {
            innovations[t] = x[t] - Predict(x, t, innovations[t - 1]);
        }

        return innovations;
    }

    /// <summary>The expected x(t), given the values before it and e(t − 1).</summary>
    public double Predict(ReadOnlySpan<double> x, int t, double lastInnovation)
    {
        var prediction = Ma * lastInnovation;
        for (var i = 0; i < Ar.Length; i++)
        {
            prediction += Ar[i] * x[t - 1 - i];
        }

        return prediction;
    }

    private static Arma CreateWithFittedSigma(double[] ar, double ma, double[] x)
    {
        var innovations = new Arma(ar, ma, Sigma: 0).ComputeInnovations(x);
        return new Arma(ar, ma, ArrayStatistics.RootMeanSquare(innovations));
    }

    private static double[] SolveNormalEquations(double[] lowerTriangle, double[] rightHandSide, double ridge)
    {
        var size = rightHandSide.Length;
        var matrix = Matrix<double>.Build.Dense(size, size, (i, j) =>
        {
            var product = lowerTriangle[(Math.Max(i, j) * size) + Math.Min(i, j)];
            return i == j ? product + ridge : product;
        });
        return [.. matrix.Solve(Vector<double>.Build.Dense(rightHandSide))];
    }

    /// <summary>Takes a Gauss–Newton step, halved until it lowers sigma. Returns null if it never does.</summary>
    private Arma? TryImprove(double[] x, bool fitMa)
    {
        var step = ComputeGaussNewtonStep(x, fitMa);
        for (var halvings = 0; halvings < MaxTriesPerStep; halvings++)
        {
            var stepLength = Math.Pow(0.5, halvings);
            var ar = Ar.Select((coefficient, i) => coefficient + (stepLength * step[i])).ToArray();
            var ma = Math.Clamp(Ma + (stepLength * step[^1]), -MaxMa, MaxMa);
            var candidate = CreateWithFittedSigma(ar, ma, x);
            if (candidate.Sigma < Sigma * (1 - MinImprovement))
            {
                return candidate;
            }
        }

        return null;
    }

    /// <summary>Returns the change of each autoregressive coefficient, and last that of Ma.</summary>
    private double[] ComputeGaussNewtonStep(double[] x, bool fitMa)
    {
        var innovations = ComputeInnovations(x);
        var size = Ar.Length + 1;
        var gradient = new double[size];
        var rightHandSide = new double[size];

        // Σ g·gᵀ is symmetric, so only its lower triangle is summed, row by row.
        var products = new double[size * size];
        for (var t = Ar.Length; t < x.Length; t++)
        {
            var maRegressor = fitMa ? innovations[t - 1] : 0;
            for (var i = 0; i < size; i++)
            {
                var regressor = i < Ar.Length ? x[t - 1 - i] : maRegressor;
                gradient[i] = regressor - (Ma * gradient[i]);
                rightHandSide[i] += gradient[i] * innovations[t];
                for (var j = 0; j <= i; j++)
                {
                    products[(i * size) + j] += gradient[i] * gradient[j];
                }
            }
        }

        return SolveNormalEquations(products, rightHandSide, ridge: RidgePerValue * x.Length);
    }
}
