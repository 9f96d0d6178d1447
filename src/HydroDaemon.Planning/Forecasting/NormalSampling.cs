using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Draws standard normal numbers from evenly spaced quantiles of the distribution.</summary>
internal static class NormalSampling
{
    // A larger table would reach further into the tails than this one's 3.8 standard deviations, but take more cache.
    private const int TableSize = 8192;

    private static readonly double[] Table = StratifiedQuantiles(TableSize);

    /// <summary>
    /// The quantiles in the middle of so many equally likely strata, in rising order. They lack the far tails, so they
    /// are scaled up to the variance 1.
    /// </summary>
    public static double[] StratifiedQuantiles(int count)
    {
        var quantiles = Enumerable.Range(0, count).Select(rank => NormalScore(rank, count)).ToArray();
        var standardDeviation = quantiles.RootMeanSquare();
        return Array.ConvertAll(quantiles, quantile => quantile / standardDeviation);
    }

    /// <summary>The standard normal quantile that belongs to a rank, counted from 0, among so many values.</summary>
    public static double NormalScore(int rank, int count) => Normal.InvCDF(mean: 0, stddev: 1, (rank + 0.5) / count);

    /// <summary>
    /// Returns the quantiles in a random order. Doing so anew for each stage and series gives a Latin hypercube (McKay,
    /// Beckman and Conover, 1979), in which each of them has exactly one path in each stratum.
    /// </summary>
    public static double[] LatinHypercubeSample(double[] quantiles, Random random)
    {
        double[] shuffled = [.. quantiles];
        random.Shuffle(shuffled);
        return shuffled;
    }

    /// <summary>Draws one number from a table, which is faster than computing it.</summary>
    public static double Draw(Random random) => Table[random.Next(Table.Length)];
}
