namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>Reads the decisions of each history from the solved program.</summary>
internal sealed class TreePolicy(Problem problem, UnrolledTree tree, TreeResult result, SolveOptions options) : IPolicy
{
    private readonly TreeWaterValues waterValues = new(problem, tree, result, options);

    public void Follow(Trajectory trajectory)
    {
        var (node, values, width) = (tree.Root, result.Values, problem.Ledger.Width);
        for (var t = 0; t < problem.Stages.Count; t++)
        {
            foreach (var (offer, columns) in node.Offers)
            {
                trajectory.Offers[offer] = Math.Max(0, Math.Round(values[columns.Mw], 7));
            }

            var wanted = trajectory.Nodes[t];
            node = node.Children.Find(child => child.Branch.Node == wanted)!;
            trajectory.Gain += node.Profit.Sum(term => term.Value * values[term.Column]);
            foreach (var (reservoir, column) in node.Levels.Index().Where(level => level.Item >= 0))
            {
                trajectory.Levels(t)[reservoir] = Math.Clamp(values[column], tree.Program.Lower[column], tree.Program.Upper[column]);
            }

            for (var block = 0; block < node.Records.Count - 1; block++)
            {
                for (var i = node.Records[block]; i < node.Records[block + 1]; i++)
                {
                    var (column, entry, amount) = tree.Program.Records[i];
                    trajectory.Amounts(t)[entry] += amount * values[column];
                    if (trajectory.KeepsBlocks(t))
                    {
                        trajectory.BlockAmounts(t)[(block * width) + entry] += amount * values[column];
                    }
                }
            }
        }
    }

    public WaterWorth WaterLeft(int stage, IReadOnlyList<Trajectory> paths, double[] meanLevels, double[][] levels) =>
        waterValues.At(stage, meanLevels, levels);

    /// <summary>For a first offer: from the plan without it or, if none is made, from that with the smallest.</summary>
    public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths)
    {
        if (!tree.Root.Offers.TryGetValue(offer, out var columns))
        {
            return null;
        }

        var sizes = OfferSizes.Of(problem, problem.Offers[offer]);
        var (made, other) = (paths[0].Offers[offer], paths[0].Offers[offer] > 0 ? 0 : sizes.Nearest(1));
        using var program = ExtensiveSolver.Whole(problem, options);
        program.Fix(columns.Mw, other);
        return program.Solve(options.AllowedTime) is { } changed
            ? Math.Max(0, (sizes.Revenue - ((result.Objective - changed.Objective) / (made - other))) / sizes.Hours)
            : null;
    }
}
