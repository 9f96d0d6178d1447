using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>
/// An end value table gives the value of one more unit at some levels of a lake. That value is straight between the
/// points, and constant beyond the first and the last.
/// </summary>
/// <param name="Levels">The level of each point. They rise strictly.</param>
/// <param name="Values">The value at each point. They never rise.</param>
/// <param name="Capacity">The most that the lake ever holds.</param>
internal sealed record EndValueTable(double[] Levels, double[] Values, double Capacity)
{
    // Each step is a column in every last node. These many include the tenths, at which plans give water values.
    private const int StepsPerLake = 40;

    // A level of the even grid that lies closer than this share of a step to a point is that point.
    private const double SameLevelTolerance = 1e-6;

    public double HighestValue => Values[0];

    /// <summary>Turns the table into steps, or returns null if its value does not fall.</summary>
    /// <remarks>
    /// The value of all the water, V(v) = ∫ value, is piecewise quadratic. It is replaced by its tangents at the
    /// table's points and on an even grid, which meet halfway between their levels. So V and its slope are exact at
    /// those levels. Between two that lie h apart and differ by d in value, V is at most d·h/8 too high.
    /// </remarks>
    public EndValueDecline? ToDecline()
    {
        var tangentLevels = ListTangentLevels();
        List<double> starts = [];
        List<double> drops = [];
        foreach (var (below, level) in tangentLevels.Zip(tangentLevels.Skip(1)))
        {
            var drop = HighestValue - ValueAt(level);
            if (drop > drops.LastOrDefault())
            {
                starts.Add((below + level) / 2);
                drops.Add(drop);
            }
        }

        return drops.Count == 0 ? null : new EndValueDecline([.. starts], [.. drops]);
    }

    private List<double> ListTangentLevels()
    {
        var stepWidth = Capacity / StepsPerLake;
        List<double> levels = [.. Levels];
        for (var step = 1; step < StepsPerLake; step++)
        {
            var level = step * stepWidth;
            var isPoint = Levels.Any(point => Math.Abs(point - level) < SameLevelTolerance * stepWidth);
            if (Levels[0] < level && level < Levels[^1] && !isPoint)
            {
                levels.Add(level);
            }
        }

        levels.Sort();
        return levels;
    }

    /// <param name="level">A level above the first point, and not above the last.</param>
    private double ValueAt(double level)
    {
        var above = Array.FindIndex(Levels, point => point >= level);
        var shareLeft = (Levels[above] - level) / (Levels[above] - Levels[above - 1]);
        return Values[above] + (shareLeft * (Values[above - 1] - Values[above]));
    }
}
