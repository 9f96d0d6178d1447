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

    public static Command Create(Terminal terminal) =>
        KnowledgeOptions.Command(
            "risk",
            "Shows the profit distribution, the frontier against CVaR, and what information is worth. Example: risk config/reserve-example.yaml",
            [Weights, Scenarios, Out],
            (parsed, options) =>
            {
                double[] weights =
                [
                    .. (parsed.GetValue(Weights) ?? "0,0.1,0.25,0.5,0.75,1")
                        .Split(',')
                        .Select(text => UserInput.ParseNumber(text, Weights.Name, 0, 1)),
                ];
                var scenarios = Arguments.Count(parsed, Scenarios, 2, 100_000);
                var (planningCase, inputs) = KnowledgeOptions.OfAnyCase(
                    parsed,
                    CaseFile.Load(parsed.GetRequiredValue(Arguments.Case)),
                    terminal
                );
                var study = terminal.WithProgress("Risk", weights.Length, step =>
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
                Arguments.Write(parsed, Out, report.Files());
                terminal.PrintReport(
                    parsed.GetValue(Arguments.AsJson) ? report : null,
                    report.Title(),
                    report.Tables(),
                    report.Notes()
                );
            }
        );
}
