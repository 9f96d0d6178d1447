using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>One pumped storage against a market, on the unrolled tree.</summary>
internal sealed class DescentSolver : ISolver
{
    public string Name => "descent";

    public string? Refusal(Problem problem) =>
        problem.Portfolio is not { Reservoirs: [{ IsIntake: false }], Generators.Count: 0 }
            ? "it needs one storage, and no other plant"
        : problem.Portfolio.Zones[0]
            is not { IsOpenMarket: true, DemandMw: ConstantParameter { Number: 0 }, SpinningReserveMw: null }
            ? "it needs a market without limits, fees or demand"
        : problem.Portfolio.ReportsProduction ? "it knows no fuel and no commitment"
        : BlockTree.Refusal(problem);

    public Solution? Solve(Problem problem, SolveOptions options)
    {
        var tree = new BlockTree(problem.Graph);
        var (storage, prices) = (new StorageDescent(problem, tree, 0), PricesOf(problem, tree));
        if (!storage.TryStartFrom(problem.Portfolio.Reservoirs[0].InitialLevel))
        {
            return null;
        }

        storage.Descend(prices);
        var value = storage.ComputeObjective();
        return new Solution(
            new Policy(problem, tree, storage, prices),
            value,
            0,
            storage.IsOptimal() ? value : null,
            false
        );
    }

    private static double[] PricesOf(Problem problem, BlockTree tree)
    {
        var byPlace = tree.GraphBlocks.ConvertAll(place =>
            problem.Portfolio.Zones[0].Price!.ValueAt(problem.Graph.ContextAt(place.Stage, place.Node, place.Block))
        );
        return Array.ConvertAll(tree.GraphBlockOf, place => place < 0 ? 0 : byPlace[place]);
    }

    private sealed class Policy(Problem problem, BlockTree tree, StorageDescent storage, double[] prices) : IPolicy
    {
        // Nodes times solves, for the water values of one stage.
        private const double Budget = 100_000;

        private readonly Lazy<ILookup<int, int>> endsOfStage = new(() =>
            Enumerable
                .Range(1, tree.Count - 1)
                .Where(k => tree.GraphBlocks[tree.GraphBlockOf[k]].Block == problem.Stages[0].Blocks.Count - 1)
                .ToLookup(k => tree.GraphBlocks[tree.GraphBlockOf[k]].Stage)
        );

        public void Simulate(IReadOnlyList<Trajectory> paths, ParallelOptions parallel) =>
            Parallel.ForEach(paths, parallel, path =>
            {
                var (ledger, k) = (problem.FlowLayout, 0);
                foreach (var (t, stage) in problem.Stages.Index())
                {
                    var (amounts, gain, price) = (new double[ledger.Width], 0.0, 0.0);
                    foreach (var block in stage.Blocks)
                    {
                        for (k = tree.FirstChild[k]; tree.GraphBlocks[tree.GraphBlockOf[k]].Node != path.Nodes[t]; )
                        {
                            k++;
                        }

                        // A machine that the case lacks adds 0 to the entry after it.
                        var use = storage.OperationAt(k);
                        amounts[FlowLayout.TurbineEntry(0)] += use.Turbine;
                        amounts[ledger.PumpEntry(0)] += use.Pump;
                        amounts[ledger.SpillEntry(0)] += use.Spill;
                        amounts[ledger.InflowEntry(0)] += use.Inflow;
                        (gain, price) = (gain + use.Profit, price + (prices[k] * block.Hours / stage.Hours));
                    }

                    path.RecordStage(t, new NodeOperation(gain, amounts, [price]));
                    path.LevelsAfter(t)[0] = storage.LevelAfter(k);
                }
            });

        /// <summary>Where the rest of the tree is small it is solved again from each level. Otherwise the scenarios nearest to that level tell.</summary>
        public StageWaterValues WaterValuesAfter(
            int stage,
            IReadOnlyList<Trajectory> paths,
            double[] meanLevels,
            double[][] levels
        )
        {
            var (points, discount, ends) = (
                StageWaterValues.EvaluationPoints(meanLevels, levels),
                problem.Stages[stage].Discount,
                endsOfStage.Value[stage].ToList()
            );
            if (stage == problem.Stages.Count - 1)
            {
                return StageWaterValues.FromSlopes(
                    points.ConvertAll(point => problem.TerminalCutAt(point).Slopes),
                    levels,
                    []
                );
            }

            var fans = ends.GroupBy(
                    k => problem.Stages[stage + 1].SuccessorSetIndexOf(tree.GraphBlocks[tree.GraphBlockOf[k]].Node),
                    k => tree.Probability[k]
                )
                .ToList();
            var rests = fans.Where(_ =>
                    (double)fans.Count * points.Count * (tree.Count - ends[^1]) / ends.Count <= Budget
                )
                .Select(fan =>
                    (
                        Tree: new BlockTree(problem.Graph, stage + 1, problem.Stages[stage + 1].SuccessorSets[fan.Key]),
                        Chance: fan.Sum()
                    )
                )
                .Select(rest =>
                    (
                        Storage: new StorageDescent(problem, rest.Tree, 0),
                        Prices: PricesOf(problem, rest.Tree),
                        rest.Chance
                    )
                )
                .ToList();
            var reached = ends.Where((_, i) => i % ((ends.Count / 2000) + 1) == 0).ToList();
            return StageWaterValues.FromSlopes(
                points.ConvertAll(double[] (point) => [(SolvedAgain(point[0]) ?? Nearest(point[0])) / discount]),
                levels,
                []
            );

            double? SolvedAgain(double level)
            {
                var feasible = rests.FindAll(rest => rest.Storage.TryStartFrom(level));
                feasible.ForEach(rest => rest.Storage.Descend(rest.Prices));
                return feasible.Count == 0
                    ? null
                    : feasible.Sum(rest => rest.Chance * rest.Storage.MarginalValueAfter(0))
                        / feasible.Sum(rest => rest.Chance);
            }

            double Nearest(double level)
            {
                var near = reached
                    .OrderBy(k => Math.Abs(storage.LevelAfter(k) - level))
                    .Take(1 + (reached.Count / 10))
                    .ToList();
                return near.Sum(storage.MarginalValueAfter) / near.Sum(k => tree.Probability[k]);
            }
        }

        public ConditionalPlan?[] WithFirstOffers(IReadOnlyList<Dictionary<int, double>> firstOffers) =>
            [.. firstOffers.Select(_ => new ConditionalPlan(storage.ComputeObjective(), this))];

        public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths) => null;
    }
}
