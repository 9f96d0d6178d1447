using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Checks;
using HydroDaemon.Files.Imports;
using NodaTime;

namespace HydroDaemon.Commands;

/// <summary>The command <c>check</c>, which loads a case with its histories and describes them.</summary>
internal static class CheckCommand
{
    // Beyond this a double no longer holds every digit of a count.
    private const double MaxShownScenarios = 1e15;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Validates a case and reports on its data. Example: check config/demo.yaml")
        {
            CommonOptions.CasePath,
            CommonOptions.AsJson,
        };
        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    private static void Run(ParseResult parsed, Terminal terminal)
    {
        var file = CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var report = CaseChecker.Check(file, SystemClock.Instance.GetCurrentInstant());
        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(report);
        }
        else
        {
            PrintReport(report, terminal);
        }
    }

    private static void PrintReport(CheckReport report, Terminal terminal)
    {
        var scenarios = report.Scenarios < MaxShownScenarios ? $" and {report.Scenarios:N0} scenarios" : "";
        var method = report.Method is null ? "" : $", for {report.Method}";
        terminal.Print($"'{report.Case}' is a valid {report.Kind} case of {report.Stages} stages{scenarios}{method}.");

        if (report.Series.Count > 0)
        {
            terminal.Print();
            terminal.PrintTable(
                ["Series", "Unit", "From", "Until", "Values", "Covered", "Min", "Mean", "Max"],
                report.Series.Select(FormatRow),
                textColumns: 4
            );
        }

        foreach (var warning in report.Warnings)
        {
            terminal.Print($"Warning: {warning}");
        }
    }

    private static string[] FormatRow(HistorySummary history) =>
        [
            history.Name,
            history.Unit,
            $"{history.From:g}",
            $"{history.Until:g}",
            $"{history.Count:N0}",
            $"{history.Coverage:P1}",
            $"{history.Min:N2}",
            $"{history.Mean:N2}",
            $"{history.Max:N2}",
        ];
}
