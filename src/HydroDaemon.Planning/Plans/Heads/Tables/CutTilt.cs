using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Dynamic.Curves;

namespace HydroDaemon.Planning.Plans.Heads.Tables;

/// <summary>Says by how much the slopes of the cuts in one lake must change, to follow its corrected table.</summary>
/// <remarks>
/// With a head, a water value can rise with the level, which no set of cuts can express. The slopes therefore follow
/// the table from the mean level outwards for as long as it falls, and stay flat where it rises.
/// </remarks>
internal sealed class CutTilt
{
    private readonly int lake;
    private readonly double meanLevel;

    // By level, the change of the slope.
    private readonly PiecewiseLinear change;

    /// <param name="levels">The levels of the lake's table, ascending.</param>
    /// <param name="linear">The water values that the cuts have.</param>
    public CutTilt(int lake, double meanLevel, double[] levels, StageWaterValues linear, StageWaterValues corrected)
    {
        var table = corrected.ByLevel[lake];
        this.lake = lake;
        this.meanLevel = meanLevel;
        var changeByLevel = new SortedDictionary<double, double>
        {
            [meanLevel] = corrected.AtMean[lake] - linear.AtMean[lake],
        };
        var cells = Enumerable.Range(0, levels.Length);

        var slope = corrected.AtMean[lake];
        foreach (var cell in cells.Where(cell => levels[cell] < meanLevel).Reverse())
        {
            slope = Math.Max(slope, table[cell]);
            changeByLevel[levels[cell]] = slope - linear.ByLevel[lake][cell];
        }

        slope = corrected.AtMean[lake];
        foreach (var cell in cells.Where(cell => levels[cell] > meanLevel))
        {
            slope = Math.Min(slope, table[cell]);
            changeByLevel[levels[cell]] = slope - linear.ByLevel[lake][cell];
        }

        change = new PiecewiseLinear([.. changeByLevel.Keys], [.. changeByLevel.Values]);
    }

    /// <summary>What the value of all the water gains at some levels: the integral of the change from the mean.</summary>
    public double GainAt(double[] levels) => IntegrateUpTo(levels[lake]) - IntegrateUpTo(meanLevel);

    /// <summary>Adds to a cut the tangent of the gain at some levels.</summary>
    public Cut Apply(Cut cut, double[] levels)
    {
        double[] slopes = [.. cut.Slopes];
        slopes[lake] += change.ValueAt(levels[lake]);
        return Cut.ThroughPoint(levels, cut.ValueAt(levels) + GainAt(levels), slopes);
    }

    private double IntegrateUpTo(double level)
    {
        var area = 0.0;
        for (var point = 0; point < change.X.Length - 1 && change.X[point] < level; point++)
        {
            var end = Math.Min(level, change.X[point + 1]);
            area += (end - change.X[point]) * (change.Y[point] + change.ValueAt(end)) / 2;
        }

        return area;
    }
}
