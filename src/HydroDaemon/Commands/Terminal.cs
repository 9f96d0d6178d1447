using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using Spectre.Console;

namespace HydroDaemon.Commands;

/// <summary>Where a command prints. Results go to the output; logs, questions and progress go to the errors.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors)
{
    // A shorter secret would blank out parts of ordinary words.
    private const int MinSecretLength = 4;

    private readonly Lock errorLock = new();
    private readonly List<string> secrets = [];

    /// <summary>The output itself, for data that must be written unchanged.</summary>
    public TextWriter Output => output;

    private bool CanAsk => errors == Console.Error && !Console.IsInputRedirected;

    private bool CanShowProgress => errors == Console.Error && !Console.IsErrorRedirected;

    /// <summary>Keeps secrets out of logs and errors, whichever library might repeat them.</summary>
    public void HideSecrets(IEnumerable<string?> values)
    {
        lock (errorLock)
        {
            secrets.AddRange(values.OfType<string>().Where(secret => secret.Length >= MinSecretLength));
        }
    }

    public void PrintError(string line)
    {
        lock (errorLock)
        {
            foreach (var secret in secrets)
            {
                line = line.Replace(secret, "***");
            }

            errors.WriteLine(line);
        }
    }

    public void PrintWarning(string text) => PrintError($"warning: {text}");

    public void Print(string line = "") => output.WriteLine(TerminalText.Sanitize(line));

    public void PrintJson(object document) => output.Write(WireJson.WriteIndented(document));

    /// <summary>Prints a table under its title.</summary>
    public void PrintTable(ReportTable table)
    {
        Print(table.Title);
        PrintTable(table.Headers, table.Rows, table.TextColumns);
    }

    /// <param name="textColumns">How many columns, from the left, hold text and not numbers.</param>
    public void PrintTable(string[] headers, IEnumerable<string[]> rows, int textColumns = 1)
    {
        output.WriteLine(TerminalText.FormatTable(headers, rows, textColumns));
        output.WriteLine();
    }

    public void PrintNotes(IEnumerable<string> notes)
    {
        foreach (var note in notes)
        {
            Print($"Note: {note}");
        }
    }

    public void PrintReport(string title, IEnumerable<ReportTable> tables, IEnumerable<string> notes)
    {
        Print(title);
        foreach (var table in tables)
        {
            PrintTable(table);
        }

        PrintNotes(notes);
    }

    /// <summary>Asks the user. Returns null if the answer is empty, or if nobody is there to answer.</summary>
    public string? Ask(string question)
    {
        if (!CanAsk)
        {
            return null;
        }

        errors.Write($"{question} ");
        var answer = Console.ReadLine();
        return string.IsNullOrWhiteSpace(answer) ? null : answer.Trim();
    }

    /// <summary>Does some work, and shows a progress bar meanwhile if a user is watching.</summary>
    /// <param name="work">Calls the action that it is given after each of its steps.</param>
    public T RunWithProgress<T>(string title, int steps, Func<Action, T> work)
    {
        if (!CanShowProgress)
        {
            return work(() => { });
        }

        return CreateProgress().Start(context => work(AddBar(context, title, steps)));
    }

    /// <inheritdoc cref="RunWithProgress"/>
    public Task<T> RunWithProgressAsync<T>(string title, int steps, Func<Action, Task<T>> work)
    {
        if (!CanShowProgress)
        {
            return work(() => { });
        }

        return CreateProgress().StartAsync(context => work(AddBar(context, title, steps)));
    }

    /// <summary>Adds a bar, and returns the action that advances it by one step.</summary>
    private static Action AddBar(ProgressContext context, string title, int steps)
    {
        var bar = context.AddTask(title, maxValue: steps);
        return () => bar.Increment(1);
    }

    private Progress CreateProgress()
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(errors),
            Interactive = InteractionSupport.Yes,
        };
        return AnsiConsole.Create(settings).Progress().AutoClear(true);
    }
}
