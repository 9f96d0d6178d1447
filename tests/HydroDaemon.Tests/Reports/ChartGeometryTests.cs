using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Tests.Reports;

public sealed class ChartGeometryTests
{
    // These draw one unit as ten, and y upwards from 100.
    private static readonly Scale XScale = new(new AxisRange(0, 10, "", []), Start: 0, End: 100);
    private static readonly Scale YScale = new(new AxisRange(0, 10, "", []), Start: 100, End: 0);

    [Theory]
    [InlineData(Mark.Line, "M0 90L10 80M30 60")]
    [InlineData(Mark.Steps, "M0 90H10L10 80H20M30 60")]
    [InlineData(Mark.Bars, "M0 90H10V100H0ZM10 80H20V100H10Z")]
    public void A_path_leaves_out_a_gap(Mark mark, string path)
    {
        var series = new ChartSeries("level", SeriesStyle.Blue, [0, 1, 2, 3], [1, 2, double.NaN, 4], mark);

        Assert.Equal(path, new SeriesShape(series, XScale, YScale).TracePath());
    }

    [Fact]
    public void A_band_runs_along_its_lower_edge_and_back_along_its_upper()
    {
        var series = new ChartSeries("band", SeriesStyle.Blue, [0, 1], [1, 2], Mark.Band) { Upper = [5, 7] };

        Assert.Equal("M0 90L10 80L10 30L0 50Z", new SeriesShape(series, XScale, YScale).TracePath());
    }

    [Fact]
    public void A_line_of_one_point_is_drawn_as_a_dot()
    {
        var shape = new SeriesShape(new ChartSeries("level", SeriesStyle.Blue, [2], [3]), XScale, YScale);

        Assert.True(shape.IsDotted);
        Assert.Equal([new Dot(20, 70, Label: null)], shape.ListDots());
    }

    [Fact]
    public void A_chart_of_gaps_alone_is_not_laid_out()
    {
        var chart = CreateChart(new ChartSeries("level", SeriesStyle.Blue, [0], [double.NaN]));

        Assert.Null(ChartLayout.Create(chart));
    }

    [Fact]
    public void Between_its_points_a_tooltip_interpolates_a_line_holds_a_step_and_omits_dots()
    {
        var chart = CreateChart(
            new ChartSeries("line", SeriesStyle.Blue, [0, 4], [10, 50]),
            new ChartSeries("steps", SeriesStyle.Blue, [0, 4], [10, 50], Mark.Steps),
            new ChartSeries("dots", SeriesStyle.Blue, [0, 4], [10, 50], Mark.Dots),
            new ChartSeries("point", SeriesStyle.Blue, [1], [7], Mark.Dots)
        );

        var strips = TooltipStrip.CoverPlot(ChartLayout.Create(chart)!).ToList();

        Assert.Equal("1 h\nline: 20 MW\nsteps: 10 MW\npoint: 7 MW", strips[1].Text);
    }

    private static Chart CreateChart(params ChartSeries[] series) =>
        new("Output", new Axis("h"), new Axis("MW"), series);
}
