using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Valuation;
using HydroDaemon.Web.Reports;
using NodaTime;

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

    public static Command Create(Terminal terminal) =>
        KnowledgeOptions.Command(
            "value",
            "Values an investment in a plant, or in its extension. Example: value config/caes.yaml --synthetic",
            [Against, Paths, Out],
            (parsed, options) =>
            {
                var (path, histories, now) = (
                    parsed.GetRequiredValue(Arguments.Case),
                    new Dictionary<string, TimeSeries>(),
                    SystemClock.Instance.GetCurrentInstant()
                );
                var (file, paths) = (CaseFile.Load(path, histories), Arguments.Count(parsed, Paths, 2, 100_000) ?? 200);
                var plant = Read(file.Case.Name, file);
                var variations = file
                    .Case.Variations.Select(one => Read(one.Name, CaseFile.Load(path, histories, edits: one.Edits)))
                    .ToList();
                var before =
                    parsed.GetValue(Against) is { } other && CaseFile.Load(other, histories) is var old
                        ? Read(old.Case.Name, old)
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

                var appraisal = terminal.WithProgress("Value", variations.Count + (before is null ? 1 : 2), step =>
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
                Arguments.Write(parsed, Out, report.Files());
                terminal.PrintReport(
                    parsed.GetValue(Arguments.AsJson) ? report : null,
                    report.Title(),
                    report.Tables(),
                    report.Notes
                );

                Candidate Read(string name, CaseFile one) =>
                    new(
                        name,
                        KnowledgeOptions.StartingFrom(parsed, one.Case),
                        KnowledgeOptions.Read(parsed, one, terminal, now)
                    );
            }
        );
}
