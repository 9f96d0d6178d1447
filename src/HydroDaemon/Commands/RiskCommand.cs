using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Web.Reports;

namespace HydroDaemon.Commands;

internal static class RiskCommand
{
    private static readonly Option<string> Weights = new("--weights")
    {
        Description = "Weights of the CVaR. [0,0.1,0.25,0.5,0.75,1]",
        HelpName = "W,W",
    };
    private static readonly Option<string> Out = new("--out")
    {
        Description = "Write report.html, report.json and frontier.csv there.",
        HelpName = "DIR",
    };
    private static readonly Option<string> Scenarios = new("--scenarios")
    {
        Description = "How many to follow for the values of information. [as many as take some seconds]",
        HelpName = "N",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new PlanningCommand(
            "risk",
            "Shows the profit distribution, the frontier against CVaR, and what information is worth. Example: risk config/reserve-example.yaml",
            Weights,
            Scenarios,
            Out
        );
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation);
        double[] weights =
        [
            .. (parsed.GetValue(Weights) ?? "0,0.1,0.25,0.5,0.75,1")
                .Split(',')
                .Select(text => UserInput.ParseNumber(text, Weights.Name, 0, 1)),
        ];
        var scenarios = parsed.GetWholeNumber(Scenarios, 2, 100_000);
        var file = CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var (planningCase, inputs) = await new PlanningInputReader(parsed, terminal).ReadForAnyCaseAsync(
            file,
            cancellation
        );
        var study = terminal.RunWithProgress("Risk", weights.Length, step =>
            RiskStudy.Run(planningCase, inputs, weights, scenarios, options, step)
        );
        var report = new RiskDocument(
            planningCase.Name,
            planningCase.Currency,
            planningCase.Risk.Kind.ToJson(),
            ProfitDistributionJson.Of(study.Profit),
            study.Percentiles,
            [.. study.Frontier.Select(FrontierPointJson.Of)],
            InformationValueJson.Of(study.Information)
        );
        await OutputFolder.WriteFilesAsync(parsed, Out, report.Files(), cancellation);
        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(report);
        }
        else
        {
            terminal.PrintReport(report.Title(), report.Tables(), report.Notes());
        }
    }
}
