namespace HydroDaemon.Planning.Solvers;

/// <summary>A plane over the levels: the water left is worth at most <c>Constant + Σ Slopes · level</c>.</summary>
internal sealed record Cut(double Constant, double[] Slopes)
{
    /// <summary>A line in one reservoir's level, through a point.</summary>
    public static Cut ThroughPoint(int reservoir, int reservoirs, double level, double worth, double slope) =>
        new(worth - (slope * level), [.. Enumerable.Range(0, reservoirs).Select(r => r == reservoir ? slope : 0)]);

    public static Cut ThroughPoint(double[] levels, double worth, double[] slopes) =>
        new(worth - Vectors.Dot(slopes, levels), slopes);

    public double ValueAt(ReadOnlySpan<double> levels) => Constant + Vectors.Dot(Slopes, levels);
}

/// <summary>The worth of the water left at the end of a stage, not discounted to the start of the plan.</summary>
/// <param name="AtMean">By reservoir, the value of one more unit at the mean levels.</param>
/// <param name="ByLevel">By reservoir, the same at each of the levels asked for, with the others at their mean.</param>
internal sealed record StageWaterValues(double[] AtMean, double[][] ByLevel, IReadOnlyList<Cut> Cuts)
{
    /// <summary>The most by which the cuts exceed the policy's own value at the levels that it reaches, where the method can tell.</summary>
    public double? MaxOverestimate { get; init; }

    /// <summary>The mean levels, and then each lake in turn at its own.</summary>
    public static List<double[]> EvaluationPoints(double[] mean, double[][] levels) =>
        [
            mean,
            .. levels.SelectMany(
                (own, lake) => own.Select(double[] (level) => [.. mean[..lake], level, .. mean[(lake + 1)..]])
            ),
        ];

    /// <param name="slopes">At each of the <see cref="EvaluationPoints"/>.</param>
    public static StageWaterValues FromSlopes(
        IReadOnlyList<double[]> slopes,
        double[][] levels,
        IReadOnlyList<Cut> cuts
    )
    {
        var next = 1;
        return new StageWaterValues(
            slopes[0],
            [.. levels.Select((own, lake) => Array.ConvertAll(own, _ => slopes[next++][lake]))],
            cuts
        );
    }
}

/// <summary>The best that can be done with some of the first offers given.</summary>
internal sealed record ConditionalPlan(double Value, IPolicy Policy);

/// <summary>A rule that says what to do whatever happens.</summary>
internal interface IPolicy
{
    /// <summary>Whether each step solves a program, so that a sample should be small.</summary>
    bool IsExpensiveToSimulate => false;

    /// <summary>Fills in what the policy does along the trajectories' nodes.</summary>
    void Simulate(IReadOnlyList<Trajectory> paths, ParallelOptions parallel);

    /// <param name="levels">By reservoir, the levels at which a value is wanted.</param>
    StageWaterValues WaterValuesAfter(
        int stage,
        IReadOnlyList<Trajectory> paths,
        double[] meanLevels,
        double[][] levels
    );

    /// <summary>By reservoir, the value of one more unit at the start of the plan, if the method can tell.</summary>
    double[]? InitialWaterValues() => null;

    /// <param name="firstOffers">Sets of MW by offer decision. First offers that a set leaves out are still chosen.</param>
    /// <returns>For each set, null if it cannot be held. The values can be compared with each other.</returns>
    ConditionalPlan?[] WithFirstOffers(IReadOnlyList<Dictionary<int, double>> firstOffers);

    /// <summary>The price per MW and hour at which an offer just pays for what it displaces, if the method can tell.</summary>
    double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths);
}
