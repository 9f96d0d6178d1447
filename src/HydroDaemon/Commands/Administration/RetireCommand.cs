using System.CommandLine;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;

namespace HydroDaemon.Commands.Administration;

/// <summary>The command <c>retire</c>, which takes a case out of service.</summary>
internal sealed class RetireCommand(Terminal terminal, JournalProjector projector, CaseInstaller installer)
    : IDatabaseAction
{
    public static Command Create(Terminal terminal)
    {
        var command = new DatabaseCommand(
            "retire",
            "Stops planning a case, and keeps its data. Example: retire plant --postgres CONNECTION"
        )
        {
            DatabaseCommand.CaseName,
        };
        command.SetDatabaseAction<RetireCommand>(terminal);
        return command;
    }

    public async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var catalogue = await projector.CatchUpAsync(cancellation);
        var planningCase = catalogue.GetByName(parsed.GetRequiredValue(DatabaseCommand.CaseName));
        await installer.RetireAsync(planningCase.Name, cancellation);
        terminal.Print($"'{planningCase.Name}' is retired. A daemon that is started with its file takes it up again.");
        return ExitCode.Success;
    }
}
