using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Web.Reports.Risk;

namespace HydroDaemon.Commands;

/// <summary>The command <c>risk</c>, which plans a case for several attitudes to risk.</summary>
internal static class RiskCommand
{
    private const string DefaultWeights = "0,0.1,0.25,0.5,0.75,1";

    // A confidence interval needs two scenarios.
    private const int MinScenarios = 2;
    private const int MaxScenarios = 100_000;

    private static readonly Option<string> Weights = new("--weights")
    {
        Description = $"Weights of the CVaR. [{DefaultWeights}]",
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
        OutputFolder.Validate(parsed, Out);
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation);
        var weights = ReadWeights(parsed);
        var scenarioCount = parsed.GetWholeNumber(Scenarios, MinScenarios, MaxScenarios);
        var file = CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var reader = new PlanningInputReader(parsed, terminal);
        var (planningCase, inputs) = await reader.ReadForAnyCaseAsync(file, cancellation);

        var study = terminal.RunWithProgress("Risk", weights.Length, advance =>
            RiskStudy.Run(planningCase, inputs, weights, scenarioCount, options, advance)
        );

        var report = new RiskReport(RiskDocument.Create(planningCase, study));
        await OutputFolder.WriteFilesAsync(parsed, Out, report.ListFiles(), cancellation);
        terminal.PrintStudy(parsed, report);
    }

    private static double[] ReadWeights(ParseResult parsed)
    {
        var texts = (parsed.GetValue(Weights) ?? DefaultWeights).Split(',');
        return Array.ConvertAll(texts, text => UserInput.ParseNumber(text, Weights.Name, 0, 1));
    }
}
