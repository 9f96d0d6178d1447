using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>Reads the decisions of each history from the solved program.</summary>
internal sealed class TreePolicy(Problem problem, UnrolledTree tree, TreeSolution result, SolveOptions options)
    : IPolicy
{
    private readonly TreeWaterValues waterValues = new(problem, tree, result, options);

    public void Simulate(IReadOnlyList<Trajectory> paths, ParallelOptions parallel) =>
        Parallel.ForEach(paths, parallel, path =>
        {
            for (var (t, node) = (0, tree.Root); t <= problem.Stages.Count; t++)
            {
                foreach (var (key, column) in node.StateColumns)
                {
                    path.RecordState(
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
                    path.RecordStage(t, node.Columns!.ReadOperation(result.Values, result.Duals));
                }
            }
        });

    public StageWaterValues WaterValuesAfter(
        int stage,
        IReadOnlyList<Trajectory> paths,
        double[] meanLevels,
        double[][] levels
    ) => waterValues.ValueAfter(stage, meanLevels, levels);

    public double[] InitialWaterValues() => waterValues.InitialWaterValues();

    public ConditionalPlan?[] WithFirstOffers(IReadOnlyList<Dictionary<int, double>> firstOffers) =>
        [
            .. firstOffers.Select(given =>
            {
                using var program = ExtensiveSolver.CreateProgram(problem, options);
                foreach (
                    var (key, column) in program.Tree.Root.StateColumns.Where(part =>
                        part.Key.Kind == StateKind.Offer && given.ContainsKey(part.Key.Owner)
                    )
                )
                {
                    program.FixColumn(column, given[key.Owner]);
                }

                return program.Solve(options.AllowedTime) is { } best
                    ? new ConditionalPlan(best.Objective, new TreePolicy(problem, program.Tree, best, options))
                    : null;
            }),
        ];

    public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths) =>
        tree.Root.StateColumns.ContainsKey(new StateKey(StateKind.Offer, offer))
            ? OfferRange.For(problem, problem.Offers[offer]).BreakEvenPrice(this, offer, paths[0].Offers[offer])
            : null;
}
