using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection;
using HydroDaemon.Web.Reports;
using NodaTime;

namespace HydroDaemon.Web.Page;

internal static class OverridesView
{
    public static IEnumerable<string> Parts(Case planningCase, List<Override> inForce, Forms forms, Instant now)
    {
        var (zone, lakes) = (
            planningCase.Live.TimeZone,
            planningCase.Portfolio.Reservoirs.Where(lake => !lake.IsIntake).ToList()
        );
        var lake = Forms.Select(
            "Reservoir",
            "reservoir",
            lakes.Select(one => (one.Name, $"{one.Name} ({one.Unit.Name})"))
        );
        var sizes = lakes.Select(one =>
            $"In {one.Name}, 1 per MWh is {PlanCharts.MwhPerUnit(planningCase, one.Name):#,0.##} per {one.Unit.Name}."
        );
        return
        [
            Frame.Section(
                "In force",
                Frame.Table(
                    ["Override", "End it"],
                    inForce.Select(
                        string[] (order) =>
                            [
                                Html.Text(OverrideMessages.Describe(order, zone)),
                                forms.Send(
                                    $"lift-{order.Id}",
                                    "override",
                                    "Lift",
                                    [.. Common("lift"), Forms.Hidden("replaces", order.Id)]
                                ),
                            ]
                    ),
                    "No override is in force."
                )
            ),
            Order("hold", "Hold publication", "The last plan stands, and no new plan or bid is published.", []),
            .. lakes.Count == 0
                ? []
                : (string[])
                    [
                        Order(
                            "pin",
                            "Pin a target",
                            "The plan reaches this level at this time, if it can.",
                            [
                                lake,
                                Forms.Number("Level", "value", more: "required min=\"0\""),
                                Forms.Time("At", "time", zone, now.PlusLocalDays(7, zone), "required"),
                            ]
                        ),
                        Order(
                            "shift",
                            "Shift the water values",
                            $"This is added to the published water values and cuts. {string.Join(' ', sizes)}",
                            [
                                lake,
                                Forms.Number(
                                    $"{planningCase.Currency} per unit of the reservoir",
                                    "value",
                                    more: "required"
                                ),
                            ]
                        ),
                    ],
        ];

        string[] Common(string kind) =>
            [
                Forms.Hidden("case", planningCase.Name),
                Forms.Hidden("kind", kind),
                Forms.Input("Reason", "reason", more: "required"),
                Forms.Input("Your name", "by"),
            ];

        string Order(string kind, string title, string effect, string[] fields) =>
            Frame.Section(
                title,
                Html.Paragraph(effect),
                forms.Send(
                    kind,
                    "override",
                    title,
                    [
                        .. fields,
                        Forms.Time(
                            "In force until",
                            "until",
                            zone,
                            now.PlusLocalDays(kind == "pin" ? 7 : 1, zone),
                            "required"
                        ),
                        .. Common(kind),
                    ]
                )
            );
    }
}
