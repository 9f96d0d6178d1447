using MathNet.Numerics.LinearAlgebra;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary><c>x(t) = Σ Ar[i] · x(t − 1 − i) + Ma · e(t − 1) + e(t)</c> (Keles 4.9). Its first term alone is mean reversion (4.8).</summary>
/// <param name="Sigma">The size of the innovations.</param>
internal sealed record Arma(double[] Ar, double Ma, double Sigma)
{
    /// <summary>Maximises the conditional Gaussian likelihood, by Gauss–Newton steps that are halved until they help.</summary>
    public static Arma Fit(double[] x, int order, bool hasAverage)
    {
        // The pure autoregression is linear, so its first step is exact.
        var best = new Arma(new double[order], 0, 0).Scored(x);
        for (var round = 0; round < (hasAverage ? 40 : 1); round++)
        {
            var (from, step) = (best, best.Step(x, withAverage: round > 0));
            var better = Enumerable
                .Range(0, 8)
                .Select(halvings => Math.Pow(0.5, halvings))
                .Select(share =>
                    new Arma(
                        [.. from.Ar.Select((ar, i) => ar + (share * step[i]))],
                        Math.Clamp(from.Ma + (share * step[order]), -0.999, 0.999),
                        0
                    ).Scored(x)
                )
                .FirstOrDefault(tried => tried.Sigma < from.Sigma * (1 - 1e-7));
            if (better is null && round > 0)
            {
                break;
            }

            best = better ?? best;
        }

        return best;
    }

    public double[] ComputeInnovations(double[] x)
    {
        var errors = new double[x.Length];
        for (var t = Ar.Length; t < x.Length; t++)
        {
            errors[t] = x[t] - Predict(x, t, errors[t - 1]);
        }

        return errors;
    }

    /// <summary>What to expect at a place of a series, from the values before it and the last innovation.</summary>
    public double Predict(ReadOnlySpan<double> x, int t, double innovation)
    {
        var sum = Ma * innovation;
        for (var i = 0; i < Ar.Length; i++)
        {
            sum += Ar[i] * x[t - 1 - i];
        }

        return sum;
    }

    private Arma Scored(double[] x) =>
        this with
        {
            Sigma = MathNet.Numerics.Statistics.ArrayStatistics.RootMeanSquare(ComputeInnovations(x)),
        };

    private double[] Step(double[] x, bool withAverage)
    {
        var (count, errors) = (Ar.Length + 1, ComputeInnovations(x));
        double[] slopes = new double[count],
            right = new double[count],
            normal = new double[count * count];
        for (var t = Ar.Length; t < x.Length; t++)
        {
            for (var i = 0; i < count; i++)
            {
                slopes[i] =
                    (
                        i < Ar.Length ? x[t - 1 - i]
                        : withAverage ? errors[t - 1]
                        : 0
                    ) - (Ma * slopes[i]);
                right[i] += slopes[i] * errors[t];
                for (var j = 0; j <= i; j++)
                {
                    normal[(i * count) + j] += slopes[i] * slopes[j];
                }
            }
        }

        var matrix = Matrix<double>.Build.Dense(count, count, (i, j) =>
            normal[(Math.Max(i, j) * count) + Math.Min(i, j)] + (i == j ? 1e-6 * x.Length : 0)
        );
        return [.. matrix.Solve(Vector<double>.Build.Dense(right))];
    }
}
