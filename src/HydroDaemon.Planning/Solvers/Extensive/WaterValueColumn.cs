using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>
/// This column holds the value θ that a set of cuts gives the water at the end of a single path, in the lakes or on its
/// way to them. It earns <paramref name="Scale"/> for each unit.
/// </summary>
internal readonly record struct WaterValueColumn(int Column, double Scale)
{
    /// <summary>Adds the column, and a row for each cut.</summary>
    /// <remarks>
    /// The column holds (θ − θ₀) / scale, where θ₀ is the value of the levels at the start of the path, and the scale
    /// is the geometric mean of the slope there and the steepest slope. This keeps the numbers in the rows of one size.
    /// </remarks>
    public static WaterValueColumn Add(UnrolledTree path, IReadOnlyList<Cut> cuts, double[] startLevels)
    {
        var cutAtStart = cuts.MinBy(cut => cut.ValueAt(startLevels))!;
        var valueAtStart = cutAtStart.ValueAt(startLevels);
        var scale = Math.Max(1, Math.Sqrt(SteepestSlopeOf(cutAtStart) * cuts.Max(SteepestSlopeOf)));

        var column = path.Program.AddFreeColumn();
        var water = path.Nodes[^1]
            .StateColumns.Where(state => state.Key.Kind is StateKind.Level or StateKind.InTransit);
        foreach (var cut in cuts)
        {
            var waterTerms = water
                .Select(state => (Column: state.Value, Value: -cut.Slopes[state.Key.Owner] / scale))
                .Where(term => term.Value != 0);
            var upperBound = (cut.Constant - valueAtStart) / scale;
            path.Program.AddRow(double.NegativeInfinity, upperBound, waterTerms.Append((column, 1)));
        }

        return new WaterValueColumn(column, scale);
    }

    private static double SteepestSlopeOf(Cut cut) => cut.Slopes.Max(Math.Abs);
}
