using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Imports;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Studies.Fits;
using HydroDaemon.Web.Reports;

namespace HydroDaemon.Commands;

internal static class ScenariosCommand
{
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
        var (file, hourly) = (
            CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath)),
            parsed.GetWholeNumber(Hourly, 1, 10_000)
        );
        var (zone, inputs) = (
            file.Case.Live.TimeZone,
            await new PlanningInputReader(parsed, terminal).ReadAsync(file, cancellation)
        );
        var folder = parsed.GetValue(Out)
            ?? (hourly is null ? null : throw new InputException("--hourly needs --out."));
        OutputFolder.Create(parsed, Out);
        var report = Planner.UnwrapParallelErrors(() =>
            new FitReport(
                file.Case,
                inputs,
                file.Histories,
                CommonOptions.ReadSolveOptions(parsed, cancellation).Parallel
            )
        );
        var document = new ScenarioDocument(
            file.Case.Name,
            inputs.At,
            [.. report.Series.Select(SeriesReportJson.Of)],
            GraphReportJson.Of(report.Graph),
            report.Warnings
        );
        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(document);
        }
        else
        {
            terminal.PrintReport(document.Title(), document.Tables(zone), document.Notes);
        }

        if (folder is null)
        {
            return;
        }

        await OutputFolder.WriteFilesAsync(
            parsed,
            Out,
            [
                ReportFile.FromText("report.json", () => WireJson.WriteIndented(document)),
                ReportFile.FromText("report.html", () => document.Page(zone)),
                ReportFile.FromText("graph.json", () => WireJson.Write(GraphDocument.Of(report.Scenarios.Graph))),
            ],
            cancellation
        );

        // These may be too large to hold in memory.
        Csv.Write(
            Path.Combine(folder, "paths.csv"),
            report.Scenarios.Graph.Stages.SelectMany(
                (stage, t) =>
                {
                    var values = report.Models.Select((_, s) => report.StageMeansByPath(t, s)).ToList();
                    return values[0]
                        .Select(
                            (_, number) =>
                                Row(report, number, stage.Time!.Value, s => values[s][number])
                                    .Append(("node", report.Scenarios.Groups[t].NodeOfPath[number]))
                        );
                }
            )
        );
        if (hourly is { } count && report.CreateHourlyPaths() is var hours)
        {
            Csv.Write(
                Path.Combine(folder, "hours.csv"),
                Enumerable
                    .Range(0, count)
                    .Select(hours.SimulatePath)
                    .SelectMany(
                        (values, number) =>
                            hours.Hours.Select((hour, t) => Row(report, number, hour, s => values[s][t]))
                    )
            );
        }
    }

    private static IEnumerable<(string, object?)> Row(
        FitReport report,
        int path,
        NodaTime.Interval time,
        Func<int, double> value
    ) =>
        [
            ("path", path),
            ("start", WireJson.FormatTime(time.Start)),
            ("end", WireJson.FormatTime(time.End)),
            .. report.Series.Select((series, s) => ($"mean {series.Name} ({series.Unit})", (object?)value(s))),
        ];
}
