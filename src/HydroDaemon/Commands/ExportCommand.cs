using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Exports;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Replanning;

namespace HydroDaemon.Commands;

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
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation);
        var file = CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var (planningCase, until) = (file.Case, parsed.GetTime(Until, file.Case.Live.TimeZone));
        if (planningCase.Portfolio.Lakes.Count == 0)
        {
            throw new InputException($"'{planningCase.Name}' has no lake, so it has no targets, water values or cuts.");
        }

        var plan = PlanDocument.Of(
            Planner.Solve(
                planningCase,
                await new PlanningInputReader(parsed, terminal).ReadAsync(file, cancellation),
                options
            ),
            planningCase.Currency
        );
        var exports = new PlanExports(
            planningCase,
            plan,
            PlanPublications.CreateId(planningCase.Name, plan.Live!.At, 0)
        );
        var files = exports.ListFiles(until).ToList();
        await OutputFolder.WriteFilesAsync(parsed, Out, files, cancellation);
        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(exports.CreateDocument());
        }
        else
        {
            terminal.PrintReport(
                parsed.GetValue(Out) is { } folder
                    ? $"Wrote to {folder}: {string.Join(", ", files.Select(one => one.Name))}"
                    : "With --out DIR, the files are written.",
                [
                    new(
                        $"How far the cuts lie above the plan's own value, in {planningCase.Currency}",
                        ["At", "Worth of the water", "Above, at most", "Share"],
                        [
                            .. plan.Live.Envelopes.Select(
                                string[] (gap) =>
                                    [
                                        DisplayText.FormatLocalTime(gap.Time, planningCase.Live.TimeZone),
                                        DisplayText.FormatWhole(gap.Worth),
                                        DisplayText.FormatWhole(gap.Excess),
                                        gap.Worth > 0 ? $"{gap.Excess / gap.Worth:P2}" : "",
                                    ]
                            ),
                        ]
                    ),
                ],
                [
                    .. files.Exists(one => one.Name.StartsWith("shop", StringComparison.Ordinal))
                        ? []
                        : (string[])["SHOP's files need every lake in hm3."],
                    .. AlertConditions.ListAtPlanningTime(planningCase, plan).Select(concern => concern.Text),
                ]
            );
        }
    }
}
