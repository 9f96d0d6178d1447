using System.CommandLine;
using HydroDaemon.Demo;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Commands.Options;

/// <summary>What a command knows of a live case: its files, and a daemon's data or a recording where given.</summary>
internal static class KnowledgeOptions
{
    public static readonly Option<string> RecordingFile = new("--recording")
    {
        Description = "Messages to know, up to the instant.",
        HelpName = "FILE",
    };
    public static readonly Option<string[]> Levels = new("--level")
    {
        Description = "Sets a reservoir's level.",
        HelpName = "NAME=VALUE",
    };

    public static readonly Option<bool> Synthetic = new("--synthetic")
    {
        Description = "To try a case: give series without a file a synthetic history.",
    };

    private static readonly Option<string> Data = new("--data")
    {
        Description = "Also know what a daemon has stored there.",
        HelpName = "DIR",
    };

    public static IEnumerable<Option> All => [Arguments.At, Levels, Synthetic, RecordingFile, Data, Settings.Postgres];

    /// <summary>A command that plans a case.</summary>
    public static Command Command(string name, string description, Option[] own, Action<ParseResult, SolveOptions> run)
    {
        var command = new Command(name, description) { Arguments.Case };
        Array.ForEach(
            [.. own, .. All, Arguments.Method, Arguments.Gap, Arguments.TimeLimit, Settings.Threads, Arguments.AsJson],
            command.Add
        );
        command.SetAction(
            (parsed, cancellation) =>
                Task.Run(
                    () =>
                        run(
                            parsed,
                            Arguments.Solving(parsed, cancellation) with
                            {
                                Method = parsed.GetValue(Arguments.Method)?.ToLowerInvariant() ?? "auto",
                                Gap = Arguments.Number(parsed, Arguments.Gap, 0, 1),
                            }
                        ),
                    cancellation
                )
        );
        return command;
    }

    /// <summary>Of an explicit case nothing is known but its file and its levels.</summary>
    public static (Case Case, PlanningInputs? Known) OfAnyCase(
        ParseResult parsed,
        CaseFile file,
        Terminal terminal,
        Instant? now = null
    ) =>
        file.Case.Horizon is LiveHorizon ? (file.Case, (PlanningInputs?)Read(parsed, file, terminal, now))
        : All.FirstOrDefault(option => option != Levels && parsed.GetResult(option) is { Implicit: false }) is { } given
            ? throw new InputException(
                $"{given.Name} is for live cases. '{file.Case.Name}' is explicit: its scenarios are in the file."
            )
        : (StartingFrom(parsed, file.Case), null);

    public static PlanningInputs Read(ParseResult parsed, CaseFile file, Terminal terminal, Instant? now = null)
    {
        var planningCase = file.Case;
        var at = Arguments.Time(parsed, Arguments.At, planningCase.Live.TimeZone)
            ?? Instant.FromUnixTimeSeconds((now ?? SystemClock.Instance.GetCurrentInstant()).ToUnixTimeSeconds());
        using var database = Open(parsed, terminal);
        var site = JournalProjection.Of(
            parsed.GetValue(Synthetic) ? SyntheticValley.FillHistories(file, at) : file,
            database is null ? null : new HistoryStore(database).Get
        );
        if (parsed.GetValue(Synthetic) && planningCase.Live.Series.Any(series => series.File is null))
        {
            terminal.PrintError($"warning: {SyntheticValley.Warning}");
        }

        var (previous, bids) = ((StoredPlan?)null, new List<BidRecord>());
        if (database is not null)
        {
            previous = new PlanStore(database).LastBy(planningCase.Name, at);
            foreach (
                var entry in new Journal(database)
                    .After(0)
                    .Where(entry => entry.Time <= at && entry.Type is not (CaseEntry.Type or HistoryEntry.Type))
            )
            {
                site.Apply(entry);
            }

            bids = new BidStore(database).Running(planningCase, at, previous?.Sequence ?? 0, site.Position);
        }

        if (parsed.GetValue(RecordingFile) is { } path)
        {
            Apply(site, path, at, terminal);
        }

        var inputs = site.KnownAt(planningCase, at).Known.WithPreviousPlanAndBids(previous, planningCase, bids);
        var set = LevelsOf(parsed, planningCase).Select(level => new MeasuredLevel(level.Key, at, level.Value));
        return inputs with { Levels = [.. set.Concat(inputs.Levels).DistinctBy(level => level.Reservoir)] };
    }

    /// <summary>The case with the levels of <c>--level</c> as its initial ones.</summary>
    public static Case StartingFrom(ParseResult parsed, Case planningCase)
    {
        var levels = LevelsOf(parsed, planningCase);
        return planningCase.With(
            planningCase.Portfolio with
            {
                Reservoirs =
                [
                    .. planningCase.Portfolio.Reservoirs.Select(lake =>
                        lake with
                        {
                            InitialLevel = levels.GetValueOrDefault(lake.Name, lake.InitialLevel),
                        }
                    ),
                ],
            }
        );
    }

    private static Database? Open(ParseResult parsed, Terminal terminal)
    {
        var settings = new Settings(parsed);
        var database =
            parsed.GetValue(Settings.Postgres) is not null ? settings.OpenPostgres(terminal)
            : parsed.GetValue(Data) is { } folder ? SqliteDatabase.Open(folder, create: false)
            : (Database?)null;
        if (
            database is null
            && parsed.GetValue(RecordingFile) is null
            && File.Exists(Path.Combine(settings.DataFolder, SqliteDatabase.FileName))
        )
        {
            terminal.PrintError(
                $"warning: the daemon's levels and messages are left out. To use them, add --data {settings.DataFolder}"
            );
        }

        return database;
    }

    private static Dictionary<string, double> LevelsOf(ParseResult parsed, Case planningCase)
    {
        var (levels, reservoirs) = (new Dictionary<string, double>(), planningCase.Portfolio.Reservoirs);
        foreach (var text in parsed.GetValue(Levels) ?? [])
        {
            var name = text.LastIndexOf('=') is var sign and > 0
                ? text[..sign].Trim()
                : throw new InputException(
                    $"--level: '{text}' is not NAME=VALUE. The names are: {string.Join(", ", reservoirs.Select(one => one.Name))}."
                );
            var reservoir = reservoirs.FirstOrDefault(one => one.Name == name)
                ?? throw new InputException(
                    $"--level: there is no reservoir '{name}'. {Spelling.Suggest(name, reservoirs.Select(one => one.Name))}"
                );
            var (number, most) = (text[(sign + 1)..].Trim(), reservoir.MaxLevel.MaxValue ?? 1e15);
            levels[name] =
                reservoir.LevelCurve is { } curve && number.EndsWith('m')
                    ? Math.Clamp(
                        curve.ContentAt(
                            UserInput.ParseNumber(
                                number[..^1],
                                $"--level {name}",
                                curve.MetresAt(0),
                                curve.MetresAt(most)
                            )
                        ),
                        0,
                        most
                    )
                    : UserInput.ParseNumber(number, $"--level {name}", 0, most);
        }

        return levels;
    }

    private static void Apply(JournalProjection site, string path, Instant at, Terminal terminal)
    {
        var ids = new HashSet<string>();
        foreach (
            var line in Recording
                .Read(path)
                .TakeWhile(line => line.Time <= at)
                .Where(line => !MessageTypes.Outbound.ContainsKey(line.Type))
        )
        {
            try
            {
                var entry = new MessageValidator(site).Admit(
                    MessageReader.Read(line.Type, line.GetBodyBytes()),
                    line.Time
                );
                if (entry.Held is not null)
                {
                    terminal.PrintError($"warning: {path}:{line.Line}: held: {entry.Held}");
                }

                if (ids.Add(entry.Id))
                {
                    site.Apply(entry with { Position = site.Position + 1 });
                }
            }
            catch (InputException mistake)
            {
                terminal.PrintError($"warning: {path}:{line.Line}: left out: {mistake.Message}");
            }
        }
    }
}
