using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Api;
using HydroDaemon.Web.Reports;
using NodaTime;

namespace HydroDaemon.Web.Page;

/// <summary>The plans that are kept, and any one of them with what it knew.</summary>
internal sealed class HistoryView(Station station, PlanView view)
{
    private const int PlansAtOnce = 50;

    public IEnumerable<string> Parts(Case planningCase, FormValues asked)
    {
        var zone = planningCase.Live.TimeZone;
        if (asked.Text("plan") is { } id)
        {
            return One(
                station.Plans.Get(id) is { } plan && plan.Case == planningCase.Name
                    ? plan
                    : throw NotFoundException.Of("plan", id, [])
            );
        }

        var until = asked.Time("until", zone);
        var plans = station
            .Plans.List(planningCase.Name)
            .Where(plan => !(plan.Time >= until + Duration.FromMinutes(1)))
            .TakeLast(PlansAtOnce)
            .Reverse()
            .ToList();
        return
        [
            Frame.Section(
                $"The last {PlansAtOnce} plans",
                Forms.Ask("Show", Forms.Time("Up to", "until", zone, until)),
                Frame.Table(
                    ["Made", "Plan", "Set off by", "Last before a gate", "Change"],
                    plans.Select(
                        string[] (plan) =>
                            [
                                Html.Of(
                                    $"<a href=\"?plan={Uri.EscapeDataString(plan.Id)}\">{DisplayText.FormatLocalTime(plan.Time, zone)}</a>"
                                ),
                                Html.Text(plan.Id),
                                Html.Text(plan.Reason),
                                plan.Bid ? "yes" : "",
                                Html.Of(
                                    $"<a href=\"{Frame.PathOf(planningCase.Name, "/why")}?to={Uri.EscapeDataString(plan.Id)}\">why</a>"
                                ),
                            ]
                    ),
                    "There is no plan yet."
                )
            ),
        ];
    }

    private IEnumerable<string> One(StoredPlan plan)
    {
        var entries = new Journal(station.Database).At(plan.Uses);
        var text = WireJson.Read<CaseEntry>(entries.First(entry => entry.Position == plan.Uses[0]).Body).Text!;
        var then = Case.Parse(text, $"{plan.Case}.yaml");
        var zone = then.Live.TimeZone;
        return
        [
            Frame.Section(
                $"What {plan.Id} knew",
                Html.Of($"<p>{Frame.Badge("info", "A past plan, beside what has happened since"):raw}</p>"),
                Frame.Table(
                    ["Input", "Known until", "State"],
                    new PlanPublications(then, plan.Live, plan.Sequence)
                        .GetInputFreshness()
                        .Select(
                            string[] (input) =>
                                [
                                    Html.Text($"{input.Kind} {input.Name}"),
                                    input.Until is { } until
                                        ? DisplayText.FormatLocalTime(until.ToInstant(), zone)
                                        : "never",
                                    input.Stale ? Frame.Badge("warning", "stale") : Frame.Badge("good", "fresh"),
                                ]
                        ),
                    "It had no inputs."
                ),
                Frame.Table(
                    ["Received", "Message", "Content"],
                    entries
                        .Where(entry => MessageTypes.Inbound.ContainsKey(entry.Type))
                        .Select(
                            string[] (entry) =>
                                [
                                    DisplayText.FormatLocalTime(entry.Time, zone),
                                    Html.Text(entry.Type),
                                    Html.Of($"<code>{entry.Body}</code>"),
                                ]
                        ),
                    "It knew of no level, outage, result or override."
                ),
                Html.Of($"<details id=\"case-text\"><summary>The case as it was</summary><pre>{text}</pre></details>")
            ),
            .. view.Parts(then, plan),
        ];
    }
}
