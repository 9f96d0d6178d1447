using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using HydroDaemon.Web.Reports.Backtests;
using NodaTime;

namespace HydroDaemon.Commands;

/// <summary>The command <c>backtest</c>, which runs the plan and simpler strategies through a stretch of history.</summary>
internal static class BacktestCommand
{
    // A confidence interval needs two runs.
    private const int MinPairings = 2;
    private const int MaxPairings = 200;

    // Below 1, it would pay to sell reserve and then not to hold it.
    private const double MinShortfallFactor = 1;
    private const double MaxShortfallFactor = 1000;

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
        var settings = ReadSettings(parsed);
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation);
        var runCount = parsed.GetWholeNumber(PairingCount, MinPairings, MaxPairings) ?? 1;
        var file = CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var history = new HistoricalData(LevelOption.ApplyAsInitialLevels(parsed, file.Case), file.Histories);

        // A back-test runs for long, so whatever can be refused is refused before it starts.
        RefuseIfHistoryIsTooShort(history, settings, runCount);
        OutputFolder.Create(parsed, Out);

        var strategyCount = Backtest.StrategyNamesFor(history.Case, settings).Length;
        var stepCount = runCount * strategyCount * Period.DaysBetween(settings.From, settings.To);
        var report = terminal.RunWithProgress("Back-test", stepCount, advance =>
        {
            var settingsWithProgress = settings with { Progress = advance };
            var backtest = Backtest.Run(history, settingsWithProgress, options);
            var pairings =
                runCount > 1 ? Pairings.Run(history, settingsWithProgress, runCount, backtest, options) : null;
            return new BacktestReport(history, settings, backtest, pairings);
        });

        terminal.PrintStudy(parsed, report);
        await OutputFolder.WriteFilesAsync(parsed, Out, report.ListFiles(), cancellation);
    }

    private static void RefuseIfHistoryIsTooShort(HistoricalData history, BacktestSettings settings, int runCount)
    {
        // Both methods throw an InputException that says what is missing.
        Backtest.SpanOf(history, settings);
        if (runCount > 1)
        {
            Pairings.YearsBetweenPairings(history, settings, runCount);
        }
    }

    private static BacktestSettings ReadSettings(ParseResult parsed)
    {
        var from = parsed.GetRequiredDate(From);
        var to = parsed.GetRequiredDate(To);
        var replanInterval = ReadReplanInterval(parsed);
        var shortfallFactor = parsed.GetNumber(Shortfall, MinShortfallFactor, MaxShortfallFactor);
        var strategies = parsed.GetValue(Strategy) ?? [];
        return new BacktestSettings(
            from,
            to,
            replanInterval,
            shortfallFactor ?? BacktestSettings.DefaultShortfallFactor
        )
        {
            Strategies = strategies.Length > 0 ? strategies : null,
        };
    }

    private static CalendarStep ReadReplanInterval(ParseResult parsed)
    {
        var word = parsed.GetValue(Replan)?.ToLowerInvariant();
        return word switch
        {
            null or "weekly" => CalendarStep.Week,
            "daily" => CalendarStep.Day,
            _ => throw new InputException($"--replan must be weekly or daily, but is '{word}'."),
        };
    }
}
