using System.Net;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Formats;

namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>Opens an HTML table as a sheet. Some publishers serve one under the name of an XLS file.</summary>
/// <remarks>The text is split at opening tags, since HTML allows the closing ones to be left out.</remarks>
internal static partial class HtmlTables
{
    public static Sheet Read(byte[] bytes, string file)
    {
        var rows = new List<TableRow>();
        foreach (var rowHtml in RowOpeningTag().Split(TextFile.Decode(bytes)).Skip(1))
        {
            var cells = CellOpeningTag().Split(rowHtml).Skip(1).Select(ExtractText);
            rows.Add(new TableRow(rows.Count + 1, [.. cells]));
        }

        return Sheet.FromRows(file, "HTML table", rows);
    }

    private static string ExtractText(string html) => WebUtility.HtmlDecode(AnyTag().Replace(html, "")).Trim();

    /// <summary>Matches <c>&lt;tr&gt;</c> and <c>&lt;TR class="odd"&gt;</c>.</summary>
    [GeneratedRegex(@"<tr\b[^<>]*>", RegexOptions.IgnoreCase)]
    private static partial Regex RowOpeningTag();

    /// <summary>Matches <c>&lt;th&gt;</c> and <c>&lt;td align="right"&gt;</c>.</summary>
    [GeneratedRegex(@"<t[dh]\b[^<>]*>", RegexOptions.IgnoreCase)]
    private static partial Regex CellOpeningTag();

    /// <summary>Matches <c>&lt;b&gt;</c> and <c>&lt;/td&gt;</c>.</summary>
    [GeneratedRegex("<[^<>]*>")]
    private static partial Regex AnyTag();
}
