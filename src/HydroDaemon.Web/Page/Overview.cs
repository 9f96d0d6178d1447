using HydroDaemon.Contracts;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Web.Reports;
using NodaTime;

namespace HydroDaemon.Web.Page;

/// <summary>For each case: whether its plan can be trusted, and what it asks.</summary>
internal sealed class Overview(Station station)
{
    private readonly Instant now = station.Clock.GetCurrentInstant();

    public static string Tile(string label, string figure, string detail, string more = "") =>
        Html.Of($"<div class=\"tile\"><span>{label}</span><b>{figure}</b><small>{detail}</small>{more:raw}</div>");

    public static string Tiles(IEnumerable<string> tiles) => $"<div class=\"tiles\">{string.Concat(tiles)}</div>";

    public static string Alerts(IEnumerable<Alert> alerts) =>
        string.Concat(
            alerts
                .OrderBy(alert => Rank(alert.Severity))
                .Select(alert =>
                    Html.Of(
                        $"<p class=\"alert\">{Frame.Badge(alert.Severity, alert.Severity):raw} {alert.Text} <em>{alert.Action}</em></p>"
                    )
                )
        );

    /// <summary>Cases that need someone come first.</summary>
    public IEnumerable<string> Parts() =>
        station
            .Follower.Catalogue.Cases.Select(Card)
            .OrderBy(card => Rank(card.Severity))
            .Select(card => card.Html)
            .DefaultIfEmpty(Html.Paragraph("No case is served."));

    private static int Rank(string severity) =>
        severity switch
        {
            "critical" => 0,
            "warning" => 1,
            _ => 2,
        };

    private static string Gauge(double level, TimedTarget? band, double capacity)
    {
        double X(double value) => 4 + (192 * Math.Clamp(value / capacity, 0, 1));
        return Html.Of(
            $"""
            <svg class="gauge" viewBox="0 0 200 16" aria-hidden="true"><rect class="track" x="4" y="5" width="192" height="6" rx="3"/>
            <rect class="range" x="{X(band?.P10 ?? level) - 1:0.#}" y="3" width="{X(band?.P90 ?? level)
                - X(band?.P10 ?? level)
                + 2:0.#}" height="10"/>
            <path class="needle" d="M{X(level):0.#} 0V16"/></svg>
            """
        );
    }

    private (string Severity, string Html) Card(Case planningCase)
    {
        var (plan, alerts, zone) = (
            station.Keeper.LastPlan(planningCase.Name),
            station.Plans.StateOf(planningCase.Name).Alerts,
            planningCase.Live.TimeZone
        );
        var (severity, verdict) =
            plan is null ? ("critical", "No plan yet")
            : now > PlanPublications.GetValidUntil(planningCase, plan.Time) ? ("critical", "The plan has run out")
            : alerts.Any(alert => alert.Severity == "critical") ? ("critical", "Act now")
            : alerts.Any(alert => alert.Severity == "warning") ? ("warning", "Check the alerts")
            : ("good", "The plan is current");
        var inputs = station
            .Follower.Read(site => site.GetInputAges(planningCase, now))
            .Select(input => input.Age)
            .Select(input =>
                Frame.Badge(
                    input.IsStale ? "warning" : "good",
                    $"{input.Series}: "
                        + (
                            input.MeasuredUntil is not { } until
                                ? "no values"
                                : $"{(input.IsStale ? "stale, " : "")}{Frame.Age(now - until)} {(until > now ? "ahead" : "behind")}"
                        )
                ) + " "
            );
        IEnumerable<string> tiles = plan is null
            ? []
            :
            [
                Tile(
                    "Plan",
                    $"{Frame.Age(now - plan.Time)} old",
                    $"{DisplayText.FormatLocalTime(plan.Time, zone)}: {plan.Reason}"
                ),
                .. plan.Live.Reservoirs.Where(lake => lake.Capacity > 0).SelectMany(lake => Lake(planningCase, lake)),
                .. plan
                    .Live.Offers.Where(offer => offer.Status == OfferStatus.Open && offer.GateClosure > now)
                    .DistinctBy(offer => offer.Product)
                    .Select(offer =>
                        Tile(
                            $"Gate closure of {offer.Product}",
                            $"in {Frame.Age(offer.GateClosure - now)}",
                            $"{DisplayText.FormatLocalTime(offer.GateClosure, zone)}: offer {offer.Mw:0.#} MW"
                        )
                    ),
            ];
        return (
            severity,
            Html.Of(
                $"""
                <section class="case {severity}"><h2><a href="{Frame.PathOf(
                    planningCase.Name
                )}">{planningCase.Name}</a> {Frame.Badge(severity, verdict):raw}</h2>
                {Tiles(tiles):raw}<p>{inputs:raw}<small>Times in {zone.Id}.</small></p>{Alerts(alerts):raw}</section>
                """
            )
        );
    }

    // The band is that of the plan before the measurement, since a later one starts from it.
    private IEnumerable<string> Lake(Case planningCase, ReservoirPlan lake)
    {
        var measured = station.Follower.Read(site =>
            site.GetCase(planningCase.Name).GetMeasuredLevels(planningCase, lake.Name).LastOrDefault()
        );
        var before = measured is null
            ? null
            : station.Plans.LastBy(planningCase.Name, measured.Time - Duration.FromSeconds(1))?.Live;
        var band = before
            ?.Reservoirs.FirstOrDefault(one => one.Name == lake.Name)
            ?.InterpolateTarget(before.At, measured!.Time);
        var (level, slack) = (measured?.Value ?? lake.Level, planningCase.Live.Replan.LevelTolerance * lake.Capacity);
        var side =
            level > band?.P90 + slack ? "▲ above"
            : level < band?.P10 - slack ? "▼ below"
            : "in";
        var place = band is null ? "" : $"{side} its band of {band.P10 - slack:0.#} to {band.P90 + slack:0.#}, ";
        var target = lake.TargetAt(now.PlusLocalDays(7, planningCase.Live.TimeZone));
        yield return Tile(
            $"Level of {lake.Name}",
            $"{level:#,0.#} {lake.Unit}",
            measured is null ? "never measured" : $"{place}{Frame.Age(now - measured.Time)} ago",
            Gauge(level, band, lake.Capacity)
        );
        yield return Tile(
            $"Target of {lake.Name}",
            $"{target.Mean:#,0.#} {lake.Unit}",
            $"by {DisplayText.FormatLocalTime(target.Time, planningCase.Live.TimeZone)}"
        );
        var value = lake.TargetAt(now).WaterValue;
        yield return Tile(
            $"Water value of {lake.Name}",
            $"{value / PlanCharts.MwhPerUnit(planningCase, lake.Name):0.0} {planningCase.Currency}/MWh",
            $"{value:N0} {planningCase.Currency}/{lake.Unit}"
        );
    }
}
