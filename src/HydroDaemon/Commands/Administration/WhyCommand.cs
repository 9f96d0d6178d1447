using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Service.Questions;

namespace HydroDaemon.Commands.Administration;

/// <summary>The command <c>why</c>, which explains the change between two stored plans.</summary>
internal sealed class WhyCommand(Terminal terminal, PlanArchive archive, PlanChangeExplainer explainer)
    : IDatabaseAction
{
    private static readonly Argument<string?> EarlierPlanId = new("EARLIER")
    {
        Description = "Another. [the one before]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Create(Terminal terminal)
    {
        var command = new DatabaseCommand(
            "why",
            "Splits the change from an earlier plan by its causes. Example: why plant-20260302T123000Z-41 --data DIR"
        )
        {
            DatabaseCommand.PlanId,
            EarlierPlanId,
            CommonOptions.AsJson,
        };
        command.SetDatabaseAction<WhyCommand>(terminal);
        return command;
    }

    public async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var earlierId = parsed.GetValue(EarlierPlanId);
        var earlier = earlierId is null ? null : await archive.GetAsync(earlierId, cancellation);
        var later = await archive.GetAsync(parsed.GetRequiredValue(DatabaseCommand.PlanId), cancellation);
        var change = await explainer.ExplainAsync(later, earlier, cancellation);

        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(change);
        }
        else
        {
            terminal.PrintReport($"Why the plan of {change.Case} changed", [change.ToTable()], [ChangeDocument.Method]);
        }

        return ExitCode.Success;
    }
}
