namespace HydroDaemon.Planning.Solvers;

/// <summary>Holds the value of the water left at the end of a stage, not discounted to the start of the plan.</summary>
/// <param name="AtMean">By reservoir, the value of one more unit at the mean levels.</param>
/// <param name="ByLevel">
/// By reservoir, the value of one more unit at each of the levels asked for, with the other reservoirs at their mean.
/// </param>
/// <param name="Cuts">Upper bounds on the value of all the water, as functions of the levels.</param>
internal sealed record StageWaterValues(double[] AtMean, double[][] ByLevel, IReadOnlyList<Cut> Cuts)
{
    /// <summary>
    /// The most by which the cuts exceed the policy's own value at the levels that it reaches, or null if the method
    /// cannot tell.
    /// </summary>
    public double? MaxOverestimate { get; init; }

    /// <summary>All the cuts that the method has, where it publishes only some of them.</summary>
    public IReadOnlyList<Cut> FinestCuts { get; init; } = Cuts;

    /// <summary>
    /// Lists the points at which a method must find the slopes of its value function: first the mean levels, and then
    /// each reservoir in turn at each of its own levels, with the others at their mean.
    /// </summary>
    /// <param name="mean">By reservoir, the mean level.</param>
    /// <param name="levels">By reservoir, the levels at which a water value is wanted.</param>
    public static List<double[]> EvaluationPoints(double[] mean, double[][] levels)
    {
        List<double[]> points = [mean];
        for (var reservoir = 0; reservoir < levels.Length; reservoir++)
        {
            foreach (var level in levels[reservoir])
            {
                double[] point = [.. mean];
                point[reservoir] = level;
                points.Add(point);
            }
        }

        return points;
    }

    /// <summary>Picks the water values out of the slopes that a method has found.</summary>
    /// <param name="slopes">For each of the <see cref="EvaluationPoints"/>, the slope in each reservoir.</param>
    /// <param name="levels">The levels from which those points were made.</param>
    public static StageWaterValues FromSlopes(
        IReadOnlyList<double[]> slopes,
        double[][] levels,
        IReadOnlyList<Cut> cuts
    )
    {
        var atMean = slopes[0];
        var byLevel = new double[levels.Length][];
        var point = 1;
        for (var reservoir = 0; reservoir < levels.Length; reservoir++)
        {
            byLevel[reservoir] = new double[levels[reservoir].Length];
            for (var level = 0; level < levels[reservoir].Length; level++)
            {
                byLevel[reservoir][level] = slopes[point][reservoir];
                point++;
            }
        }

        return new StageWaterValues(atMean, byLevel, cuts);
    }
}
