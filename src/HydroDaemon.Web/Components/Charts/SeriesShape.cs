using System.Text;
using static HydroDaemon.Web.Components.Charts.ChartLayout;

namespace HydroDaemon.Web.Components.Charts;

/// <summary>The geometry of one series: either its dots or an SVG path.</summary>
internal sealed class SeriesShape(ChartSeries series, Scale xScale, Scale yScale)
{
    // Many dots are drawn smaller, so that they do not merge.
    private const int MaxLargeDots = 30;
    private const double LargeDotRadius = 3.5;
    private const double SmallDotRadius = 2;

    private readonly List<int> knownPoints = series.ListKnownPoints();

    public ChartSeries Series => series;

    /// <summary>Whether the series is drawn as dots. A single point is, because it makes no line.</summary>
    public bool IsDotted => series.Mark == Mark.Dots || series.X.Length == 1;

    public double DotRadius => knownPoints.Count > MaxLargeDots ? SmallDotRadius : LargeDotRadius;

    public IEnumerable<Dot> ListDots() =>
        knownPoints.Select(i => new Dot(
            xScale.Locate(series.X[i]),
            yScale.Locate(series.Y[i]),
            series.Labels.ElementAtOrDefault(i)
        ));

    /// <summary>Traces the series in SVG's path commands.</summary>
    public string TracePath() =>
        series.Mark switch
        {
            Mark.Band => TraceBand(),
            Mark.Bars => TraceBars(),
            _ => TraceLine(),
        };

    private string TraceBand()
    {
        var lowerEdge = knownPoints.Select(i => FormatPoint(i, series.Y));
        var upperEdge = knownPoints.Select(i => FormatPoint(i, series.Upper));
        var outline = lowerEdge.Concat(upperEdge.Reverse());
        return $"M{string.Join('L', outline)}Z";
    }

    private string TraceBars()
    {
        var baseline = FormatPosition(yScale.Locate(0));
        var bars = knownPoints
            .Where(series.HasPointAfter)
            .Select(i => $"M{FormatPoint(i, series.Y)}H{FormatX(i + 1)}V{baseline}H{FormatX(i)}Z");
        return string.Concat(bars);
    }

    private string TraceLine()
    {
        var path = new StringBuilder();
        foreach (var i in knownPoints)
        {
            var continuesLine = i > 0 && double.IsFinite(series.Y[i - 1]);
            path.Append(continuesLine ? 'L' : 'M').Append(FormatPoint(i, series.Y));
            if (series.Mark == Mark.Steps && series.HasPointAfter(i))
            {
                path.Append('H').Append(FormatX(i + 1));
            }
        }

        return path.ToString();
    }

    private string FormatPoint(int index, double[] values) =>
        $"{FormatX(index)} {FormatPosition(yScale.Locate(values[index]))}";

    private string FormatX(int index) => FormatPosition(xScale.Locate(series.X[index]));
}

internal sealed record Dot(double X, double Y, string? Label);
