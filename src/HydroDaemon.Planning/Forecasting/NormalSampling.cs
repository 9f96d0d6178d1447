using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Standard normal numbers, from evenly spread quantiles.</summary>
internal static class NormalSampling
{
    private static readonly double[] Table = StratifiedQuantiles(8192);

    /// <summary>With the variance 1.</summary>
    public static double[] StratifiedQuantiles(int count)
    {
        double[] quantiles = [.. Enumerable.Range(0, count).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / count))];
        var size = quantiles.RootMeanSquare();
        return Array.ConvertAll(quantiles, quantile => quantile / size);
    }

    /// <summary>Dealing the same strata out anew in each stage makes a Latin hypercube.</summary>
    public static double[] LatinHypercubeSample(double[] strata, Random random)
    {
        double[] dealt = [.. strata];
        random.Shuffle(dealt);
        return dealt;
    }

    public static double Draw(Random random) => Table[random.Next(Table.Length)];
}
