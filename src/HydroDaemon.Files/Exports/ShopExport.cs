using System.Text;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Exports;

/// <summary>Writes the value of the water left at one time as parts of a YAML case for SINTEF's SHOP.</summary>
/// <remarks>SHOP counts water in Mm³, which is hm³, and its value as income.</remarks>
/// <param name="horizonEnd">The end of SHOP's horizon, or null for the default.</param>
internal sealed class ShopExport(LivePlan plan, string currency, DateTimeZone zone, Instant? horizonEnd)
{
    private const string CutGroupName = "hydrodaemon";

    // A table of water values has a segment for each 5 % of the lake.
    private const int SegmentCount = 20;

    private const int DefaultHorizonDays = 7;

    private readonly List<ReservoirPlan> lakes = plan.GetLakes();

    /// <summary>The share of the plant to which the volumes and the money belong, or null for all of it.</summary>
    public double? OwnerShare { get; init; }

    private Instant Time => horizonEnd ?? Instant.Min(MidnightInAWeek, plan.Cuts[^1].Time);

    // A midnight of the near term has cuts of its own, while those of any other time are moved there.
    private Instant MidnightInAWeek => zone.StartOfDay(zone.DateOf(plan.At).PlusDays(DefaultHorizonDays));

    /// <summary>Lists the files. There are none unless all lakes are measured in hm³.</summary>
    public IEnumerable<ReportFile> ListFiles()
    {
        if (lakes.Count == 0 || lakes.Exists(lake => lake.Unit != StorageUnit.Hm3.Name))
        {
            return [];
        }

        return
        [
            ReportFile.FromText("shop-cuts.yaml", WriteCutGroup),
            ReportFile.FromText("shop-water-values.yaml", WriteWaterValueTables),
        ];
    }

    private string WriteCutGroup()
    {
        // With reference volumes of 0, a cut's right-hand side is its constant.
        var cuts = plan.CutsAt(Time);
        var referenceVolumes = new double[cuts.Count];

        var yaml = StartDocument("Cuts for the water left");
        foreach (var lake in lakes)
        {
            var slopes = cuts.Select(cut => cut.Slopes[lake.Name]);
            AppendCurve(yaml, QuoteName(lake.Name), "water_value_input", referenceVolumes, slopes);
        }

        AppendLine(yaml, "  cut_group:");
        AppendCurve(yaml, CutGroupName, "rhs", referenceVolumes, cuts.Select(cut => cut.Constant));

        AppendLine(yaml, "connections:");
        foreach (var lake in lakes)
        {
            AppendLine(yaml, $"  - from: {QuoteName(lake.Name)}");
            AppendLine(yaml, $"    to: {CutGroupName}");
            AppendLine(yaml, "    from_type: reservoir");
            AppendLine(yaml, "    to_type: cut_group");
        }

        return yaml.ToString();
    }

    /// <summary>
    /// Writes a table for each lake. A segment starts at its x, and its y is the mean slope of the cuts over it while
    /// the other lakes are on their targets.
    /// </summary>
    private string WriteWaterValueTables()
    {
        var cuts = plan.CutsAt(Time);
        var targets = lakes.ToDictionary(lake => lake.Name, lake => lake.InterpolateTarget(plan.At, Time).Mean);

        var yaml = StartDocument("Water-value tables");
        foreach (var lake in lakes)
        {
            var width = lake.Capacity / SegmentCount;
            var starts = new double[SegmentCount];
            var waterValues = new double[SegmentCount];
            for (var segment = 0; segment < SegmentCount; segment++)
            {
                starts[segment] = segment * width;
                var valueAtStart = EvaluateCuts(cuts, targets, lake.Name, starts[segment]);
                var valueAtEnd = EvaluateCuts(cuts, targets, lake.Name, starts[segment] + width);
                waterValues[segment] = (valueAtEnd - valueAtStart) / width;
            }

            AppendCurve(yaml, QuoteName(lake.Name), "water_value_input", starts, waterValues);
        }

        return yaml.ToString();
    }

    /// <summary>The value of all water, with one lake at a given level and the others on their targets.</summary>
    private static double EvaluateCuts(
        List<TimedCut> cuts,
        Dictionary<string, double> targets,
        string lake,
        double level
    )
    {
        var levels = new Dictionary<string, double>(targets) { [lake] = level };
        return cuts.Min(cut => cut.Constant + cut.Slopes.Sum(slope => slope.Value * levels[slope.Key]));
    }

    private StringBuilder StartDocument(string title)
    {
        var yaml = new StringBuilder();
        var origin = $"{title} at {WireJson.FormatTime(Time)}, from the plan of {WireJson.FormatTime(plan.At)}.";
        AppendLine(yaml, $"# {origin} Money in {QuoteName(currency)}, volumes in Mm3.");
        if (OwnerShare is { } share)
        {
            AppendLine(yaml, $"# Volumes and money are the owner's {100 * share:0.###} % of the plant.");
        }

        foreach (var limit in plan.ReleaseLimitsAt(Time))
        {
            var rule = $"{ReleaseLimitTable.DescribeKind(limit.Kind)} {FormatNumbers([limit.Level])}";
            AppendLine(yaml, $"# {QuoteName(limit.Reservoir)}: {rule}, because of {QuoteName(limit.Limit)}.");
        }

        AppendLine(yaml, "model:");
        AppendLine(yaml, "  reservoir:");
        return yaml;
    }

    /// <summary>Appends an object of SHOP's model with one attribute, which is a curve.</summary>
    private static void AppendCurve(
        StringBuilder yaml,
        string objectName,
        string attribute,
        IEnumerable<double> x,
        IEnumerable<double> y
    )
    {
        AppendLine(yaml, $"    {objectName}:");
        AppendLine(yaml, $"      {attribute}:");
        AppendLine(yaml, "        - ref: 0");
        AppendLine(yaml, $"          x: [{FormatNumbers(x)}]");
        AppendLine(yaml, $"          y: [{FormatNumbers(y)}]");
    }

    // Lines end alike on every operating system.
    private static void AppendLine(StringBuilder yaml, string line) => yaml.Append(line).Append('\n');

    // Numbers have no exponent, because older YAML readers would take them for text.
    private static string FormatNumbers(IEnumerable<double> numbers) =>
        string.Join(", ", numbers.Select(number => $"{number.WithoutNegativeZero():0.######}"));

    // A JSON string is also a YAML string.
    private static string QuoteName(string name) => WireJson.WriteReadableLine(name);
}
