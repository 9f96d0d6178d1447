using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Exports;

/// <summary>
/// End values as parts of a YAML case of SINTEF's SHOP, which counts water in Mm³ and its worth as income.
/// With reference volumes of 0, a cut's right-hand side is its constant.
/// </summary>
internal sealed class ShopExport(LivePlan plan, string currency)
{
    private const int Segments = 20;

    private readonly List<ReservoirPlan> lakes = plan.GetLakes();

    private Instant Usual => Instant.Min(plan.At + Duration.FromDays(7), plan.Cuts[^1].Time);

    /// <summary>None unless all lakes are in hm3, which is Mm³.</summary>
    public IEnumerable<ReportFile> Files(Instant? time) =>
        lakes.Count == 0 || lakes.Exists(lake => lake.Unit != StorageUnit.Hm3.Name)
            ? []
            :
            [
                ReportFile.FromText("shop-cuts.yaml", () => CutGroup(time ?? Usual)),
                ReportFile.FromText("shop-water-values.yaml", () => Tables(time ?? Usual)),
            ];

    // A JSON string is a YAML one.
    private static string Quoted(string name) => WireJson.WriteIndented(name).TrimEnd();

    // Without an exponent, which older YAML readers take for text.
    private static string Curve(string attribute, IEnumerable<double> x, IEnumerable<double> y) =>
        $"""
                  {attribute}:
                    - ref: 0
                      x: [{string.Join(", ", x.Select(number => $"{number + 0.0:0.######}"))}]
                      y: [{string.Join(", ", y.Select(number => $"{number + 0.0:0.######}"))}]

            """;

    private string Start(string what, Instant time) =>
        $"# {what} at {WireJson.FormatTime(time)}, from the plan of {WireJson.FormatTime(plan.At)}. "
        + $"Money in {Quoted(currency)}, volumes in Mm3.\nmodel:\n  reservoir:\n";

    private string CutGroup(Instant time)
    {
        var cuts = plan.CutsAt(time);
        return Start("Cuts for the water left", time)
            + string.Concat(
                lakes.Select(lake =>
                    $"    {Quoted(lake.Name)}:\n{Curve("water_value_input", cuts.Select(_ => 0.0), cuts.Select(cut => cut.Slopes[lake.Name]))}"
                )
            )
            + $"  cut_group:\n    hydrodaemon:\n{Curve("rhs", cuts.Select(_ => 0.0), cuts.Select(cut => cut.Constant))}connections:\n"
            + string.Concat(
                lakes.Select(lake =>
                    $"  - from: {Quoted(lake.Name)}\n    to: hydrodaemon\n    from_type: reservoir\n    to_type: cut_group\n"
                )
            );
    }

    // Each segment starts at its x, and has the mean slope of the cuts over it, with the other lakes on their targets.
    private string Tables(Instant time)
    {
        var (cuts, targets) = (
            plan.CutsAt(time),
            lakes.ToDictionary(lake => lake.Name, lake => lake.InterpolateTarget(plan.At, time).Mean)
        );
        return Start("Water-value tables", time)
            + string.Concat(
                lakes.Select(lake =>
                {
                    var width = lake.Capacity / Segments;
                    double[] starts = [.. Enumerable.Range(0, Segments).Select(i => i * width)];
                    return $"    {Quoted(lake.Name)}:\n{Curve("water_value_input", starts, starts.Select(start => (Worth(start + width) - Worth(start)) / width))}";

                    double Worth(double level) =>
                        cuts.Min(cut =>
                            cut.Constant
                            + cut.Slopes.Sum(slope =>
                                slope.Value * (slope.Key == lake.Name ? level : targets[slope.Key])
                            )
                        );
                })
            );
    }
}
