using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases.Reading;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Web.Reports.Sweeps;

namespace HydroDaemon.Commands;

/// <summary>One of the cases that a sweep plans.</summary>
/// <param name="Values">By field, the values that tell it from the others.</param>
internal sealed record SweepVariant(IReadOnlyDictionary<string, string> Values, CaseFile File)
{
    /// <summary>Loads the case for every combination of values. The last field varies fastest.</summary>
    /// <param name="fields">For each field, one edit for each of its values.</param>
    public static List<SweepVariant> LoadCombinations(string path, IEnumerable<List<CaseEdit>> fields)
    {
        var histories = new Dictionary<string, TimeSeries>();
        var variants = new List<SweepVariant>();
        foreach (var edits in ListCombinations(fields))
        {
            variants.Add(new SweepVariant(ToValues(edits), LoadEdited(path, histories, edits)));
        }

        return variants;
    }

    /// <summary>Loads the variations that the case itself names.</summary>
    public static List<SweepVariant> LoadNamedVariations(string path)
    {
        var histories = new Dictionary<string, TimeSeries>();
        var variants = new List<SweepVariant>();
        foreach (var variation in CaseFile.Load(path, histories).Case.Variations)
        {
            var values = new Dictionary<string, string> { ["variation"] = variation.Name };
            variants.Add(new SweepVariant(values, LoadEdited(path, histories, variation.Edits)));
        }

        return variants;
    }

    /// <summary>Plans the variant. If it is infeasible, the row says so and the sweep can go on.</summary>
    public async Task<SweepRow> SolveAsync(
        PlanningInputReader reader,
        SolveOptions options,
        CancellationToken cancellation
    )
    {
        var (planningCase, inputs) = await reader.ReadForAnyCaseAsync(File, cancellation);
        var share = planningCase.Portfolio.PartialShare;
        try
        {
            var solved = Planner.SolveWithPolicy(planningCase, inputs, options);
            return SweepRow.CreateSolved(Values, solved) with { OwnerShare = share };
        }
        catch (InputException error)
        {
            throw new InputException($"with {SweepRow.DescribeValues(Values)}: {error.Message}");
        }
        catch (InfeasibleException error)
        {
            return SweepRow.CreateInfeasible(Values, error.Message) with { OwnerShare = share };
        }
    }

    private static List<CaseEdit[]> ListCombinations(IEnumerable<List<CaseEdit>> fields)
    {
        var combinations = new List<CaseEdit[]> { Array.Empty<CaseEdit>() };
        foreach (var alternatives in fields)
        {
            var longerCombinations = new List<CaseEdit[]>();
            foreach (var combination in combinations)
            {
                longerCombinations.AddRange(alternatives.Select(edit => combination.Append(edit).ToArray()));
            }

            combinations = longerCombinations;
        }

        return combinations;
    }

    private static Dictionary<string, string> ToValues(CaseEdit[] edits) =>
        edits.ToDictionary(edit => edit.Path, edit => edit.Value);

    private static CaseFile LoadEdited(string path, Dictionary<string, TimeSeries> histories, CaseEdit[] edits)
    {
        try
        {
            return CaseFile.Load(path, histories, edits: edits);
        }
        catch (InputException error)
        {
            // The edits are only to blame if the case can be read without them.
            if (!CanLoadUnedited(path, histories))
            {
                throw;
            }

            var values = edits.Select(edit => KeyValuePair.Create(edit.Path, edit.Value));
            throw new InputException($"with {SweepRow.DescribeValues(values)}: {error.Message}");
        }
    }

    private static bool CanLoadUnedited(string path, Dictionary<string, TimeSeries> histories)
    {
        try
        {
            CaseFile.Load(path, histories);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
