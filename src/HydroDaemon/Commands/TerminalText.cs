using Spectre.Console;

namespace HydroDaemon.Commands;

/// <summary>Makes text that is safe to print and looks the same in a terminal and in a file.</summary>
internal static class TerminalText
{
    // The width is fixed, so that a table does not depend on the window that it is printed in.
    private const int MaxTableWidth = 200;

    /// <summary>
    /// Replaces control characters, so that a name from a case or a message cannot steer the terminal.
    /// </summary>
    public static string Sanitize(string text)
    {
        var isPrintableAscii = !text.AsSpan().ContainsAnyExceptInRange(' ', '~');
        if (isPrintableAscii)
        {
            return text;
        }

        return string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));
    }

    /// <summary>Lays a table out in lines without colours or trailing spaces.</summary>
    /// <param name="textColumns">How many columns, from the left, hold text and not numbers.</param>
    public static string FormatTable(string[] headers, IEnumerable<string[]> rows, int textColumns)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var (index, header) in headers.Index())
        {
            var alignment = index < textColumns ? Justify.Left : Justify.Right;
            table.AddColumn(new TableColumn(new Text(Sanitize(header))) { Alignment = alignment });
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Sanitize(cell))));
        }

        var lines = Render(table).Split('\n').Select(line => line.TrimEnd());
        return string.Join(Environment.NewLine, lines.Where(line => line.Length > 0));
    }

    private static string Render(Table table)
    {
        using var text = new StringWriter();
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        };
        var console = AnsiConsole.Create(settings);
        console.Profile.Width = MaxTableWidth;
        console.Write(table);
        return text.ToString();
    }
}
