using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using Serilog.Events;

namespace HydroDaemon.Commands;

internal static class ReplayCommand
{
    private static readonly Argument<string> RecordingFile = new("RECORDING")
    {
        Description = "JSON Lines of messages, in the order of arrival.",
    };
    private static readonly Option<string[]> Cases = new("--case")
    {
        Description = "A case to run. May be repeated.",
        HelpName = "CASE",
        Required = true,
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "replay",
            "Runs the daemon on a virtual clock and prints what it publishes. Example: replay day.jsonl --case plant.yaml"
        )
        {
            RecordingFile,
            Cases,
            Settings.Threads,
        };
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, terminal, cancellation), cancellation));
        return command;
    }

    private static void Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(RecordingFile);
        var options = new SolveOptions(Threads: new Settings(parsed).Count(Settings.Threads))
        {
            Cancellation = cancellation,
        };
        var (cases, lines) = (CaseFile.LoadAll(parsed.GetRequiredValue(Cases)), Recording.Read(path));
        using var log = terminal.CreateLogger(LogEventLevel.Error);
        using var database = SqliteDatabase.CreateTemporary();
        using var daemon = new VirtualDaemon(database, cases, lines[0].Time, options, log, message =>
            terminal.Output.Write(message.ToLine() + "\n")
        );

        // What a daemon published may stand in the same recording.
        foreach (var line in lines.Where(line => !MessageTypes.Outbound.ContainsKey(line.Type)))
        {
            if (daemon.Send(line) is { Reason: { } reason } receipt)
            {
                terminal.PrintError(
                    $"warning: {path}:{line.Line}: {DisplayText.GetWireName(receipt.Status)}: {reason}"
                );
            }
        }

        daemon.Settle();
    }
}
