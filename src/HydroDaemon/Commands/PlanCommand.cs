using System.CommandLine;
using System.Diagnostics;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Exports;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Replanning;

namespace HydroDaemon.Commands;

/// <summary>The command <c>plan</c>, which plans a case once and prints the result.</summary>
internal static class PlanCommand
{
    private const int SolveSecondsDecimals = 4;

    private static readonly Option<string> Out = new("--out")
    {
        Description = "Write the schedule, the break-even prices and the simulated paths there, as CSV.",
        HelpName = "DIR",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new PlanningCommand("plan", "Makes one plan. Example: plan config/reserve-example.yaml", Out);
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        OutputFolder.Validate(parsed, Out);
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation) with { TrainsTables = true };
        var file = CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var reader = new PlanningInputReader(parsed, terminal);
        var (planningCase, inputs) = await reader.ReadForAnyCaseAsync(file, cancellation);

        var stopwatch = Stopwatch.StartNew();
        var solved = Planner.SolveWithPolicy(planningCase, inputs, options);
        var document = PlanDocument.FromSolvedPlan(solved, file.Case.Currency) with
        {
            SolveSeconds = Math.Round(stopwatch.Elapsed.TotalSeconds, SolveSecondsDecimals),
        };

        var share = planningCase.Portfolio.PartialShare;
        var tables = new ScheduleExport(document).ListFiles().Select(table => table.WithOwnerShare(share));
        ReportFile[] files = [.. tables, new PathExport(solved).CreateFile()];
        await OutputFolder.WriteFilesAsync(parsed, Out, files, cancellation);

        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(ReplaceLivePartWithMessages(document, file.Case, solved.Plan.Live));
        }
        else
        {
            new PlanReport(terminal, file.Case, document).Print();
        }
    }

    /// <summary>Gives a live plan the messages that a daemon would publish, in place of what it would store.</summary>
    private static PlanDocument ReplaceLivePartWithMessages(PlanDocument document, Case planningCase, LivePlan? live)
    {
        if (live is null)
        {
            return document;
        }

        var messages = new PlanPublications(planningCase, live, 0);
        return document with
        {
            Live = null,
            At = live.At,
            BrokenLimits = document.Live!.BrokenLimits,
            ReservoirTargets = messages.CreateTargets(),
            ReserveOffers = messages.CreateOffers(),
        };
    }
}
