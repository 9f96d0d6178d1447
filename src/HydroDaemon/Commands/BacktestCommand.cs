using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Web.Reports;
using NodaTime;

namespace HydroDaemon.Commands;

internal static class BacktestCommand
{
    private static readonly Option<string> From = new("--from")
    {
        Description = "The first day, in the case's zone.",
        HelpName = "DATE",
        Required = true,
    };
    private static readonly Option<string> To = new("--to")
    {
        Description = "The day after the last.",
        HelpName = "DATE",
        Required = true,
    };
    private static readonly Option<string> Replan = new("--replan")
    {
        Description = "weekly or daily. [weekly]",
        HelpName = "HOW",
    };
    private static readonly Option<string[]> Strategy = new("--strategy")
    {
        Description = "Run only this beside perfect foresight. May be repeated.",
        HelpName = "NAME",
    };

    private static readonly Option<string> PairingCount = new("--pairings")
    {
        Description = "Run so many times, each with the inflow of earlier years, and give confidence intervals.",
        HelpName = "N",
    };

    private static readonly Option<string> Shortfall = new("--shortfall-factor")
    {
        Description = "An hour in which reserve falls short costs this multiple of its pay. [3]",
        HelpName = "F",
    };

    private static readonly Option<string> Out = new("--out")
    {
        Description = "Write report.html, report.json, years.csv, days.csv and recording.jsonl there.",
        HelpName = "DIR",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "backtest",
            "Shows what the plan would have earned. Example: backtest plant.yaml --from 2016-05-01 --to 2020-05-01"
        )
        {
            CommonOptions.CasePath,
            From,
            To,
            Replan,
            LevelOption.Levels,
            Strategy,
            PairingCount,
            Shortfall,
            Out,
            CommonOptions.TimeLimit,
            Settings.Threads,
            CommonOptions.AsJson,
        };
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var (settings, options) = (SettingsOf(parsed), CommonOptions.ReadSolveOptions(parsed, cancellation));
        var count = parsed.GetWholeNumber(PairingCount, 2, 200) ?? 1;
        var file = CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var past = new HistoricalData(LevelOption.ApplyAsInitialLevels(parsed, file.Case), file.Histories);

        // Whatever can be refused is refused before the work.
        var span = Backtest.SpanOf(past, settings);
        _ = count > 1 ? Pairings.YearsBetweenPairings(past, settings, count) : 0;
        OutputFolder.Create(parsed, Out);
        var days =
            count
            * Backtest.StrategyNamesFor(past.Case, settings).Length
            * Period.DaysBetween(settings.From, settings.To);
        var (test, pairings) = terminal.RunWithProgress("Back-test", days, step =>
            Work(past, settings with { Progress = step }, count, options)
        );
        var document = BacktestDocument.Of(past.Case, settings, test, pairings);
        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(document);
        }
        else
        {
            terminal.PrintReport(BacktestTables.Title(document), BacktestTables.Of(document), document.Notes);
        }

        var messages = HistoryMessages.CreateRecording(past, span, test.Days[Math.Min(1, test.Days.Count - 1)]);
        await OutputFolder.WriteFilesAsync(
            parsed,
            Out,
            [
                ReportFile.FromText("report.json", () => WireJson.WriteIndented(document)),
                ReportFile.FromText("report.html", () => BacktestPage.Of(document, test, past)),
                ReportFile.FromBytes("years.csv", () => BacktestCsv.Years(test)),
                ReportFile.FromBytes("days.csv", () => BacktestCsv.Days(test, past.Case.Portfolio)),
                ReportFile.FromText("recording.jsonl", () =>
                    string.Concat(messages.Select(line => line.ToLine() + "\n"))
                ),
            ],
            cancellation
        );
    }

    private static (Backtest Test, Pairings? Pairings) Work(
        HistoricalData past,
        BacktestSettings settings,
        int count,
        SolveOptions options
    )
    {
        var test = Backtest.Run(past, settings, options);
        return (test, count > 1 ? Pairings.Run(past, settings, count, test, options) : null);
    }

    private static BacktestSettings SettingsOf(ParseResult parsed)
    {
        var settings = new BacktestSettings(
            parsed.GetRequiredDate(From),
            parsed.GetRequiredDate(To),
            parsed.GetValue(Replan)?.ToLowerInvariant() switch
            {
                null or "weekly" => CalendarStep.Week,
                "daily" => CalendarStep.Day,
                var other => throw new InputException($"--replan must be weekly or daily, but is '{other}'."),
            }
        );
        return settings with
        {
            ShortfallFactor = parsed.GetNumber(Shortfall, 1, 1000) ?? settings.ShortfallFactor,
            Strategies = parsed.GetValue(Strategy) is [_, ..] only ? only : null,
        };
    }
}
