using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Display;
using Spectre.Console;

namespace HydroDaemon.Commands;

/// <summary>Results go to the output, and logs and progress to the errors.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors)
{
    private string[] secrets = [];

    public TextWriter Output => output;

    /// <summary>Keeps secrets out of logs and errors, whichever library might repeat them.</summary>
    public void HideSecrets(IEnumerable<string?> hidden) =>
        secrets = [.. secrets, .. hidden.OfType<string>().Where(secret => secret.Length >= 4)];

    public void PrintError(string line)
    {
        lock (errors)
        {
            errors.WriteLine(secrets.Aggregate(line, (text, secret) => text.Replace(secret, "***")));
        }
    }

    public void Print(string line = "") => output.WriteLine(Plain(line));

    public void Print(ReportTable table)
    {
        Print(table.Title);
        PrintTable(table.Headers, table.Rows, table.TextColumns);
    }

    /// <summary>Null without an answer, or where nobody is there to ask.</summary>
    public string? Ask(string question)
    {
        if (errors != Console.Error || Console.IsInputRedirected)
        {
            return null;
        }

        errors.Write($"{question} ");
        return Console.ReadLine()?.Trim() is { Length: > 0 } answer ? answer : null;
    }

    public void PrintJson(object document) => output.Write(WireJson.WriteIndented(document));

    /// <param name="json">Stands for all the rest, if it is given.</param>
    public void PrintReport(object? json, string title, IEnumerable<ReportTable> tables, IEnumerable<string> notes)
    {
        if (json is not null)
        {
            PrintJson(json);
            return;
        }

        Print(title);
        foreach (var table in tables)
        {
            Print(table);
        }

        notes.ToList().ForEach(note => Print($"Note: {note}"));
    }

    /// <param name="textColumns">How many columns, from the left, hold text and not numbers.</param>
    public void PrintTable(string[] headers, IEnumerable<string[]> rows, int textColumns = 1)
    {
        var table = new Spectre.Console.Table().Border(TableBorder.Simple);
        foreach (var (i, header) in headers.Index())
        {
            table.AddColumn(
                new TableColumn(new Text(Plain(header))) { Alignment = i < textColumns ? Justify.Left : Justify.Right }
            );
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Plain(cell))));
        }

        using var text = new StringWriter();
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = 200;
        console.Write(table);
        output.WriteLine(
            string.Join(
                Environment.NewLine,
                text.ToString().Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0)
            )
        );
        output.WriteLine();
    }

    /// <summary>Does work that reports its steps, with a progress bar if the errors go to a terminal.</summary>
    public T WithProgress<T>(string title, int steps, Func<Action, T> work)
    {
        if (errors != Console.Error || Console.IsErrorRedirected)
        {
            return work(() => { });
        }

        var console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(errors), Interactive = InteractionSupport.Yes }
        );
        return console
            .Progress()
            .AutoClear(true)
            .Start(bar =>
            {
                var task = bar.AddTask(title, maxValue: steps);
                return work(() => task.Increment(1));
            });
    }

    public Logger CreateLogger(LogEventLevel least, ITextFormatter? format = null) =>
        new LoggerConfiguration()
            .MinimumLevel.Is(least)
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
            .MinimumLevel.Override("MassTransit", LogEventLevel.Warning)
            .MinimumLevel.Override("Quartz", LogEventLevel.Warning)
            .WriteTo.Sink(
                new Sink(
                    this,
                    format
                        ?? new MessageTemplateTextFormatter(
                            "{UtcTimestamp:HH:mm:ss} {Level:u3} {Message:l} {Exception}"
                        )
                )
            )
            .CreateLogger();

    // A name from a case or a message must not steer the terminal.
    private static string Plain(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter))
            : text;

    private sealed class Sink(Terminal terminal, ITextFormatter format) : ILogEventSink
    {
        public void Emit(LogEvent logEvent)
        {
            using var line = new StringWriter();
            format.Format(logEvent, line);
            terminal.PrintError(
                logEvent.Exception is null ? Plain(line.ToString().TrimEnd()) : line.ToString().TrimEnd()
            );
        }
    }
}
