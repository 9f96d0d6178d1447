namespace HydroDaemon.Planning.Cases;

internal enum RiskKind
{
    Total,
    Nested,
}

/// <summary>The objective <c>(1 − Weight) · mean + Weight · CVaR</c>, with CVaR the mean of the worst <see cref="Alpha"/> share.</summary>
internal sealed record RiskMeasure(double Alpha, double Weight, RiskKind Kind)
{
    public bool IsNeutral => Weight == 0 || Alpha == 1;

    /// <summary>The objective of the outcomes. It equals their sum under the <paramref name="weights"/> that it fills in.</summary>
    public double Evaluate(ReadOnlySpan<double> outcomes, ReadOnlySpan<double> probabilities, Span<double> weights)
    {
        var count = outcomes.Length;
        var order = count <= 256 ? stackalloc int[count] : new int[count];
        for (var i = 0; i < count; i++)
        {
            order[i] = i;
        }

        outcomes.CopyTo(weights);
        weights[..count].Sort(order);
        double left = Alpha,
            sum = 0;
        foreach (var i in order)
        {
            var inTail = Math.Min(left, probabilities[i]);
            left -= inTail;
            weights[i] = ((1 - Weight) * probabilities[i]) + (Weight * inTail / Alpha);
            sum += weights[i] * outcomes[i];
        }

        return sum;
    }

    public double Evaluate(ReadOnlySpan<double> outcomes, ReadOnlySpan<double> probabilities) =>
        Evaluate(outcomes, probabilities, new double[outcomes.Length]);
}
