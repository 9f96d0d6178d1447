namespace HydroDaemon.Planning.Cases;

/// <summary>Tells to what a risk measure is applied.</summary>
internal enum RiskKind
{
    /// <summary>It is applied once, to the profit of the whole horizon.</summary>
    Total,

    /// <summary>It is applied anew in each stage, to the values of the nodes that can follow.</summary>
    Nested,
}

/// <summary>A risk measure turns an uncertain profit into one number: a blend of its mean and its CVaR.</summary>
/// <param name="Alpha">The share of the worst outcomes whose mean is the CVaR. It is above 0 and at most 1.</param>
/// <param name="Weight">The weight of the CVaR in the blend, from 0 to 1. The mean has the rest.</param>
internal sealed record RiskMeasure(double Alpha, double Weight, RiskKind Kind)
{
    // Solvers evaluate the measure in their inner loops. So many indexes take 1 KiB, which is safe on the stack.
    private const int MaxOutcomesOnStack = 256;

    /// <summary>Whether the measure is just the mean.</summary>
    public bool IsNeutral => Weight == 0 || Alpha == 1;

    /// <summary>The measure with a share of its weight on the CVaR.</summary>
    public RiskMeasure WithWeightTimes(double factor) => factor == 1 ? this : this with { Weight = factor * Weight };

    /// <summary>Computes the measure of some outcomes, and the risk-adjusted probability of each.</summary>
    /// <remarks>
    /// The measure is (1 − Weight)·mean + Weight·CVaR. That is the mean Σ weight(i)·outcome(i) under the weights
    /// weight(i) = (1 − Weight)·probability(i) + Weight·inTail(i) / Alpha. Here inTail(i) is the part of probability(i)
    /// that lies in the tail, which is filled from the worst outcome up until it holds Alpha.
    /// </remarks>
    /// <param name="outcomes">The profits, in any order.</param>
    /// <param name="probabilities">The probability of each outcome.</param>
    /// <param name="weights">Receives the risk-adjusted probability of each outcome.</param>
    public double Evaluate(ReadOnlySpan<double> outcomes, ReadOnlySpan<double> probabilities, Span<double> weights)
    {
        var count = outcomes.Length;
        var worstFirst = count <= MaxOutcomesOnStack ? stackalloc int[count] : new int[count];
        for (var i = 0; i < count; i++)
        {
            worstFirst[i] = i;
        }

        // The sort needs a copy of the outcomes as its keys. The weights are not filled in yet, and lend the space.
        var sortKeys = weights[..count];
        outcomes.CopyTo(sortKeys);
        sortKeys.Sort(worstFirst);

        var unfilledTail = Alpha;
        double measure = 0;
        foreach (var i in worstFirst)
        {
            var inTail = Math.Min(unfilledTail, probabilities[i]);
            unfilledTail -= inTail;
            weights[i] = ((1 - Weight) * probabilities[i]) + (Weight * inTail / Alpha);
            measure += weights[i] * outcomes[i];
        }

        return measure;
    }

    /// <summary>Computes the measure of some outcomes with the given probabilities.</summary>
    public double Evaluate(ReadOnlySpan<double> outcomes, ReadOnlySpan<double> probabilities) =>
        Evaluate(outcomes, probabilities, weights: new double[outcomes.Length]);
}
