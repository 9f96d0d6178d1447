using Microsoft.AspNetCore.Components;
using static HydroDaemon.Web.Components.Charts.ChartLayout;

namespace HydroDaemon.Web.Components.Charts;

/// <summary>A chart as inline SVG, with a legend and a link to its data. A chart without values renders nothing.</summary>
public sealed partial class ChartFigure
{
    // These positions suit the font size that report.css gives to the text in a chart.
    private const int YLabelRight = Left - 6;
    private const int YLabelDrop = 4;
    private const int YCaptionLeft = 2;
    private const int YCaptionBaseline = 12;
    private const int XTickEnd = Bottom + 4;
    private const int XLabelBaseline = Bottom + 18;
    private const int XCaptionBaseline = Height - 4;
    private const int DotLabelRise = 8;

    private ChartLayout? plot;

    [Parameter, EditorRequired]
    public required Chart Chart { get; set; }

    protected override void OnParametersSet() => plot = ChartLayout.Create(Chart);

    private static string TraceHorizontalGridLine(double y) => $"M{Left} {FormatPosition(y)}H{Right}";

    private static string TraceVerticalGridLine(double x) => $"M{FormatPosition(x)} {Top}V{XTickEnd}";
}
