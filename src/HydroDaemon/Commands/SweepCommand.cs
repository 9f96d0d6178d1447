using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases.Reading;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Web.Reports;

namespace HydroDaemon.Commands;

internal static class SweepCommand
{
    private const int MostPlans = 10_000;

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
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation);
        var fields = (parsed.GetValue(Set) ?? []).Select(CaseEdit.ParseAlternatives).ToList();
        if (
            fields.Aggregate(1.0, (count, values) => count * values.Count) > MostPlans
            || fields.DistinctBy(values => values[0].Path).Count() < fields.Count
        )
        {
            throw new InputException($"--set: name each field once, for at most {MostPlans:N0} combinations.");
        }

        // Every variant is read before the first is planned.
        var (path, histories) = (parsed.GetRequiredValue(CommonOptions.CasePath), new Dictionary<string, TimeSeries>());
        var sets =
            fields.Count > 0
                ? fields
                    .Aggregate(
                        (List<CaseEdit[]>)
                            [
                                [],
                            ],
                        (all, values) => [.. all.SelectMany(set => values.Select(CaseEdit[] (edit) => [.. set, edit]))]
                    )
                    .ConvertAll(edits => (Label: edits, Edits: edits))
            : CaseFile.Load(path, histories).Case.Variations is [_, ..] named
                ? [.. named.Select(one => ((CaseEdit[])[new("variation", one.Name)], one.Edits))]
            : throw new InputException(
                "the case has no variations. Name a field and its values, such as --set reservoirs.lake.max=80,100."
            );
        var variants = sets.ConvertAll(set => (set.Label, File: Load(path, histories, set.Edits)));
        var reader = new PlanningInputReader(parsed, terminal);
        var rows = await terminal.RunWithProgressAsync("Sweep", variants.Count, async step =>
        {
            var solved = new List<SweepRow>();
            foreach (var variant in variants)
            {
                var (planningCase, inputs) = await reader.ReadForAnyCaseAsync(variant.File, cancellation);
                solved.Add(SweepRow.Of(variant.Label, () => Planner.SolveWithPolicy(planningCase, inputs, options)));
                step();
            }

            return solved;
        });
        var report = new SweepDocument(variants[0].File.Case.Name, variants[0].File.Case.Currency, rows);
        await OutputFolder.WriteFilesAsync(parsed, Out, report.Files(), cancellation);
        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(report);
        }
        else
        {
            terminal.PrintReport(report.Title(), [report.Table()], report.Notes());
        }
    }

    private static CaseFile Load(string path, Dictionary<string, TimeSeries> histories, CaseEdit[] edits)
    {
        try
        {
            return CaseFile.Load(path, histories, edits: edits);
        }
        catch (InputException mistake) when (CaseFile.Load(path, histories) is not null)
        {
            throw new InputException(
                $"with {string.Join(", ", edits.Select(edit => $"{edit.Path}={edit.Value}"))}: {mistake.Message}"
            );
        }
    }
}
