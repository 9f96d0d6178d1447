namespace HydroDaemon.Planning.Forecasting;

/// <summary>A deviation that reverts to zero, with its variance in the long run.</summary>
internal readonly record struct Ar1Factor(double Variance, double HalfLifeDays)
{
    /// <summary>The share of a deviation that is left after some days.</summary>
    public double Decay(double days) => Math.Pow(0.5, days / HalfLifeDays);

    /// <summary>The variance some days after the factor was last seen.</summary>
    public double VarianceAfter(double days) => days <= 0 ? 0 : Variance * (1 - Decay(2 * days));
}

/// <summary>How long deviations last: weather passes within days, a wet or a tight season stays for weeks, and a shift of the market for years.</summary>
internal sealed record ThreeFactorModel(Ar1Factor Fast, Ar1Factor Slow, Ar1Factor Lasting)
{
    public const int FactorCount = 3;

    // A few years cannot tell how long a shift lasts, nor show one that has not yet come. So its half-life is fixed, and its size has a floor:
    // of what moves the price for more than some days, at least half is taken to stay.
    private const double LastingDays = 500;

    private static readonly int[] Lags = [1, 2, 3, 5, 7, 10, 14, 21, 28, 42, 56, 84, 119, 182, 273, 364];
    private static readonly double[] FastHalfLives = [0.4, 0.7, 1, 1.5, 2, 3, 5, 8];
    private static readonly double[] SlowHalfLives = [14, 21, 30, 45, 60, 90, 130, 180, 240];

    public Ar1Factor this[int index] =>
        index == 0 ? Fast
        : index == 1 ? Slow
        : Lasting;

    /// <summary>The factors whose variogram comes nearest to that of the daily deviations, in relative terms.</summary>
    /// <param name="isMarket">Whether there is a lasting factor. A market also changes its temper, so its recent years count more.</param>
    public static ThreeFactorModel Fit(double[] deviations, bool isMarket)
    {
        var seen = Lags.Where(lag => 3 * lag <= deviations.Length)
            .Select(lag => (Lag: lag, Gamma: Variogram(deviations, lag, isMarket ? 365 : 1e9)))
            .Where(point => !double.IsNaN(point.Gamma))
            .ToList();
        if (seen.Count < 6)
        {
            return new ThreeFactorModel(
                new Ar1Factor(0.04, 2),
                new Ar1Factor(0.04, isMarket ? 30 : 60),
                new Ar1Factor(isMarket ? 0.12 : 0, LastingDays)
            );
        }

        var floor = Math.Max(1e-12, 0.1 * seen.Max(point => point.Gamma));
        double[] wanted = [.. seen.Select(point => point.Gamma / (point.Gamma + floor))];
        return FastHalfLives
            .SelectMany(fast =>
                SlowHalfLives
                    .Where(slow => !isMarket || slow <= 60)
                    .Select(slow =>
                    {
                        // The slow factor brings the floor of the lasting one with it.
                        var (tied, lasting) = (isMarket ? LastingDays / slow : 0, Column(LastingDays));
                        double[][] columns =
                        [
                            Column(fast),
                            [.. Column(slow).Zip(lasting, (own, shift) => own + (tied * shift))],
                            .. isMarket ? (double[][])[lasting] : [],
                        ];
                        var (sizes, error) = NonNegative(columns, wanted);
                        return (
                            Error: error,
                            Fit: new ThreeFactorModel(
                                new Ar1Factor(sizes[0], fast),
                                new Ar1Factor(sizes[1], slow),
                                new Ar1Factor((tied * sizes[1]) + sizes.ElementAtOrDefault(2), LastingDays)
                            )
                        );
                    })
            )
            .MinBy(candidate => candidate.Error)
            .Fit;

        double[] Column(double halfLife) =>
            [.. seen.Select(point => (1 - new Ar1Factor(1, halfLife).Decay(point.Lag)) / (point.Gamma + floor))];
    }

    /// <summary>Splits the last deviation into its factors, with a Kalman filter that steps over gaps.</summary>
    public double[] EstimateFactors(ReadOnlySpan<double> deviations)
    {
        double[] keep = [Fast.Decay(1), Slow.Decay(1), Lasting.Decay(1)],
            state = new double[FactorCount],
            with = new double[FactorCount];
        double[] steady = [Fast.Variance, 0, 0, 0, Slow.Variance, 0, 0, 0, Lasting.Variance],
            doubt = [.. steady];
        foreach (var deviation in deviations)
        {
            var (surprise, total) = (deviation, 1e-9);
            for (var i = 0; i < FactorCount; i++)
            {
                (state[i], with[i]) = (state[i] * keep[i], 0);
                for (var (j, k) = (0, i * FactorCount); j < FactorCount; j++, k++)
                {
                    with[i] += doubt[k] = steady[k] + (keep[i] * keep[j] * (doubt[k] - steady[k]));
                }

                (surprise, total) = (surprise - state[i], total + with[i]);
            }

            for (var i = 0; i < FactorCount && !double.IsNaN(deviation); i++)
            {
                state[i] += with[i] / total * surprise;
                for (var j = 0; j < FactorCount; j++)
                {
                    doubt[(i * FactorCount) + j] -= with[i] * with[j] / total;
                }
            }
        }

        return state;
    }

    // Least squares without negative weights, a coordinate at a time.
    private static (double[] Sizes, double Error) NonNegative(double[][] columns, double[] wanted)
    {
        var products = Array.ConvertAll(columns, a => Array.ConvertAll(columns, b => Vectors.Dot(a, b)));
        var (aims, sizes) = (
            Array.ConvertAll(columns, column => Vectors.Dot(column, wanted)),
            new double[columns.Length]
        );
        for (var step = 0; step < 600; step++)
        {
            var i = step % sizes.Length;
            sizes[i] = Math.Max(0, sizes[i] + ((aims[i] - Vectors.Dot(products[i], sizes)) / products[i][i]));
        }

        return (sizes, sizes.Select((size, i) => size * (Vectors.Dot(products[i], sizes) - (2 * aims[i]))).Sum());
    }

    private static double Variogram(double[] values, int lag, double halfLifeDays)
    {
        double sum = 0,
            weight = 0,
            count = 0,
            keep = Math.Pow(0.5, 1 / halfLifeDays);
        for (var i = lag; i < values.Length; i++)
        {
            var change = values[i] - values[i - lag];
            (sum, weight, count) = double.IsNaN(change)
                ? (sum, weight, count)
                : ((keep * sum) + (change * change), (keep * weight) + 1, count + 1);
        }

        return count >= 10 ? sum / (2 * weight) : double.NaN;
    }
}
