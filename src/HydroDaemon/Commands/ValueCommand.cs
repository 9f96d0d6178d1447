using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Valuation;
using HydroDaemon.Web.Reports;

namespace HydroDaemon.Commands;

internal static class ValueCommand
{
    private static readonly Option<string> Against = new("--against")
    {
        Description = "The plant as it is, of which this case is an extension.",
        HelpName = "CASE",
    };
    private static readonly Option<string> Paths = new("--paths")
    {
        Description = "How many fresh years judge a strategy. [200]",
        HelpName = "N",
    };
    private static readonly Option<string> Out = new("--out")
    {
        Description = "Write report.html and report.json there.",
        HelpName = "DIR",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new PlanningCommand(
            "value",
            "Values an investment in a plant, or in its extension. Example: value config/caes.yaml --synthetic",
            Against,
            Paths,
            Out
        );
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation);
        var (path, histories, reader) = (
            parsed.GetRequiredValue(CommonOptions.CasePath),
            new Dictionary<string, TimeSeries>(),
            new PlanningInputReader(parsed, terminal)
        );
        var (file, paths) = (CaseFile.Load(path, histories), parsed.GetWholeNumber(Paths, 2, 100_000) ?? 200);
        var plant = await ReadAsync(file.Case.Name, file);
        var variations = new List<Candidate>();
        foreach (var variation in file.Case.Variations)
        {
            variations.Add(await ReadAsync(variation.Name, CaseFile.Load(path, histories, edits: variation.Edits)));
        }

        var before =
            parsed.GetValue(Against) is { } other && CaseFile.Load(other, histories) is var old
                ? await ReadAsync(old.Case.Name, old)
                : null;
        if (
            variations
                .Append(before ?? plant)
                .FirstOrDefault(one =>
                    (one.Case.Currency, one.Case.Live.TimeZone) != (file.Case.Currency, file.Case.Live.TimeZone)
                ) is
            { } odd
        )
        {
            throw new InputException($"'{odd.Name}' has another currency or time zone than '{plant.Name}'.");
        }

        var appraisal = terminal.RunWithProgress("Value", variations.Count + (before is null ? 1 : 2), step =>
            Appraisal.Compute(
                plant,
                variations,
                before,
                new HistoricalData(plant.Case, file.Histories),
                paths,
                options,
                step
            )
        );
        var report = ValueDocument.Of(plant.Case, appraisal);
        await OutputFolder.WriteFilesAsync(parsed, Out, report.Files(), cancellation);
        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(report);
        }
        else
        {
            terminal.PrintReport(report.Title(), report.Tables(), report.Notes);
        }

        async Task<Candidate> ReadAsync(string name, CaseFile one) =>
            new(name, LevelOption.ApplyAsInitialLevels(parsed, one.Case), await reader.ReadAsync(one, cancellation));
    }
}
