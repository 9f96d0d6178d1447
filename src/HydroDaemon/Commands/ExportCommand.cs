using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Exports;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Files.Tables;
using HydroDaemon.Files.Tables.Plans;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Ownership;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service;
using HydroDaemon.Service.Alerts;

namespace HydroDaemon.Commands;

/// <summary>
/// The command <c>export</c>, which plans a live case and writes the files for a short-term scheduler.
/// </summary>
internal static class ExportCommand
{
    private static readonly Option<string> Out = new("--out")
    {
        Description = "Write all files there.",
        HelpName = "DIR",
    };

    private static readonly Option<string> Until = new("--until")
    {
        Description = "The end of the scheduler's horizon, for SHOP's files. [in 7 days]",
        HelpName = "TIME",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new PlanningCommand(
            "export",
            "Writes targets, water values and cuts for short-term schedulers. Example: export plant.yaml --out plan",
            Out,
            Until
        );
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        OutputFolder.Validate(parsed, Out);
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation) with { TrainsTables = true };
        var file = CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var planningCase = file.Case;
        var until = parsed.GetTime(Until, planningCase.Live.TimeZone);
        if (planningCase.Portfolio.Lakes.Count == 0)
        {
            throw new InputException($"'{planningCase.Name}' has no lake, so it has no targets, water values or cuts.");
        }

        var inputs = await new PlanningInputReader(parsed, terminal).ReadAsync(file, cancellation);
        var solved = Planner.SolveWithPolicy(planningCase, inputs, options);
        var plan = PlanDocument.FromSolvedPlan(solved, planningCase.Currency);
        var planId = PublicationIds.Create(planningCase.Name, plan.Live!.At, 0);
        var exports = new PlanExports(planningCase, plan, planId);
        List<ReportFile> files = [.. exports.ListFiles(until), new PathExport(solved).CreateFile()];
        await OutputFolder.WriteFilesAsync(parsed, Out, files, cancellation);

        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(exports.CreateDocument());
        }
        else
        {
            var planTables = new PlanTables(planningCase, plan);
            terminal.PrintReport(
                DescribeFiles(files, parsed.GetValue(Out)),
                [planTables.CreateCutGapTable(), .. planTables.ListReleaseLimitTables()],
                ListNotes(planningCase, plan, files)
            );
        }
    }

    private static string DescribeFiles(List<ReportFile> files, string? folder)
    {
        if (folder is null)
        {
            return "With --out DIR, the files are written.";
        }

        return $"Wrote to {folder}: {string.Join(", ", files.Select(file => file.Name))}";
    }

    private static IEnumerable<string> ListNotes(Case planningCase, PlanDocument plan, List<ReportFile> files)
    {
        foreach (var note in OwnerShare.ListNotes(planningCase.Portfolio.PartialShare))
        {
            yield return note;
        }

        if (!files.Exists(file => file.Name.StartsWith("shop", StringComparison.Ordinal)))
        {
            yield return "SHOP's files need every lake in hm3.";
        }

        if (plan.Live!.ReleaseLimits is not null)
        {
            yield return "The water values alone do not keep the release limits. PyPSA's files do not hold them, and "
                + "SHOP's only as a comment, so add those of release-limits.csv to the scheduler's model.";
        }

        foreach (var alert in PlanAlertConditions.ListAtPlanningTime(planningCase, plan))
        {
            yield return alert.Text;
        }
    }
}
