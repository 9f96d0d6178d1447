namespace HydroDaemon.Web.Components.Charts;

/// <summary>The points of one line, band or set of dots or bars.</summary>
/// <param name="Y">NaN is a gap. For a band, these values are the lower edge.</param>
public sealed record ChartSeries(string Name, SeriesStyle Style, double[] X, double[] Y, Mark Mark = Mark.Line)
{
    /// <summary>The upper edge of a band.</summary>
    public double[] Upper { get; init; } = [];

    /// <summary>The texts that are written above the dots.</summary>
    public string[] Labels { get; init; } = [];

    /// <summary>Creates steps that hold each value from one edge to the next.</summary>
    /// <param name="edges">One more than there are values.</param>
    internal static ChartSeries CreateSteps(
        string name,
        SeriesStyle style,
        double[] edges,
        IEnumerable<double> values
    ) => new(name, style, edges, [.. values, double.NaN], Mark.Steps);

    /// <summary>Creates a line at one height, which starts at an x of zero.</summary>
    internal static ChartSeries CreateHorizontalLine(string name, SeriesStyle style, double y, double toX) =>
        new(name, style, [0, toX], [y, y]);

    /// <summary>Creates a line from 0 to 100 %, with each value in the middle of its equal share.</summary>
    internal static ChartSeries CreatePercentiles(string name, SeriesStyle style, double[] percentiles)
    {
        double[] percents = [.. percentiles.Select((_, i) => 100 * (i + 0.5) / percentiles.Length)];
        return new ChartSeries(name, style, percents, percentiles);
    }

    /// <summary>Lists the indices of the points that are not gaps.</summary>
    internal List<int> ListKnownPoints() => [.. Enumerable.Range(0, X.Length).Where(i => double.IsFinite(Y[i]))];

    internal bool HasPointAfter(int index) => index + 1 < X.Length;
}
