using System.CommandLine;
using HydroDaemon.Service.Questions;

namespace HydroDaemon.Commands.Administration;

/// <summary>
/// The command <c>journal</c>, which prints the stored messages in the form that <c>replay</c> reads.
/// </summary>
internal sealed class JournalCommand(Terminal terminal, JournalRecorder recorder) : IDatabaseAction
{
    public static Command Create(Terminal terminal)
    {
        var command = new DatabaseCommand(
            "journal",
            "Prints the journal as a recording. Example: journal --data DIR > journal.jsonl"
        );
        command.SetDatabaseAction<JournalCommand>(terminal);
        return command;
    }

    public async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await foreach (var message in recorder.ReadRecordingAsync(cancellation))
        {
            // A recording has the same line ends on every system.
            terminal.Output.Write(message.ToLine() + "\n");
        }

        return ExitCode.Success;
    }
}
