namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>
/// A level curve relates the height of a reservoir's surface to its content. It is straight between its points, and
/// its first and last segments go on beyond its ends.
/// </summary>
/// <param name="Metres">The height at each point. There are at least two, and they rise strictly.</param>
/// <param name="Contents">The content at each point, in the reservoir's unit. They rise strictly too.</param>
internal sealed record LevelCurve(double[] Metres, double[] Contents)
{
    /// <summary>The canonical name of the unit of heights.</summary>
    public const string Unit = "m";

    public double ContentAt(double metres) => Interpolate(Metres, Contents, metres);

    public double MetresAt(double content) => Interpolate(Contents, Metres, content);

    /// <summary>By how many metres one more unit of content raises the surface, at a given content.</summary>
    public double MetresPerUnit(double content) => SlopeOf(Contents, Metres, FindSegment(Contents, content));

    private static double Interpolate(double[] xs, double[] ys, double x)
    {
        var segment = FindSegment(xs, x);
        return ys[segment] + ((x - xs[segment]) * SlopeOf(xs, ys, segment));
    }

    // Segment i joins the points i and i + 1. The last is not searched, since it takes whatever the others do not.
    private static int FindSegment(double[] xs, double x)
    {
        var lastSegment = xs.Length - 2;
        return Search.FirstIndexWhere(lastSegment, segment => xs[segment + 1] > x);
    }

    private static double SlopeOf(double[] xs, double[] ys, int segment) =>
        (ys[segment + 1] - ys[segment]) / (xs[segment + 1] - xs[segment]);
}
