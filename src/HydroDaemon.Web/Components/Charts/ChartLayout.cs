namespace HydroDaemon.Web.Components.Charts;

/// <summary>Where the parts of a chart are drawn, in the units of its SVG view box.</summary>
internal sealed class ChartLayout
{
    public const int Width = 600;
    public const int Height = 260;

    // These are the edges of the plot. The margins hold the labels of the ticks and the captions of the axes.
    public const int Left = 64;
    public const int Right = Width - 34;
    public const int Top = 26;
    public const int Bottom = Height - 42;

    private ChartLayout(Chart chart)
    {
        Chart = chart;
        var xValues = chart.Series.SelectMany(series => series.X);
        var yValues = chart.Series.SelectMany(series => series.Y.Concat(series.Upper));
        X = new Scale(chart.X.FitRange(xValues), Left, Right);
        Y = new Scale(chart.Y.FitRange(yValues), Bottom, Top);
    }

    /// <summary>The chart without the series that consist of gaps alone.</summary>
    public Chart Chart { get; }

    public Scale X { get; }

    public Scale Y { get; }

    /// <summary>Lays a chart out, or returns null if it has no value to show.</summary>
    public static ChartLayout? Create(Chart chart)
    {
        var visibleSeries = chart.Series.Where(series => series.Y.Any(double.IsFinite)).ToList();
        return visibleSeries.Count == 0 ? null : new ChartLayout(chart with { Series = visibleSeries });
    }

    /// <summary>Writes a position to a tenth of a unit, which is finer than a screen shows.</summary>
    public static string FormatPosition(double position) => $"{position:0.#}";

    /// <summary>Lists the shapes in drawing order. Filled areas come first, so that they hide no line.</summary>
    public IEnumerable<SeriesShape> ListShapes() =>
        Chart
            .Series.OrderByDescending(series => series.Mark is Mark.Band or Mark.Bars)
            .Select(series => new SeriesShape(series, X, Y));
}
