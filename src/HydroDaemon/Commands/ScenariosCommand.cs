using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Studies.Fits;
using HydroDaemon.Web.Reports.Scenarios;

namespace HydroDaemon.Commands;

/// <summary>The command <c>scenarios</c>, which shows the models behind a live case's scenarios and how well they fit.</summary>
internal static class ScenariosCommand
{
    private const int MaxHourlyPaths = 10_000;

    private static readonly Option<string> Out = new("--out")
    {
        Description = "Write report.html, report.json, paths.csv and graph.json there.",
        HelpName = "DIR",
    };

    private static readonly Option<string> Hourly = new("--hourly")
    {
        Description = "Also write so many hourly paths, as hours.csv.",
        HelpName = "N",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "scenarios",
            "Fits, simulates and checks the scenario models. Example: scenarios plant.yaml --out report"
        )
        {
            CommonOptions.CasePath,
            Out,
            Hourly,
            Settings.Threads,
            CommonOptions.AsJson,
        };
        command.AddOptions(PlanningInputOptions.All);
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var file = CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var hourlyPathCount = parsed.GetWholeNumber(Hourly, 1, MaxHourlyPaths);
        var inputs = await new PlanningInputReader(parsed, terminal).ReadAsync(file, cancellation);
        var folder = OutputFolder.Create(parsed, Out);
        if (folder is null && hourlyPathCount is not null)
        {
            throw new InputException("--hourly needs --out.");
        }

        var options = CommonOptions.ReadSolveOptions(parsed, cancellation);
        var fit = Planner.UnwrapParallelErrors(() =>
            new FitReport(file.Case, inputs, file.Histories, options.Parallel)
        );

        var report = new ScenarioReport(file.Case, inputs.At, fit);
        terminal.PrintStudy(parsed, report);
        if (folder is not null)
        {
            await OutputFolder.WriteFilesAsync(parsed, Out, report.ListFiles(), cancellation);
            WritePaths(fit, folder, hourlyPathCount);
        }
    }

    private static void WritePaths(FitReport fit, string folder, int? hourlyPathCount)
    {
        var csv = new ScenarioCsv(fit);
        csv.WriteStagePaths(Path.Combine(folder, "paths.csv"));
        if (hourlyPathCount is not null)
        {
            csv.WriteHourlyPaths(Path.Combine(folder, "hours.csv"), hourlyPathCount.Value);
        }
    }
}
