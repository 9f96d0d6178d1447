using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Components.Charts;
using HydroDaemon.Web.Reports;

namespace HydroDaemon.Web.Page;

/// <summary>One plan: its levels, water values, scenarios, offers and profit.</summary>
internal sealed class PlanView(Station station)
{
    public static IEnumerable<string> NoPlan(Station station, Case planningCase) =>
        [
            Frame.Section(
                "There is no plan yet",
                Html.Paragraph("It is shown here as soon as it is published."),
                Overview.Alerts(station.Plans.StateOf(planningCase.Name).Alerts)
            ),
        ];

    public IEnumerable<string> Latest(Case planningCase) =>
        station.Keeper.LastPlan(planningCase.Name) is { } plan
            ?
            [
                .. Overview.Alerts(station.Plans.StateOf(planningCase.Name).Alerts) is { Length: > 0 } alerts
                    ? [Frame.Section("Alerts", alerts)]
                    : Array.Empty<string>(),
                .. Parts(planningCase, plan),
            ]
            : NoPlan(station, planningCase);

    /// <param name="planningCase">The case as the plan knew it.</param>
    public IEnumerable<string> Parts(Case planningCase, StoredPlan stored)
    {
        var (plan, zone, money, now) = (
            stored.Document,
            planningCase.Live.TimeZone,
            planningCase.Currency,
            station.Clock.GetCurrentInstant()
        );
        var charts = new PlanCharts(
            planningCase,
            plan,
            station.Plans.Get(stored.Case, stored.Sequence - 1)?.Document,
            ("this plan", "the plan before")
        );
        var (levels, series) = station.Follower.Read(site =>
            (
                charts.Lakes.ToDictionary(
                    lake => lake.Name,
                    lake => site.GetCase(planningCase.Name).GetMeasuredLevels(planningCase, lake.Name)
                ),
                planningCase.Live.Series.ToDictionary(
                    one => one.Name,
                    one => site.GetSeries(one).KnownAt(one, zone, now).Measured
                )
            )
        );
        IEnumerable<string> exports = ["targets.csv", "water-values.csv", "cuts.csv", "export.json"];
        return
        [
            Frame.Section(
                $"Plan {stored.Sequence}",
                Overview.Tiles([
                    Overview.Tile("Made", DisplayText.FormatLocalTime(stored.Time, zone), stored.Reason),
                    Overview.Tile(
                        "Expected profit",
                        $"{DisplayText.FormatWhole(plan.ExpectedProfit)} {money}",
                        $"until {zone.DateOf(stored.Live.StageEnds[^1]):R}, with the water left"
                    ),
                    Overview.Tile(
                        $"CVaR {plan.Profit.Alpha:P0}",
                        $"{DisplayText.FormatWhole(plan.Profit.Cvar)} {money}",
                        "the mean of the worst scenarios"
                    ),
                    Overview.Tile("Solved by", plan.Method, plan.Status),
                ])
            ),
            Html.Cards([
                .. charts.Lakes.SelectMany(lake =>
                    (Chart[])
                        [
                            charts.Level(lake, levels[lake.Name], near: true),
                            charts.Level(lake, levels[lake.Name], near: false),
                            charts.ValueOverTime(lake),
                            charts.ValueOverLevel(lake),
                        ]
                ),
                .. from fan in stored.Live.Fans
                join definition in planningCase.Live.Series on fan.Series equals definition.Name
                select charts.Scenarios(fan, definition, series[fan.Series]),
                .. charts.Offers(),
                ProfitDistributionChart.Create(plan.Profit, stored.Live.ProfitPercentiles, money),
            ]),
            .. stored.Live.Offers.Count == 0 ? [] : (string[])[Html.Table(OfferTable.Create(stored.Live, zone, money))],
            Frame.Section("The valley", new ValleyDiagram(planningCase.Portfolio, stored.Live).Svg()),
            Html.Notes(plan.Notes),
            .. station.Plans.StateOf(stored.Case).Sequence != stored.Sequence || !charts.Lakes.Any()
                ? []
                : (string[])
                    [
                        Frame.Section(
                            "Exports",
                            exports.Select(file =>
                                Frame.Download($"/api{Frame.PathOf(stored.Case)}/exports/{file}", file)
                            )
                        ),
                    ],
        ];
    }
}
