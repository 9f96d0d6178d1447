namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>
/// An end value's decline tells by how much a unit of water that is left earns less than the lowest units of its lake.
/// It grows in steps as the lake fills, so the value of all the water is concave and piecewise linear.
/// </summary>
/// <param name="Levels">The level at which each step starts. They rise strictly, and the last step has no end.</param>
/// <param name="Drops">By step, what each unit in it earns less. They are above 0, and rise strictly.</param>
internal sealed record EndValueDecline(double[] Levels, double[] Drops)
{
    // A plan often ends exactly where a step starts. Rounding must not put it into the step below.
    private const double RelativeLevelTolerance = 1e-9;

    /// <summary>How many units a step holds.</summary>
    public double WidthOf(int step) =>
        step + 1 < Levels.Length ? Levels[step + 1] - Levels[step] : double.PositiveInfinity;

    /// <summary>What one more unit on top of a level earns less.</summary>
    public double DropAt(double level)
    {
        var step = Array.FindLastIndex(Levels, start => start * (1 - RelativeLevelTolerance) <= level);
        return step < 0 ? 0 : Drops[step];
    }

    /// <summary>What all the water up to a level earns less.</summary>
    public double LossAt(double level)
    {
        var loss = 0.0;
        for (var step = 0; step < Levels.Length; step++)
        {
            loss += Drops[step] * Math.Clamp(level - Levels[step], 0, WidthOf(step));
        }

        return loss;
    }
}
