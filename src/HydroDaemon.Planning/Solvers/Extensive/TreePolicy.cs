using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>Reads the decisions of each history from the solved program.</summary>
internal sealed class TreePolicy(Problem problem, UnrolledTree tree, TreeResult result, SolveOptions options) : IPolicy
{
    private readonly TreeWaterValues waterValues = new(problem, tree, result, options);

    public void Follow(IReadOnlyList<Trajectory> paths, ParallelOptions parallel) => Parallel.ForEach(paths, parallel, path =>
    {
        for (var (t, node) = (0, tree.Root); t <= problem.Stages.Count; t++)
        {
            foreach (var (key, column) in node.State)
            {
                path.Enter(t, key, Math.Min(Math.Max(result.Values[column], tree.Program.Lower[column]), tree.Program.Upper[column]));
            }

            if (t < problem.Stages.Count)
            {
                node = node.Children.Find(child => child.Branch.Node == path.Nodes[t])!;
                path.Book(t, node.Part!.Read(result.Values, result.Duals));
            }
        }
    });

    public WaterWorth WaterLeft(int stage, IReadOnlyList<Trajectory> paths, double[] meanLevels, double[][] levels) =>
        waterValues.At(stage, meanLevels, levels);

    /// <summary>For a first offer: from the plan without it or, if none is made, from that with the smallest.</summary>
    public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths)
    {
        if (!tree.Root.State.TryGetValue(new StateKey(StateKind.Offer, offer), out var column))
        {
            return null;
        }

        var sizes = OfferSizes.Of(problem, problem.Offers[offer]);
        var (made, other) = (paths[0].Offers[offer], paths[0].Offers[offer] > 0 ? 0 : sizes.Nearest(1));
        using var program = ExtensiveSolver.Whole(problem, options);
        program.Fix(column, other);
        return program.Solve(options.AllowedTime) is { } changed ? sizes.BreakEven(made - other, result.Objective - changed.Objective) : null;
    }
}
