using System.Text.Encodings.Web;
using System.Text.Unicode;
using HydroDaemon.Files.Tables;
using HydroDaemon.Web.Components;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports;

/// <summary>A report as one page that loads nothing and runs no script.</summary>
internal static class Html
{
    public static readonly string Style = ReportStylesheet.Text;

    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    public static string Text(string text) => Encoder.Encode(text);

    public static string Of(Markup markup) => markup.ToString();

    public static string Page(string title, IEnumerable<string> parts) =>
        $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Text(title)}</title>
            <style>{Style}</style>
            <main><h1>{Text(title)}</h1>
            {string.Join('\n', parts)}</main>
            </html>

            """;

    public static string Table(ReportTable table)
    {
        return $"<section><h2>{Text(table.Title)}</h2><div class=\"wide\"><table>{Row("th", table.Headers)}"
            + $"{string.Concat(table.Rows.Select(row => Row("td", row)))}</table></div></section>";

        string Row(string tag, string[] cells) =>
            $"\n<tr>{string.Concat(cells.Select((cell, i) => $"<{tag}{(i < table.TextColumns ? " class=\"text\"" : "")}>{Text(cell)}</{tag}>"))}</tr>";
    }

    public static string Paragraph(string text) => $"<p>{Text(text)}</p>";

    public static string Cards(IEnumerable<Chart> charts) =>
        ComponentRenderer.RenderAsync<ChartCards>("Charts", charts).GetAwaiter().GetResult();

    public static string Notes(IEnumerable<string> notes, string title = "Notes", string style = "") =>
        string.Concat(notes.Select(note => $"<li>{Text(note)}</li>")) is { Length: > 0 } items
            ? $"<section class=\"{style}\"><h2>{Text(title)}</h2><ul>{items}</ul></section>"
            : "";
}
