using System.Globalization;
using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Web.Reports.Sweeps;

/// <summary>The plan for one combination of values.</summary>
/// <param name="Set">The values, by field.</param>
/// <param name="Figures">By the names that <see cref="SweepFigures"/> gives them.</param>
/// <param name="Cause">Why there is no plan, or which limit it breaks.</param>
/// <remarks>The property names, and their order, are a released format.</remarks>
internal sealed record SweepRow(
    IReadOnlyDictionary<string, string> Set,
    string Status,
    IReadOnlyDictionary<string, double> Figures,
    string? Cause = null
)
{
    /// <summary>The share of the plant to which the figures belong, or null for all of it.</summary>
    public double? OwnerShare { get; init; }

    public static SweepRow CreateSolved(IReadOnlyDictionary<string, string> values, SolvedPlan solved)
    {
        var cause = solved.Plan.Live?.BrokenLimits is [var first, ..] ? $"the plan breaks {first.Limit}." : null;
        return new SweepRow(values, solved.Plan.Status, SweepFigures.ReadFromPlan(solved), cause);
    }

    public static SweepRow CreateInfeasible(IReadOnlyDictionary<string, string> values, string cause) =>
        new(values, "infeasible", new Dictionary<string, double>(), cause);

    /// <summary>Writes fields and their values as <c>--set</c> takes them.</summary>
    public static string DescribeValues(IEnumerable<KeyValuePair<string, string>> values) =>
        string.Join(", ", values.Select(field => $"{field.Key}={field.Value}"));

    /// <summary>Gives the value of a field as a number, or null if it is none.</summary>
    public double? ParseNumber(string field)
    {
        var isNumber = double.TryParse(Set[field], NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    public double GetFigureOrNaN(string name) => Figures.GetValueOrDefault(name, double.NaN);
}
