namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>A cut that holds for some of the histories of a stage.</summary>
/// <param name="Probability">The probability of those histories.</param>
/// <param name="Levels">By reservoir, the level at which the cut was made.</param>
internal sealed record WeightedCut(Cut Cut, double Probability, double[] Levels)
{
    /// <summary>Returns the mean of some cuts, weighted by their probabilities, which need not add up to 1.</summary>
    public static Cut Average(IReadOnlyList<WeightedCut> cuts)
    {
        var totalProbability = cuts.Sum(weighted => weighted.Probability);
        var constant = cuts.Sum(weighted => weighted.Probability * weighted.Cut.Constant) / totalProbability;
        var slopes = new double[cuts[0].Cut.Slopes.Length];
        for (var reservoir = 0; reservoir < slopes.Length; reservoir++)
        {
            var weightedSum = cuts.Sum(weighted => weighted.Probability * weighted.Cut.Slopes[reservoir]);
            slopes[reservoir] = weightedSum / totalProbability;
        }

        return new Cut(constant, slopes);
    }

    /// <summary>Returns how far other levels lie from those of this cut, summed over the reservoirs.</summary>
    public double DistanceTo(double[] otherLevels) =>
        Levels.Zip(otherLevels, (level, other) => Math.Abs(level - other)).Sum();
}
