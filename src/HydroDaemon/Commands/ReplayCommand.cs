using System.CommandLine;
using HydroDaemon.Commands.Composition;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Files.Tables;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Messaging;
using Microsoft.Extensions.DependencyInjection;

namespace HydroDaemon.Commands;

/// <summary>Sends a recording through the daemon on a virtual clock, and prints what it publishes.</summary>
internal static class ReplayCommand
{
    private static readonly Argument<string> RecordingPath = new("RECORDING")
    {
        Description = "JSON Lines of messages, in the order of arrival.",
    };

    private static readonly Option<string[]> CasePaths = new("--case")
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
            RecordingPath,
            CasePaths,
            Settings.Threads,
        };
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(RecordingPath);
        var threads = SettingsConfiguration.Build(parsed).GetCount(Settings.Threads);
        var files = CaseFile.LoadAll(parsed.GetRequiredValue(CasePaths));
        var lines = Recording.Read(path);

        await using var services = DaemonHost.BuildSimulation(start: lines[0].Time, threads, terminal);
        var daemon = services.GetRequiredService<VirtualDaemon>();
        daemon.Published += message => terminal.Output.Write(message.ToLine() + "\n");
        await daemon.InstallAsync(files, cancellation);

        // What a daemon published may stand in the same recording.
        foreach (var line in lines.Where(line => !MessageTypes.Outbound.ContainsKey(line.Type)))
        {
            var receipt = await daemon.SendAsync(line, cancellation);
            if ((receipt.Reason ?? receipt.Note) is { } remark)
            {
                terminal.PrintWarning($"{path}:{line.Line}: {DisplayText.GetWireName(receipt.Status)}: {remark}");
            }
        }

        await daemon.SettleAsync(cancellation);
    }
}
