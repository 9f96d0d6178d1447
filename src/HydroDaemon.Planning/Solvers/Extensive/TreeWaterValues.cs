using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>
/// Water values of the extensive form. Where the rest of the tree is small, it is solved again from each level asked for.
/// Otherwise they are the duals of the plan itself, at the levels that its scenarios reach.
/// </summary>
internal sealed class TreeWaterValues(Problem problem, UnrolledTree tree, TreeSolution result, SolveOptions options)
{
    // Columns times solves, over all stages. A program with integers counts for many.
    private const double Budget = 3e6;
    private const double IntegerCost = 300;

    private readonly ILookup<int, TreeNode> nodesByStage = tree.Nodes.ToLookup(node => node.Stage);
    private readonly IReadOnlyList<int> lakes = problem.Portfolio.Lakes;

    public StageWaterValues ValueAfter(int stage, double[] meanLevels, double[][] levels)
    {
        var points = StageWaterValues.EvaluationPoints(meanLevels, levels);
        var cuts =
            stage == problem.Stages.Count - 1
                ? points.ConvertAll(point => (Cut?)problem.TerminalCutAt(point))
                : SolvedAgain(stage, points);
        var own = FromDuals(stage);
        var slopes = points
            .Select((point, i) => cuts?[i]?.Slopes ?? (i == 0 ? Mean(own).Slopes : Nearest(own, point).Slopes))
            .ToList();
        return StageWaterValues.FromSlopes(
            slopes,
            levels,
            cuts?.OfType<Cut>().ToList() is [_, ..] found ? found : [Mean(own)]
        );
    }

    public double[] InitialWaterValues() => Slopes(tree.Root, result.Duals, 1);

    private static Cut Mean(IReadOnlyList<(Cut Cut, double Weight, double[] Levels)> cuts)
    {
        var total = cuts.Sum(cut => cut.Weight);
        return new Cut(
            cuts.Sum(cut => cut.Weight * cut.Cut.Constant) / total,
            [.. cuts[0].Cut.Slopes.Select((_, i) => cuts.Sum(cut => cut.Weight * cut.Cut.Slopes[i]) / total)]
        );
    }

    private static Cut Nearest(List<(Cut Cut, double Weight, double[] Levels)> cuts, double[] point) =>
        Mean([
            .. cuts.OrderBy(cut => cut.Levels.Zip(point, (a, b) => Math.Abs(a - b)).Sum()).Take(1 + (cuts.Count / 10)),
        ]);

    private double[] Slopes(TreeNode before, double[] duals, double weight) =>
        [
            .. problem.Portfolio.Reservoirs.Select(
                (reservoir, r) =>
                    reservoir.IsIntake
                        ? 0
                        : -before.Children.Sum(child => duals[child.LevelRows[r]])
                            / weight
                            / problem.Stages[Math.Max(0, before.Stage)].Discount
            ),
        ];

    private List<(Cut Cut, double Weight, double[] Levels)> FromDuals(int stage) =>
        [
            .. nodesByStage[stage]
                .Select(node =>
                {
                    double[] levels =
                    [
                        .. problem.Portfolio.Reservoirs.Select(
                            (reservoir, r) => reservoir.IsIntake ? 0 : result.Values[node.LevelColumn(r)]
                        ),
                    ];
                    var worth = Following(node) / node.Probability / problem.Stages[stage].Discount;
                    return (
                        Cut.ThroughPoint(levels, worth, Slopes(node, result.Duals, node.Probability)),
                        node.Probability,
                        levels
                    );
                }),
        ];

    private double Following(TreeNode node)
    {
        double sum = 0;
        for (
            var generation = node.Children;
            generation.Count > 0;
            generation = [.. generation.SelectMany(child => child.Children)]
        )
        {
            sum += generation.Sum(child => child.Probability * child.Columns!.ObjectiveOf(result.Values));
        }

        return sum;
    }

    // For each point, the mean cut over the fans from which it is feasible. Null if that is too much work.
    private List<Cut?>? SolvedAgain(int stage, List<double[]> points)
    {
        var fans = nodesByStage[stage]
            .GroupBy(node => problem.Stages[stage + 1].SuccessorSetIndexOf(node.Branch.Node))
            .ToList();
        var share =
            problem.Graph.UnrolledNodeCounts.Skip(stage + 1).Sum()
            / problem.Graph.UnrolledNodeCounts[stage]
            / tree.Nodes.Count;
        var work =
            fans.Count
            * share
            * tree.Program.Lower.Count
            * points.Count
            * (tree.Program.IntegerColumns.Count > 0 ? IntegerCost : 1);
        if (
            work > Budget / problem.Stages.Count
            && !(problem.IsLive && stage == 0 && tree.Program.IntegerColumns.Count == 0)
        )
        {
            return null;
        }

        // A little above each level, so that at a kink it is one more unit that is valued.
        double[] tops =
        [
            .. problem.Portfolio.Reservoirs.Select(r =>
                problem.Graph.MaxValueOf(r.Max, stage, problem.Stages[stage].Blocks.Count - 1)
            ),
        ];
        var nudged = points.ConvertAll(point =>
            point.Zip(tops, (level, top) => Math.Min(level + (1e-6 * top), (1 - 1e-6) * top)).ToArray()
        );
        var found = points.ConvertAll(_ => new List<(Cut, double, double[])>());
        foreach (var fan in fans)
        {
            using var rest = new TreeProgram(
                problem,
                stage + 1,
                problem.Stages[stage + 1].SuccessorSets[fan.Key],
                points[0],
                1e-9
            );
            foreach (
                var (key, column) in rest.Tree.Root.StateColumns.Where(state =>
                    state.Key is { Kind: not StateKind.Level, BelongsToOffer: false }
                )
            )
            {
                rest.FixColumn(
                    column,
                    fan.Sum(node => node.Probability * result.Values[node.StateColumns[key]])
                        / fan.Sum(node => node.Probability)
                );
            }

            foreach (var (i, point) in nudged.Index())
            {
                options.Cancellation.ThrowIfCancellationRequested();
                foreach (var lake in lakes)
                {
                    rest.FixColumn(rest.Tree.Root.LevelColumn(lake), point[lake]);
                }

                if (rest.Solve(Timeout.InfiniteTimeSpan) is { } solved)
                {
                    var cut = Cut.ThroughPoint(
                        point,
                        solved.Objective / problem.Stages[stage].Discount,
                        Slopes(rest.Tree.Root, solved.Duals, 1)
                    );
                    found[i].Add((cut, fan.Sum(node => node.Probability), point));
                }
            }
        }

        return found.ConvertAll(cuts => cuts.Count == 0 ? null : Mean(cuts));
    }
}
