using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases.Reading;
using HydroDaemon.Web.Reports.Sweeps;

namespace HydroDaemon.Commands;

/// <summary>The command <c>sweep</c>, which plans a case again for each combination of some values.</summary>
internal static class SweepCommand
{
    private const int MaxCombinations = 10_000;

    private static readonly Option<string> Out = new("--out")
    {
        Description = "Write report.html, report.json and sweep.csv there.",
        HelpName = "DIR",
    };

    private static readonly Option<string[]> Set = new("--set")
    {
        Description =
            "A field of the case and its values. If repeated, every combination is planned. Without it, the case's variations are.",
        HelpName = "FIELD=V,V",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new PlanningCommand(
            "sweep",
            "Plans again for each value of a field. Example: sweep config/reserve-example.yaml --set reserves.secondary.price=20,40,60",
            Set,
            Out
        );
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        OutputFolder.Validate(parsed, Out);
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation);

        // Every variant is read before the first is planned, so that a wrong value is refused at once.
        var variants = LoadVariants(parsed);
        var reader = new PlanningInputReader(parsed, terminal);
        var rows = await terminal.RunWithProgressAsync("Sweep", variants.Count, async advance =>
        {
            var solvedRows = new List<SweepRow>();
            foreach (var variant in variants)
            {
                solvedRows.Add(await variant.SolveAsync(reader, options, cancellation));
                advance();
            }

            return solvedRows;
        });

        var firstCase = variants[0].File.Case;
        var report = new SweepReport(new SweepDocument(firstCase.Name, firstCase.Currency, rows));
        await OutputFolder.WriteFilesAsync(parsed, Out, report.ListFiles(), cancellation);
        terminal.PrintStudy(parsed, report);
    }

    private static List<SweepVariant> LoadVariants(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(CommonOptions.CasePath);
        var fields = ReadFields(parsed);
        if (fields.Count > 0)
        {
            return SweepVariant.LoadCombinations(path, fields);
        }

        var variations = SweepVariant.LoadNamedVariations(path);
        if (variations.Count == 0)
        {
            throw new InputException(
                "the case has no variations. Name a field and its values, such as --set reservoirs.lake.max=80,100."
            );
        }

        return variations;
    }

    /// <summary>Reads each <c>--set</c> as one edit for each of its values.</summary>
    private static List<List<CaseEdit>> ReadFields(ParseResult parsed)
    {
        var fields = (parsed.GetValue(Set) ?? []).Select(CaseEdit.ParseAlternatives).ToList();
        var repeatsField = fields.DistinctBy(edits => edits[0].Path).Count() < fields.Count;

        // The product is a double because an integer could overflow.
        var combinationCount = fields.Aggregate(1.0, (count, edits) => count * edits.Count);
        if (repeatsField || combinationCount > MaxCombinations)
        {
            throw new InputException($"--set: name each field once, for at most {MaxCombinations:N0} combinations.");
        }

        return fields;
    }
}
