using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Cases.Reading.Sizes;

/// <summary>Refuses an explicit case whose stages, nodes, blocks and assets multiply to too much.</summary>
internal static class ExplicitSizeChecker
{
    /// <summary>Call it before the assets are read, since their limits are checked in every block.</summary>
    public static void RequirePlannableSize(CaseSection root, List<ExplicitStage> stages, int blocksPerNode)
    {
        var horizon = root.GetRequired("horizon");
        var nodes = stages.Sum(stage => (long)stage.Nodes.Count);
        var blocks = nodes * blocksPerNode;
        if (blocks > CaseLimits.MaxBlocks)
        {
            throw horizon.CreateError(
                $"{nodes:N0} nodes of {blocksPerNode:N0} blocks have {blocks:N0} blocks in all, "
                    + $"and the limit is {CaseLimits.MaxBlocks:N0}."
            );
        }

        var assets = CaseReader.AssetSections.Select(section => root[section]).Sum(CountEntries);
        if (blocks * assets > CaseLimits.MaxAssetBlocks)
        {
            throw horizon.CreateError(
                $"{assets:N0} assets in {blocks:N0} blocks are too many. "
                    + $"The limit of their product is {CaseLimits.MaxAssetBlocks:N0}."
            );
        }
    }

    public static void RequireFewEnoughTransitions(CaseField place, long transitionCount)
    {
        if (transitionCount > CaseLimits.MaxTransitions)
        {
            throw place.CreateError(
                $"the nodes have more than {CaseLimits.MaxTransitions:N0} transitions, which is the limit."
            );
        }
    }

    // A section that is no map is left for its own reader to refuse.
    private static int CountEntries(CaseField? section) => section is { IsMap: true } ? section.AsEntries().Count : 0;
}
