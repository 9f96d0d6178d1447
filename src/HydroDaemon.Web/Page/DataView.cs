using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Web.Api;
using HydroDaemon.Web.Reports;
using NodaTime;

namespace HydroDaemon.Web.Page;

/// <summary>What the series cover, the upload, and the messages that wait for someone.</summary>
internal sealed class DataView(Station station, Forms forms)
{
    private const int Days = 365;
    private const int MostListed = 50;

    private readonly Instant now = station.Clock.GetCurrentInstant();

    public IEnumerable<string> Parts()
    {
        var cases = station.Follower.Catalogue.Cases;
        var series = cases
            .SelectMany(planningCase =>
                planningCase.Live.Series.Select(one => (Series: one, Zone: planningCase.Live.TimeZone))
            )
            .DistinctBy(one => one.Series.Name)
            .ToList();
        var zone = cases is [var first, ..] ? first.Live.TimeZone : DateTimeZone.Utc;
        return
        [
            Frame.Section(
                "Series",
                Frame.Table(
                    ["Series", "Unit", "State", "From", "Until", "Covered", $"The last {Days} days", "Latest gaps"],
                    series.Select(one => Row(one.Series, one.Zone)),
                    "No case has a series."
                )
            ),
            Frame.Section(
                "Upload a file",
                Html.Of(
                    $"""
                <form id="upload" method="post" action="{ImportRoute.Path}">
                {Forms.Input("File", "file", "file", more: "required"):raw}{Forms.Select("Into the series", "series",
                    series.Select(one => (one.Series.Name, one.Series.Name))):raw}
                {Forms.Input("Column", "column"):raw}{Forms.Input("Time zone", "timeZone"):raw}{Choice("Date order", "dateOrder", "dmy", "mdy", "ymd"):raw}
                {Choice("Decimal mark", "decimalMark", "point", "comma"):raw}{Choice("Times are the", "stamps", "start", "end"):raw}
                {Forms.Input("Unit in the file", "fileUnit"):raw}{forms.Token:raw}
                <button>Preview</button><button name="store" disabled>Store</button><output></output></form>
                """
                )
            ),
            Frame.Section(
                "Held back",
                Frame.Table(
                    [$"Received ({zone.Id})", "Message", "Why", "It is right", "It is wrong"],
                    station
                        .Follower.Read(HeldView.All)
                        .Take(MostListed)
                        .Select(
                            string[] (held) =>
                                [
                                    DisplayText.FormatLocalTime(held.Time, zone),
                                    Html.Text($"{held.Type} {held.Id}"),
                                    Html.Text(held.Reason),
                                    forms.Send(
                                        $"release-{held.Id}",
                                        "release",
                                        "Release",
                                        Forms.Hidden("heldId", held.Id)
                                    ),
                                    forms.Send(
                                        $"discard-{held.Id}",
                                        "release",
                                        "Discard",
                                        Forms.Hidden("heldId", held.Id),
                                        Forms.Hidden("discard", true)
                                    ),
                                ]
                        ),
                    "No message is held back."
                )
            ),
            Frame.Section(
                "Refused",
                Frame.Table(
                    [$"Received ({zone.Id})", "Type", "Why", "Message", "Again"],
                    station
                        .Refused.Latest(MostListed)
                        .Select(RefusedView.Of)
                        .Select(
                            string[] (one) =>
                                [
                                    DisplayText.FormatLocalTime(one.Time, zone),
                                    Html.Text(one.Type),
                                    Html.Text(one.Reason),
                                    Html.Of(
                                        $"<details id=\"body-{one.Number}\"><summary>Show</summary><code>{one.Body}</code></details>"
                                    ),
                                    forms.Post($"retry-{one.Number}", $"/api/refused/{one.Number}/retry", "Retry"),
                                ]
                        ),
                    "No message has been refused."
                )
            ),
        ];

        static string Choice(string label, string name, params string[] words) =>
            Forms.Select(label, name, words.Select(word => (word, word)).Prepend(("", "as the file says")));
    }

    private string[] Row(SeriesDefinition series, DateTimeZone zone)
    {
        var (values, isStale) = station.Follower.Read(site =>
        {
            var record = site.GetSeries(series);
            return (record.KnownAt(series, zone, now).Measured, Stale: record.AgeAt(series, zone, now).Age.IsStale);
        });
        string[] head =
        [
            Html.Text(series.Name),
            Html.Text(series.Unit),
            isStale ? Frame.Badge("warning", "stale") : Frame.Badge("good", "fresh"),
        ];
        if (values.IsEmpty)
        {
            return [.. head, "no values", "", "", "", ""];
        }

        var gaps = values.FindGaps();
        var strip = CalendarStep
            .Day.PeriodsFrom(now.PlusLocalDays(1 - Days, zone), zone)
            .Take(Days)
            .Select(
                (day, i) =>
                    values.AverageOver(day).Coverage is > 0 and var share ? $"M{i} 14v{-14 * share:0.#}h1V14Z" : ""
            );
        return
        [
            .. head,
            DisplayText.FormatLocalTime(values.Start, zone),
            DisplayText.FormatLocalTime(values.End, zone),
            $"{Math.Floor(1000 * values.AverageOver(new Interval(values.Start, values.End)).Coverage) / 10:0.0} %",
            Html.Of(
                $"""
                <svg class="strip" viewBox="0 0 {Days} 14" preserveAspectRatio="none" role="img" aria-label="Days with values"><path d="{strip:raw}"/></svg>
                """
            ),
            gaps.Count == 0
                ? "none"
                : string.Join(
                    "<br>",
                    gaps.TakeLast(3).Select(gap => DisplayText.FormatTimeRange(gap.Start, gap.End, zone))
                ) + (gaps.Count > 3 ? $"<br>{gaps.Count} in all" : ""),
        ];
    }
}
