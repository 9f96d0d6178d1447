namespace HydroDaemon.Planning.Plans;

/// <summary>A figure over the scenarios.</summary>
internal sealed class Distribution
{
    private readonly double[] values;
    private readonly double[] probabilities;

    public Distribution(IEnumerable<double> values, IEnumerable<double> probabilities)
    {
        (this.values, this.probabilities) = ([.. values], [.. probabilities]);
        Array.Sort(this.values, this.probabilities);
        double sum = 0;
        for (var i = 0; i < this.values.Length; i++)
        {
            sum += this.probabilities[i] * this.values[i];
        }

        Mean = Math.Clamp(sum, this.values[0], this.values[^1]);
    }

    public double Mean { get; }

    public double StandardDeviation =>
        Math.Sqrt(values.Zip(probabilities, (value, p) => p * (value - Mean) * (value - Mean)).Sum());

    /// <summary>The least value that at least this share of the outcomes does not exceed.</summary>
    public double Quantile(double share)
    {
        var i = 0;
        for (var below = probabilities[0]; below < share - 1e-9 && i < values.Length - 1; below += probabilities[i])
        {
            i++;
        }

        return values[i];
    }

    /// <summary>The middle of each of so many equal shares.</summary>
    public double[] Percentiles(int count) => [.. Enumerable.Range(0, count).Select(i => Quantile((i + 0.5) / count))];

    public double MeanOfWorst(double share) =>
        new Cases.RiskMeasure(share, 1, Cases.RiskKind.Total).Evaluate(values, probabilities);
}
