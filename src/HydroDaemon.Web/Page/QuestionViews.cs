using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Questions;
using HydroDaemon.Web.Components.Charts;
using HydroDaemon.Web.Reports;
using NodaTime;

namespace HydroDaemon.Web.Page;

/// <summary>The views that plan again: why a plan changed, and what it would be if.</summary>
internal sealed class QuestionViews(Station station)
{
    private const int PlansListed = 200;

    // Rebuilding what a plan knew reads the whole journal, and questions come in rows. Only side work touches this, one at a time.
    private (string Id, PlanWithInputs Plan)? recalled;

    public async Task<IEnumerable<string>> Why(Case planningCase, FormValues asked, CancellationToken cancellation)
    {
        var plans = station.Plans.List(planningCase.Name).TakeLast(PlansListed).Reverse().ToList();
        if (plans.Count < 2)
        {
            return [Frame.Section("There is nothing to compare yet", Html.Paragraph("This needs two plans."))];
        }

        var later = PastPlans.Find(station.Plans, asked.Text("to") ?? plans[0].Id);
        var earlier = asked.Text("from") is { } id ? PastPlans.Find(station.Plans, id) : null;
        var choices = plans.ConvertAll(plan =>
            (plan.Id, $"{DisplayText.FormatLocalTime(plan.Time, planningCase.Live.TimeZone)}: {plan.Reason}")
        );
        var (change, mistake) = await Attempt(
            options => ChangeDocument.Of(station.Database, later, earlier, options),
            cancellation
        );
        return
        [
            Frame.Section(
                "Compare two plans",
                Forms.Ask(
                    "Compare",
                    Forms.Select("From", "from", choices, change?.From ?? earlier?.Id),
                    Forms.Select("To", "to", choices, later.Id)
                )
            ),
            .. change is null
                ? [mistake]
                : (string[])
                    [
                        $"<div class=\"cards\">{string.Concat(change.Moves.Select(move => Bars(change, move)))}</div>",
                        Html.Table(change.ToTable()),
                        Html.Paragraph(ChangeDocument.Method),
                        Frame.Download(
                            $"/api{Frame.PathOf(planningCase.Name)}/why?from={Uri.EscapeDataString(change.From)}&to={Uri.EscapeDataString(change.To)}",
                            "why.json"
                        ),
                    ],
        ];
    }

    public async Task<IEnumerable<string>> WhatIf(Case planningCase, FormValues asked, CancellationToken cancellation)
    {
        if (station.Keeper.LastPlan(planningCase.Name) is not { } live)
        {
            return PlanView.NoPlan(station, planningCase);
        }

        var (zone, lakes) = (
            planningCase.Live.TimeZone,
            live.Live.Reservoirs.Where(lake => lake.Capacity > 0).ToList()
        );
        var form = Frame.Section(
            $"Change what plan {live.Sequence} of {DisplayText.FormatLocalTime(live.Time, zone)} knew. Nothing is published.",
            Forms.Ask(
                "Plan it",
                [
                    Forms.Hidden("go", 1),
                    .. lakes.Select(lake =>
                        Forms.Number(
                            $"Level of {lake.Name}, {lake.Unit}",
                            $"level.{lake.Name}",
                            asked.Text($"level.{lake.Name}"),
                            $"min=\"0\" max=\"{lake.Capacity}\" placeholder=\"{lake.Level:0.#}\""
                        )
                    ),
                    Forms.Number(
                        "Prices, ± %",
                        "price",
                        asked.Text("price"),
                        "min=\"-95\" max=\"1000\" placeholder=\"0\""
                    ),
                    Forms.Number(
                        "Inflow, ± %",
                        "inflow",
                        asked.Text("inflow"),
                        "min=\"-95\" max=\"1000\" placeholder=\"0\""
                    ),
                    Forms.Select(
                        "Outage of",
                        "machine",
                        planningCase.Portfolio.MachineNames.Select(name => (name, name)).Prepend(("", "none")),
                        asked.Text("machine")
                    ),
                    Forms.Time("From", "start", zone, asked.Time("start", zone) ?? live.Time),
                    Forms.Time("Until", "end", zone, asked.Time("end", zone) ?? live.Time.PlusLocalDays(7, zone)),
                    Forms.Number("MW left", "mw", asked.Text("mw"), "min=\"0\" placeholder=\"0\""),
                ]
            )
        );
        if (asked.Text("go") is null)
        {
            return [form];
        }

        var (other, mistake) = await Attempt(
            options =>
            {
                var change = Read(planningCase, lakes, asked);
                recalled = recalled?.Id == live.Id ? recalled : (live.Id, PastPlans.Recall(station.Database, live)[0]);
                return PlanDocument.Of(change.Solve(recalled.Value.Plan, options), planningCase.Currency);
            },
            cancellation
        );
        if (other is null)
        {
            return [form, mistake];
        }

        var charts = new PlanCharts(planningCase, other, live.Document, ("what if", "the live plan"));
        return
        [
            form,
            Html.Notes(
                AlertConditions.ForPlan(other).Where(concern => concern.From is null).Select(concern => concern.Text),
                "With the change",
                "warning"
            ),
            Html.Table(Beside(planningCase, live.Document, other)),
            Html.Cards([
                .. charts.Lakes.SelectMany(lake =>
                    (Chart[])[charts.Level(lake, [], near: false), charts.ValueOverTime(lake)]
                ),
                .. charts.Offers(),
            ]),
        ];
    }

    private static WhatIf Read(Case planningCase, List<ReservoirPlan> lakes, FormValues asked)
    {
        var (machine, start, end) = (
            asked.Text("machine"),
            asked.Time("start", planningCase.Live.TimeZone),
            asked.Time("end", planningCase.Live.TimeZone)
        );
        return new WhatIf(
            lakes
                .Select(lake => (lake.Name, Level: asked.Number($"level.{lake.Name}", 0, lake.Capacity)))
                .Where(one => one.Level is not null)
                .ToDictionary(one => one.Name, one => one.Level!.Value),
            1 + ((asked.Number("price", -95, 1000) ?? 0) / 100),
            1 + ((asked.Number("inflow", -95, 1000) ?? 0) / 100),
            machine is null ? null
                : planningCase.Portfolio.MachineNames.Contains(machine) && start < end
                    ? new(machine, new Interval(start, end), asked.Number("mw", 0) ?? 0)
                : throw new InputException("an outage needs a machine of the case, and an end after its start.")
        );
    }

    private static ReportTable Beside(Case planningCase, PlanDocument live, PlanDocument other)
    {
        var (before, after) = (Figures(live), Figures(other));
        return new(
            "Beside the live plan",
            ["", "Live", "What if", "Change"],
            [
                .. before.Join(
                    after,
                    one => one.Name,
                    one => one.Name,
                    string[] (a, b) =>
                        [
                            a.Name,
                            DisplayText.FormatNumber(a.Value),
                            DisplayText.FormatNumber(b.Value),
                            Math.Abs(a.Value) >= 1e4
                                ? DisplayText.FormatSignedWhole(b.Value - a.Value)
                                : DisplayText.FormatSignedDecimal(b.Value - a.Value),
                        ]
                ),
            ]
        );

        List<(string Name, double Value)> Figures(PlanDocument plan) =>
            [
                ($"Expected profit, {plan.Currency}", plan.ExpectedProfit),
                ($"CVaR, {plan.Currency}", plan.Profit.Cvar),
                .. plan
                    .Targets.Where(target => target.Stage == 0)
                    .SelectMany(target =>
                        (IEnumerable<(string, double)>)
                            [
                                (
                                    $"Target of {target.Reservoir} on {planningCase.Live.TimeZone.DateOf(target.Time!.Value):R}",
                                    target.Mean
                                ),
                                (
                                    $"Water value of {target.Reservoir}, {plan.Currency}/MWh",
                                    target.WaterValue / PlanCharts.MwhPerUnit(planningCase, target.Reservoir)
                                ),
                            ]
                    ),
                .. plan.Live!.Offers.Where(offer => offer.Status == OfferStatusJson.Open)
                    .DistinctBy(offer => offer.Product)
                    .Select(offer => ($"Next offer of {offer.Product}, MW", offer.Mw)),
            ];
    }

    private static string Bars(ChangeDocument change, MoveJson move)
    {
        var largest = Math.Max(0.01, move.Parts.Values.Max(Math.Abs));
        var rows = move.Parts.Select(
            (part, i) =>
                Html.Of(
                    $"""
                    <g transform="translate(0 {26 * i})"><text y="17">{ChangeDocument.DescribeCause(part.Key)}</text>
                    <rect x="{360 + (150 * Math.Min(0, part.Value) / largest):0.#}" y="4" width="{150
                        * Math.Abs(part.Value)
                        / largest:0.#}" height="17"/>
                    <text x="596" y="17" text-anchor="end">{DisplayText.FormatSignedDecimal(part.Value)}</text></g>
                    """
                )
        );
        return Html.Of(
            $"""
            <figure><figcaption>{change.DescribeMove(move)}: from {move.From:N2} to {move.To:N2}</figcaption>
            <svg class="chart" viewBox="0 0 600 {26 * move.Parts.Count}" role="img" aria-label="{change.DescribeMove(
                move
            )}">
            <path class="grid" d="M360 0V{26 * move.Parts.Count}"/><g class="bars s1">{rows:raw}</g></svg></figure>
            """
        );
    }

    // A mistake leaves the form in place, so that it can be mended.
    private async Task<(T? Answer, string Mistake)> Attempt<T>(
        Func<SolveOptions, T> work,
        CancellationToken cancellation
    )
        where T : class
    {
        try
        {
            return (await station.SideWork.Run(work, cancellation), "");
        }
        catch (InputException mistake)
        {
            return (null, Html.Notes([mistake.Message], "This cannot be planned", "warning"));
        }
    }
}
