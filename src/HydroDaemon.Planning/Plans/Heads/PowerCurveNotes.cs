using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Plans.Heads;

/// <summary>Tells the reader of a plan where a power curve was replaced by its concave hull.</summary>
internal static class PowerCurveNotes
{
    public static IEnumerable<string> List(Portfolio portfolio) =>
        portfolio.Turbines.Where(turbine => turbine.DataSheet.DipsM3s.Count > 0).Select(Describe);

    private static string Describe(Turbine turbine) =>
        $"The powerCurve of '{turbine.Name}' is not concave at {string.Join(", ", turbine.DataSheet.DipsM3s)} m³/s. "
        + "The plan uses its concave hull, as if the turbine changed between the points on either side.";
}
