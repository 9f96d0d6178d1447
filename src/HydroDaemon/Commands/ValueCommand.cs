using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Valuation;
using HydroDaemon.Web.Reports.Valuation;

namespace HydroDaemon.Commands;

/// <summary>The command <c>value</c>, which appraises an investment in a plant.</summary>
internal static class ValueCommand
{
    private const int DefaultPaths = 200;

    // A confidence interval needs two paths.
    private const int MinPaths = 2;
    private const int MaxPaths = 100_000;

    private static readonly Option<string> Against = new("--against")
    {
        Description = "The plant as it is, of which this case is an extension.",
        HelpName = "CASE",
    };

    private static readonly Option<string> Paths = new("--paths")
    {
        Description = $"How many fresh years judge a strategy. [{DefaultPaths}]",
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
        OutputFolder.Validate(parsed, Out);
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation);
        var reader = new CandidateReader(parsed, terminal);
        var file = reader.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var pathCount = parsed.GetWholeNumber(Paths, MinPaths, MaxPaths) ?? DefaultPaths;

        var plant = await reader.ReadAsync(file.Case.Name, file, cancellation);
        var variations = await reader.ReadVariationsAsync(file, cancellation);
        List<Candidate> candidates = [plant, .. variations];
        Candidate? basePlant = null;
        if (parsed.GetValue(Against) is { } basePath)
        {
            var baseFile = reader.Load(basePath);
            basePlant = await reader.ReadAsync(baseFile.Case.Name, baseFile, cancellation);
            candidates.Add(basePlant);
        }

        RefuseIncomparable(candidates, plant);
        var history = new HistoricalData(plant.Case, file.Histories);
        var appraisal = terminal.RunWithProgress("Value", candidates.Count, advance =>
            Appraisal.Compute(plant, variations, basePlant, history, pathCount, options, advance)
        );

        var report = new ValueReport(ValueDocument.Create(plant.Case, appraisal));
        await OutputFolder.WriteFilesAsync(parsed, Out, report.ListFiles(), cancellation);
        terminal.PrintStudy(parsed, report);
    }

    private static void RefuseIncomparable(List<Candidate> candidates, Candidate plant)
    {
        foreach (var candidate in candidates)
        {
            var hasSameCurrency = candidate.Case.Currency == plant.Case.Currency;
            var hasSameZone = candidate.Case.Live.TimeZone.Equals(plant.Case.Live.TimeZone);
            if (!hasSameCurrency || !hasSameZone)
            {
                throw new InputException($"'{candidate.Name}' has another currency or time zone than '{plant.Name}'.");
            }
        }
    }

    /// <summary>Reads the cases of one valuation, which share their histories and the instant that they are valued at.</summary>
    private sealed class CandidateReader(ParseResult parsed, Terminal terminal)
    {
        private readonly Dictionary<string, TimeSeries> histories = [];
        private readonly PlanningInputReader inputReader = new(parsed, terminal);

        public CaseFile Load(string path) => CaseFile.Load(path, histories);

        public async Task<Candidate> ReadAsync(string name, CaseFile file, CancellationToken cancellation)
        {
            var planningCase = LevelOption.ApplyAsInitialLevels(parsed, file.Case);
            return new Candidate(name, planningCase, await inputReader.ReadAsync(file, cancellation));
        }

        public async Task<List<Candidate>> ReadVariationsAsync(CaseFile file, CancellationToken cancellation)
        {
            var candidates = new List<Candidate>();
            foreach (var variation in file.Case.Variations)
            {
                var editedFile = CaseFile.Load(file.Path, histories, edits: variation.Edits);
                candidates.Add(await ReadAsync(variation.Name, editedFile, cancellation));
            }

            return candidates;
        }
    }
}
