using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Projection;
using HydroDaemon.Web.Reports;
using NodaTime;

namespace HydroDaemon.Web.Page;

/// <summary>What every view has around it: the navigation, the overrides in force, and the place for news of the connection.</summary>
/// <param name="notice">Stands at the top of every view.</param>
internal sealed class Frame(Station station, string notice)
{
    private static readonly (string Path, string Name)[] CaseViews =
    [
        ("", "Plan"),
        ("/why", "Why it changed"),
        ("/what-if", "What if"),
        ("/overrides", "Overrides"),
        ("/bids", "Bids"),
        ("/history", "History"),
    ];

    public static string PathOf(string name, string view = "") => $"/cases/{Uri.EscapeDataString(name)}{view}";

    /// <summary>A sign and a word, so that colour is never alone.</summary>
    public static string Badge(string severity, string text) =>
        Html.Of(
            $"<span class=\"badge {severity}\">{severity switch { "critical" => "✖", "warning" => "▲", "good" => "✔", _ => "●" }} {text}</span>"
        );

    public static string Section(string title, params IEnumerable<string> parts) =>
        Html.Of($"<section><h2>{title}</h2>{parts:raw}</section>");

    public static string Download(string route, string file) =>
        Html.Of($"<a class=\"file\" href=\"{route}\" download=\"{file}\">{file}</a> ");

    public static string Age(Duration age) =>
        Math.Abs(age.TotalMinutes) switch
        {
            < 90 and var minutes => $"{Math.Floor(minutes):0} min",
            < 48 * 60 and var minutes => $"{minutes / 60:0} h",
            var minutes => $"{minutes / 1440:0} days",
        };

    /// <summary>A table whose cells are HTML already.</summary>
    public static string Table(string[] headers, IEnumerable<string[]> rows, string ifEmpty) =>
        rows.ToList() is [_, ..] all
            ? Html.Of(
                $"""
                <div class="wide"><table class="list"><tr>{headers.Select(header =>
                    Html.Of($"<th scope=\"col\">{header}</th>")
                ):raw}</tr>
                {all.Select(row =>
                    $"<tr>{string.Concat(row.Select(cell => $"<td>{cell}</td>"))}</tr>\n"
                ):raw}</table></div>
                """
            )
            : Html.Paragraph(ifEmpty);

    public List<Override> OverridesOf(string name) =>
        station.Follower.Read(site => site.GetOverrides(name, station.Clock.GetCurrentInstant()));

    public string Banner() =>
        string.Concat(
            from planned in station.Follower.Catalogue.Cases
            from order in OverridesOf(planned.Name)
            select Html.Of(
                $"""
                <p>{Badge("warning", "Override"):raw} <a href="{PathOf(planned.Name, "/overrides")}">{planned.Name}</a>:
                {OverrideMessages.Describe(order, planned.Live.TimeZone)}</p>
                """
            )
        );

    /// <summary>Changes whenever a view might.</summary>
    public string Version() =>
        string.Join(
            '/',
            station.Follower.Read(site => site.Position),
            station.Plans.Version(),
            station.Refused.Version(),
            station.Clock.GetCurrentInstant().ToUnixTimeSeconds() / 60
        );

    /// <param name="version">From before the parts were made. Null for a view that must not be made again by itself.</param>
    public string Page(string path, string? name, string title, string? version, IEnumerable<string> parts)
    {
        var shown = station.Follower.Catalogue.Find(name ?? "")
            ?? (station.Follower.Catalogue.Cases is [var only] ? only : null);
        (string Path, string Name)[] links =
        [
            ("/", "Overview"),
            .. CaseViews.Where(_ => shown is not null).Select(view => (PathOf(shown!.Name, view.Path), view.Name)),
            ("/data", "Data"),
        ];
        return Html.Of(
            $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width">
            <title>{title} · HydroDaemon</title>
            <link rel="icon" href="/page/icon.svg">
            <link rel="stylesheet" href="/page/page.css">
            <script src="/page/page.js" defer></script>
            <body data-version="{version}">
            <a class="skip" href="#main">Skip to the content</a>
            <header><strong>HydroDaemon</strong><nav aria-label="Views">{links.Select(Link):raw}</nav>
            <span>{notice}</span><span id="link"></span></header>
            <div id="lost" role="alert" hidden></div>
            <div id="banner" role="status">{Banner():raw}</div>
            <p id="said" role="status"></p>
            <main id="main"><h1>{title}</h1>
            {parts:raw}</main>
            </html>
            """
        );

        string Link((string Path, string Name) link) =>
            Html.Of(
                $"<a href=\"{link.Path}\"{(Uri.UnescapeDataString(link.Path) == path ? " aria-current=\"page\"" : ""):raw}>{link.Name}</a>"
            );
    }
}
