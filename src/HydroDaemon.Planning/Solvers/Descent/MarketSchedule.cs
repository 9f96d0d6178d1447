namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>Schedules the only storage of a case at the prices of its only market, on one tree.</summary>
internal sealed class MarketSchedule(Problem problem, BlockTree tree)
{
    /// <summary>The storage's index among the reservoirs.</summary>
    public const int Lake = 0;

    public BlockTree Tree => tree;

    public StorageDescent Storage { get; } = new(problem, tree, Lake);

    /// <summary>By node of the tree, the price of one MWh.</summary>
    public double[] Prices { get; } = ReadPrices(problem, tree);

    /// <summary>Finds the best schedule from an initial level. Returns false if none is feasible.</summary>
    public bool TryOptimiseFrom(double level)
    {
        if (!Storage.TryStartFrom(level))
        {
            return false;
        }

        Storage.Descend(Prices);
        return true;
    }

    private static double[] ReadPrices(Problem problem, BlockTree tree)
    {
        var price = problem.Portfolio.Zones[0].Price!;
        var priceByGraphBlock = tree.GraphBlocks.ConvertAll(graphBlock =>
            price.ValueAt(problem.Graph.ContextAt(graphBlock.Stage, graphBlock.Node, graphBlock.Block))
        );

        var prices = new double[tree.Count];
        for (var node = 1; node < tree.Count; node++)
        {
            prices[node] = priceByGraphBlock[tree.GraphBlockOf[node]];
        }

        return prices;
    }
}
