using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Commands.Administration;

/// <summary>The command <c>plans</c>, which lists the stored plans of a case.</summary>
internal sealed class PlansCommand(Terminal terminal, PlanStore store, JournalProjector projector) : IDatabaseAction
{
    public static Command Create(Terminal terminal)
    {
        var command = new DatabaseCommand(
            "plans",
            "Lists the plans of a case that are kept. Example: plans plant --data DIR"
        )
        {
            DatabaseCommand.CaseName,
            CommonOptions.AsJson,
        };
        command.SetDatabaseAction<PlansCommand>(terminal);
        return command;
    }

    public async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var caseName = parsed.GetRequiredValue(DatabaseCommand.CaseName);
        var plans = await store.ListAsync(caseName, cancellation);
        if (plans.Count == 0)
        {
            // Only a name without plans is looked up and perhaps refused, because a retired case keeps its plans.
            var catalogue = await projector.CatchUpAsync(cancellation);
            _ = catalogue.GetByName(caseName);
        }

        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(plans);
        }
        else
        {
            string[] headers = ["Plan", "Time", "Set off by", "Last before a gate"];
            terminal.PrintTable(headers, plans.Select(FormatRow), textColumns: headers.Length);
        }

        return ExitCode.Success;
    }

    private static string[] FormatRow(ListedPlan plan) =>
        [plan.Id, WireJson.FormatTime(plan.Time), plan.Reason, plan.Bid ? "yes" : ""];
}
