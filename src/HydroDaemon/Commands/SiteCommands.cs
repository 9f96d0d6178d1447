using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Api;
using NodaTime;

namespace HydroDaemon.Commands;

/// <summary>The commands that work on a daemon's database. All but <c>move</c> may run beside the daemon.</summary>
internal sealed class SiteCommands(Terminal terminal)
{
    private static readonly Argument<string> PlanId = new("PLAN") { Description = "A planId, as in the messages." };
    private static readonly Argument<string?> Earlier = new("EARLIER")
    {
        Description = "Another. [the one before]",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Argument<string> CaseName = new("NAME") { Description = "The name of a case." };
    private static readonly Argument<long[]> Numbers = new("NUMBER")
    {
        Description = "As 'refused' lists them. All, if none is given.",
    };

    public IEnumerable<Command> All() =>
        [
            Create(
                "journal",
                "Prints the journal as a recording. Example: journal --data DIR > journal.jsonl",
                PrintJournal
            ),
            Create(
                "plans",
                "Lists the plans of a case that are kept. Example: plans plant --data DIR",
                Plans,
                CaseName
            ),
            Create(
                "recompute",
                "Computes a past plan again, and compares. Example: recompute plant-20260302T123000Z-41 --data DIR",
                Recompute,
                PlanId
            ),
            Create(
                "why",
                "Splits the change from an earlier plan by its causes. Example: why plant-20260302T123000Z-41 --data DIR",
                Why,
                PlanId,
                Earlier
            ),
            Create("refused", "Lists the refused messages, and those held back. Example: refused --data DIR", Refused),
            Create(
                "retry",
                "Offers refused messages to the daemon again. Example: retry 12 13 --data DIR",
                Retry,
                Numbers
            ),
            Create(
                "retire",
                "Stops planning a case, and keeps its data. Example: retire plant --postgres CONNECTION",
                Retire,
                CaseName
            ),
            Create(
                "move",
                "Copies a stopped site from SQLite into PostgreSQL. Example: move --data DIR --postgres CONNECTION",
                Move
            ),
        ];

    private Command Create(
        string name,
        string description,
        Func<ParseResult, Station, int> run,
        params Argument[] arguments
    )
    {
        var command = new Command(name, description) { Settings.Data, Settings.Postgres, Settings.FileOption };
        Array.ForEach(arguments, command.Add);
        if (name is not ("journal" or "retire"))
        {
            command.Add(CommonOptions.AsJson);
        }

        command.SetAction(parsed =>
        {
            var settings = new Settings(parsed);
            using var database =
                name == "move"
                    ? SqliteDatabase.Open(settings.DataFolder, create: false)
                    : settings.OpenDatabase(terminal, create: false);
            using var station = new Station(
                database,
                SystemClock.Instance,
                new SolveOptions(),
                Serilog.Core.Logger.None
            );
            return run(parsed, station);
        });
        return command;
    }

    private int Show(ParseResult parsed, object document, Action asText)
    {
        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(document);
        }
        else
        {
            asText();
        }

        return 0;
    }

    private int PrintJournal(ParseResult parsed, Station station)
    {
        foreach (var line in JournalRecording.Of(station.Database))
        {
            terminal.Output.Write(line.ToLine() + "\n");
        }

        return 0;
    }

    private int Plans(ParseResult parsed, Station station)
    {
        var name = parsed.GetRequiredValue(CaseName);
        var plans = station.Plans.List(name);
        if (plans.Count == 0)
        {
            _ = station.Follower.CatchUp().GetByName(name);
        }

        return Show(parsed, plans, () =>
            terminal.PrintTable(
                ["Plan", "Time", "Set off by", "Last before a gate"],
                plans.Select(
                    string[] (plan) => [plan.Id, WireJson.FormatTime(plan.Time), plan.Reason, plan.Bid ? "yes" : ""]
                ),
                textColumns: 4
            )
        );
    }

    private int Recompute(ParseResult parsed, Station station)
    {
        var result = Recomputation.Of(parsed.GetRequiredValue(PlanId), station.Database, new SolveOptions());
        Show(parsed, result, () =>
            terminal.Print(
                result.Identical
                    ? $"{result.PlanId} comes out the same, byte for byte."
                    : $"{result.PlanId} differs: objective {result.Objective:N0} for {result.StoredObjective:N0}; levels by up to {result.LevelDifference:G4}, "
                        + $"water values by {result.WaterValueDifference:G4}, offers by {result.OfferDifferenceMw:G4} MW."
            )
        );
        return result.Identical ? 0 : 1;
    }

    private int Why(ParseResult parsed, Station station)
    {
        var earlier = parsed.GetValue(Earlier) is { } id ? PastPlans.Find(station.Plans, id) : null;
        var change = ChangeDocument.Of(
            station.Database,
            PastPlans.Find(station.Plans, parsed.GetRequiredValue(PlanId)),
            earlier,
            new SolveOptions()
        );
        return Show(parsed, change, () =>
            terminal.PrintReport($"Why the plan of {change.Case} changed", [change.ToTable()], [ChangeDocument.Method])
        );
    }

    private int Refused(ParseResult parsed, Station station)
    {
        var listing = new Listing(
            [.. station.Refused.All().Select(RefusedView.Of)],
            station.Follower.Read(HeldView.All)
        );
        return Show(parsed, listing, () =>
        {
            terminal.Print($"{listing.Refused.Count} refused, {listing.Held.Count} held back");
            listing.Refused.ForEach(one =>
                terminal.Print($"  refused {one.Number}  {WireJson.FormatTime(one.Time)}  {one.Type}: {one.Reason}")
            );
            listing.Held.ForEach(one =>
                terminal.Print($"  held '{one.Id}'  {WireJson.FormatTime(one.Time)}  {one.Type}: {one.Reason}")
            );
        });
    }

    private int Retry(ParseResult parsed, Station station)
    {
        var (wanted, outcomes) = (parsed.GetValue(Numbers) ?? [], new List<Retried>());
        var kept = station.Refused.All().Select(message => message.Number).ToList();
        if (wanted.Except(kept).ToList() is [var unknown, ..])
        {
            throw new InputException($"there is no refused message {unknown}.");
        }

        station.Follower.CatchUp();
        foreach (
            var message in station.Refused.All().Where(message => wanted.Length == 0 || wanted.Contains(message.Number))
        )
        {
            var receipt = station.Intake.Retry(message).GetAwaiter().GetResult();
            outcomes.Add(new Retried(message.Number, receipt.Status, receipt.Reason));
        }

        Show(parsed, outcomes, () =>
            outcomes.ForEach(one => terminal.Print($"{one.Number}: {DisplayText.GetWireName(one.Status)} {one.Reason}"))
        );
        return outcomes.Exists(one => one.Status is Verdict.Refused or Verdict.Conflict) ? 2 : 0;
    }

    private int Retire(ParseResult parsed, Station station)
    {
        var name = parsed.GetRequiredValue(CaseName);
        _ = station.Follower.CatchUp().GetByName(name);
        station.Installer.Install([], retire: running => running == name);
        terminal.Print($"'{name}' is retired. A daemon that is started with its file takes it up again.");
        return 0;
    }

    private int Move(ParseResult parsed, Station station)
    {
        var source = (SqliteDatabase)station.Database;
        using var claim = source.LockForDaemon();
        using var target = new Settings(parsed).OpenPostgres(terminal)
            ?? throw new InputException("name the database to move to with --postgres.");
        var copied = DatabaseCopier.Copy(source, target);
        return Show(parsed, copied, () =>
            terminal.Print($"Moved {string.Join(", ", copied.Select(table => $"{table.Key}: {table.Value:N0}"))}.")
        );
    }

    private sealed record Listing(List<RefusedView> Refused, List<HeldView> Held);

    private sealed record Retried(long Number, Verdict Status, string? Reason);
}
