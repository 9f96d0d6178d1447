using System.Text.Encodings.Web;
using System.Text.Unicode;

namespace HydroDaemon.Reports;

/// <summary>A report as one page that loads nothing and runs no script.</summary>
internal static class Html
{
    private const string Style = """
        body { font: 15px/1.45 system-ui, sans-serif; color: #1c2530; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
        h1 { font-size: 1.35rem } h2 { font-size: 1.05rem; margin: 2rem 0 .4rem }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums } .wide { overflow-x: auto }
        th, td { padding: .25rem .7rem; text-align: right; border-bottom: 1px solid #dde2e8; white-space: pre } .text { text-align: left }
        svg { width: 100%; height: auto } svg text { font-size: 12px; fill: #4a5664 }
        .legend span { margin-right: 1.2rem; white-space: nowrap } .legend i { display: inline-block; width: 1.2rem; height: .3rem; margin: 0 .35rem .2rem 0 }
        """;

    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    public static string Text(string text) => Encoder.Encode(text);

    public static string Page(string title, IEnumerable<string> parts) => $"""
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{Text(title)}</title>
        <style>{Style}</style>
        <h1>{Text(title)}</h1>
        {string.Join('\n', parts)}
        </html>

        """;

    public static string Table(ReportTable table)
    {
        return $"<h2>{Text(table.Title)}</h2><div class=\"wide\"><table>{Row("th", table.Headers)}{string.Concat(table.Rows.Select(row => Row("td", row)))}"
            + "</table></div>";

        string Row(string tag, string[] cells) =>
            $"\n<tr>{string.Concat(cells.Select((cell, i) => $"<{tag}{(i < table.TextColumns ? " class=\"text\"" : "")}>{Text(cell)}</{tag}>"))}</tr>";
    }

    public static string Notes(IEnumerable<string> notes) => $"<h2>Notes</h2><ul>{string.Concat(notes.Select(note => $"<li>{Text(note)}</li>"))}</ul>";
}
