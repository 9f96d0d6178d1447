namespace HydroDaemon.Web.Components.Charts;

/// <summary>An invisible vertical strip of a chart. Pointing at it shows the values there, without any script.</summary>
internal sealed record TooltipStrip(double Left, double Width, string Text)
{
    // More strips would be too narrow to point at, and would only make the page larger.
    private const int MaxStrips = 400;

    /// <summary>Divides the plot into one strip for each x. Neighbouring strips meet halfway.</summary>
    public static IEnumerable<TooltipStrip> CoverPlot(ChartLayout layout)
    {
        var xValues = SampleXValues(layout.Chart);
        double left = ChartLayout.Left;
        foreach (var (i, x) in xValues.Index())
        {
            var isLast = i + 1 == xValues.Count;
            var right = isLast ? ChartLayout.Right : layout.X.Locate((x + xValues[i + 1]) / 2);
            yield return new TooltipStrip(left, right - left, DescribeValues(layout.Chart, x));
            left = right;
        }
    }

    private static List<double> SampleXValues(Chart chart)
    {
        var xValues = chart.Series.SelectMany(series => series.X).Distinct().Order().ToList();
        var stride = (xValues.Count / MaxStrips) + 1;
        return [.. xValues.Where((_, i) => i % stride == 0)];
    }

    private static string DescribeValues(Chart chart, double x)
    {
        List<string> lines = [chart.X.FormatValue(x)];
        foreach (var series in chart.Series)
        {
            var value = ReadValue(series, series.Y, x);
            if (!double.IsFinite(value))
            {
                continue;
            }

            var line = $"{series.Name}: {chart.Y.FormatValue(value)}";
            if (series.Mark == Mark.Band)
            {
                line += $" to {chart.Y.FormatValue(ReadValue(series, series.Upper, x))}";
            }

            lines.Add(line);
        }

        return string.Join('\n', lines);
    }

    /// <summary>Reads the value that is drawn at an x. It is NaN where nothing is drawn.</summary>
    private static double ReadValue(ChartSeries series, double[] values, double x)
    {
        var i = Array.FindLastIndex(series.X, pointX => pointX <= x);
        if (i < 0)
        {
            return double.NaN;
        }

        if (series.X[i] == x)
        {
            return values[i];
        }

        if (series.Mark == Mark.Dots || !series.HasPointAfter(i))
        {
            return double.NaN;
        }

        if (series.Mark is Mark.Steps or Mark.Bars)
        {
            return values[i];
        }

        var share = (x - series.X[i]) / (series.X[i + 1] - series.X[i]);
        return double.Lerp(values[i], values[i + 1], share);
    }
}
