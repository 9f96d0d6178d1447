namespace HydroDaemon.Planning.Solvers;

/// <summary>A plane over the levels: the water left is worth at most <c>Constant + Σ Slopes · level</c>.</summary>
internal sealed record Cut(double Constant, double[] Slopes)
{
    /// <summary>A line in one reservoir's level, through a point.</summary>
    public static Cut Through(int reservoir, int reservoirs, double level, double worth, double slope) =>
        new(worth - (slope * level), [.. Enumerable.Range(0, reservoirs).Select(r => r == reservoir ? slope : 0)]);

    public double At(double[] levels) => Constant + Slopes.Zip(levels, (slope, level) => slope * level).Sum();
}

/// <summary>The worth of the water left at the end of a stage, not discounted to the start of the plan.</summary>
/// <param name="AtMean">By reservoir, the value of one more unit at the mean levels.</param>
/// <param name="ByLevel">By reservoir, the same at each of the levels asked for, with the others at their mean.</param>
internal sealed record WaterWorth(double[] AtMean, double[][] ByLevel, IReadOnlyList<Cut> Cuts);

/// <summary>A rule that says what to do whatever happens.</summary>
internal interface IPolicy
{
    /// <summary>Fills in what the policy does along the trajectory's nodes. May be called from several threads.</summary>
    void Follow(Trajectory trajectory);

    /// <param name="levels">By reservoir, the levels at which a value is wanted.</param>
    WaterWorth WaterLeft(int stage, IReadOnlyList<Trajectory> paths, double[] meanLevels, double[][] levels);

    /// <summary>The price per MW and hour at which an offer just pays for what it displaces, if the method can tell.</summary>
    double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths);
}
