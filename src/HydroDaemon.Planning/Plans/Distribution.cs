using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Plans;

/// <summary>This is the discrete distribution of a figure, such as a level or the profit, over the scenarios.</summary>
internal sealed class Distribution
{
    // Probabilities that should add up to a share may fall short of it by rounding.
    private const double ProbabilityTolerance = 1e-9;

    // In rising order of the values.
    private readonly double[] values;
    private readonly double[] probabilities;

    /// <param name="probabilities">One for each value. They add up to 1.</param>
    public Distribution(IEnumerable<double> values, IEnumerable<double> probabilities)
    {
        this.values = [.. values];
        this.probabilities = [.. probabilities];
        Array.Sort(this.values, this.probabilities);

        // The clamp keeps rounding from moving the mean of equal values away from that value.
        var weightedSum = Vectors.Dot(this.probabilities, this.values);
        Mean = Math.Clamp(weightedSum, this.values[0], this.values[^1]);
    }

    public double Mean { get; }

    public double StandardDeviation
    {
        get
        {
            double variance = 0;
            for (var i = 0; i < values.Length; i++)
            {
                var deviation = values[i] - Mean;
                variance += probabilities[i] * deviation * deviation;
            }

            return Math.Sqrt(variance);
        }
    }

    public double P10 => Quantile(0.1);

    public double P50 => Quantile(0.5);

    public double P90 => Quantile(0.9);

    /// <summary>The smallest value whose cumulative probability reaches a share.</summary>
    public double Quantile(double share)
    {
        double cumulativeProbability = 0;
        for (var i = 0; i < values.Length; i++)
        {
            cumulativeProbability += probabilities[i];
            if (cumulativeProbability >= share - ProbabilityTolerance)
            {
                return values[i];
            }
        }

        return values[^1];
    }

    /// <summary>
    /// The quantile in the middle of each of <paramref name="count"/> equal shares, from the lowest up.
    /// </summary>
    public double[] Percentiles(int count) => [.. Enumerable.Range(0, count).Select(i => Quantile((i + 0.5) / count))];

    /// <summary>The CVaR: the mean of the lowest values that together have a share of the probability.</summary>
    public double MeanOfWorst(double share)
    {
        var pureCvar = new RiskMeasure(Alpha: share, Weight: 1, RiskKind.Total);
        return pureCvar.Evaluate(values, probabilities);
    }
}
