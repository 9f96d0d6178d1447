using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>Reads the decisions of each history from the solved program.</summary>
internal sealed class TreePolicy(Problem problem, UnrolledTree tree, TreeResult result, SolveOptions options) : IPolicy
{
    private readonly TreeWaterValues waterValues = new(problem, tree, result, options);

    public void Follow(IReadOnlyList<Trajectory> paths, ParallelOptions parallel) =>
        Parallel.ForEach(paths, parallel, path =>
        {
            for (var (t, node) = (0, tree.Root); t <= problem.Stages.Count; t++)
            {
                foreach (var (key, column) in node.State)
                {
                    path.Enter(
                        t,
                        key,
                        Math.Min(
                            Math.Max(result.Values[column], tree.Program.Lower[column]),
                            tree.Program.Upper[column]
                        )
                    );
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

    public double[] WaterNow() => waterValues.Now();

    public Alternative?[] Given(IReadOnlyList<Dictionary<int, double>> firstOffers) =>
        [
            .. firstOffers.Select(given =>
            {
                using var program = ExtensiveSolver.Whole(problem, options);
                foreach (
                    var (key, column) in program.Tree.Root.State.Where(part =>
                        part.Key.Kind == StateKind.Offer && given.ContainsKey(part.Key.Owner)
                    )
                )
                {
                    program.Fix(column, given[key.Owner]);
                }

                return program.Solve(options.AllowedTime) is { } best
                    ? new Alternative(best.Objective, new TreePolicy(problem, program.Tree, best, options))
                    : null;
            }),
        ];

    public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths) =>
        tree.Root.State.ContainsKey(new StateKey(StateKind.Offer, offer))
            ? OfferSizes.Of(problem, problem.Offers[offer]).BreakEven(this, offer, paths[0].Offers[offer])
            : null;
}
