namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>Holds an interval of levels.</summary>
internal readonly record struct LevelRange(double Min, double Max);

/// <summary>
/// Finds the levels after each node from which a storage can meet its limits in every later scenario.
/// </summary>
/// <remarks>
/// The range of a node is that of its own limits, cut so that the range of each child can be reached:
/// <code>
/// min(child) − inflow + smallest release  ≤  level  ≤  max(child) − inflow + greatest release.
/// </code>
/// Any level in the range therefore has a feasible continuation, and no other level has one.
/// </remarks>
internal static class FeasibleLevels
{
    /// <summary>A range may be empty by so many water tolerances, since rounding adds up along a path.</summary>
    private const double ToleranceFactor = 100;

    /// <summary>
    /// Computes the range of every node, or returns null if no schedule from the initial level is feasible.
    /// </summary>
    public static LevelRange[]? Compute(BlockTree tree, StorageDispatch plant, double initialLevel)
    {
        var ranges = new LevelRange[tree.Count];
        for (var node = tree.Count - 1; node >= BlockTree.Root; node--)
        {
            var min = node == BlockTree.Root ? initialLevel : plant.BlockAt(node).MinLevel;
            var max = node == BlockTree.Root ? initialLevel : plant.BlockAt(node).MaxLevel;
            for (var child = tree.FirstChild[node]; child < tree.FirstChild[node + 1]; child++)
            {
                ref readonly var block = ref plant.BlockAt(child);
                min = Math.Max(min, ranges[child].Min - block.Inflow + block.MinRelease);
                max = Math.Min(max, ranges[child].Max - block.Inflow + block.MaxTurbined + block.MaxSpill);
            }

            if (min > max + (ToleranceFactor * plant.WaterTolerance))
            {
                return null;
            }

            ranges[node] = new LevelRange(min, Math.Max(min, max));
        }

        return ranges;
    }
}
