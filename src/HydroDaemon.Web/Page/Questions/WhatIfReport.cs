using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Questions;
using HydroDaemon.Web.Components.Charts;
using HydroDaemon.Web.Page.Plans;

namespace HydroDaemon.Web.Page.Questions;

/// <summary>The table and the charts that set the answer to a what-if question beside the live plan.</summary>
internal static class WhatIfReport
{
    // The decimals of a change mean nothing beside a figure as large as this.
    private const double MinFigureWithWholeChange = 10_000;

    public static ReportTable CreateTable(WhatIfResult result) =>
        new("Beside the live plan", ["", "Live", "What if", "Change"], [.. result.Figures.Select(CreateRow)]);

    public static List<Chart> CreateCharts(WhatIfResult result, LivePlan livePlan, Case planningCase)
    {
        var zone = planningCase.Live.TimeZone;
        var shown = new NamedPlan("what if", result.Plan.Live!.ToPlanning());
        var compared = new NamedPlan("the live plan", livePlan);
        var levelCharts = new LevelCharts(shown, compared, zone);
        var waterValueCharts = new WaterValueCharts(shown, compared, planningCase);

        var charts = new List<Chart>();
        foreach (var lake in shown.Plan.ListLakes())
        {
            charts.Add(levelCharts.CreateForHorizon(lake, measurements: []));
            charts.Add(waterValueCharts.CreateOverTime(lake));
        }

        charts.AddRange(OfferCharts.Create(shown.Plan, compared, zone));
        return charts;
    }

    private static string[] CreateRow(WhatIfFigure figure)
    {
        var change = figure.WhatIf - figure.Live;
        var changeText =
            Math.Abs(figure.Live) >= MinFigureWithWholeChange
                ? DisplayText.FormatSignedWhole(change)
                : DisplayText.FormatSignedDecimal(change);
        return
        [
            figure.Label,
            DisplayText.FormatNumber(figure.Live),
            DisplayText.FormatNumber(figure.WhatIf),
            changeText,
        ];
    }
}
