using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Service.Questions;

namespace HydroDaemon.Commands.Administration;

/// <summary>The command <c>recompute</c>, which fails unless a stored plan still follows from its inputs.</summary>
internal sealed class RecomputeCommand(Terminal terminal, PlanArchive archive) : IDatabaseAction
{
    public static Command Create(Terminal terminal)
    {
        var command = new DatabaseCommand(
            "recompute",
            "Computes a past plan again, and compares. Example: recompute plant-20260302T123000Z-41 --data DIR"
        )
        {
            DatabaseCommand.PlanId,
            CommonOptions.AsJson,
        };
        command.SetDatabaseAction<RecomputeCommand>(terminal);
        return command;
    }

    public async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var planId = parsed.GetRequiredValue(DatabaseCommand.PlanId);
        var result = await Recomputation.ComputeAsync(archive, planId, cancellation);
        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(result);
        }
        else
        {
            terminal.Print(DescribeResult(result));
        }

        return result.Identical ? ExitCode.Success : ExitCode.Failure;
    }

    private static string DescribeResult(Recomputation result)
    {
        if (result.Identical)
        {
            return $"{result.PlanId} comes out the same, byte for byte.";
        }

        return $"{result.PlanId} differs: objective {result.Objective:N0} for {result.StoredObjective:N0}; "
            + $"levels by up to {result.LevelDifference:G4}, water values by {result.WaterValueDifference:G4}, "
            + $"offers by {result.OfferDifferenceMw:G4} MW.";
    }
}
