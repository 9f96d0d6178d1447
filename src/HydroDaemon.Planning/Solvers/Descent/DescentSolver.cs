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
            is not { IsOpenMarket: true, DemandMw: Constant { Number: 0 }, SpinningReserveMw: null }
            ? "it needs a market without limits, fees or demand"
        : problem.Portfolio.HasAccounts ? "it knows no fuel and no commitment"
        : HourTree.Refusal(problem);

    public Solution? Solve(Problem problem, SolveOptions options)
    {
        var tree = new HourTree(problem.Graph);
        var (storage, prices) = (new StorageDescent(problem, tree, 0), PricesOf(problem, tree));
        if (!storage.Start(problem.Portfolio.Reservoirs[0].Initial))
        {
            return null;
        }

        storage.Descend(prices);
        var value = storage.Objective();
        return new Solution(
            new Policy(problem, tree, storage, prices),
            value,
            0,
            storage.IsOptimal() ? value : null,
            false
        );
    }

    private static double[] PricesOf(Problem problem, HourTree tree)
    {
        var byPlace = tree.Places.ConvertAll(place =>
            problem.Portfolio.Zones[0].Price!.At(problem.Graph.At(place.Stage, place.Node, place.Block))
        );
        return Array.ConvertAll(tree.Place, place => place < 0 ? 0 : byPlace[place]);
    }

    private sealed class Policy(Problem problem, HourTree tree, StorageDescent storage, double[] prices) : IPolicy
    {
        // Nodes times solves, for the water values of one stage.
        private const double Budget = 100_000;

        private readonly Lazy<ILookup<int, int>> endsOfStage = new(() =>
            Enumerable
                .Range(1, tree.Count - 1)
                .Where(k => tree.Places[tree.Place[k]].Block == problem.Stages[0].Blocks.Count - 1)
                .ToLookup(k => tree.Places[tree.Place[k]].Stage)
        );

        public void Follow(IReadOnlyList<Trajectory> paths, ParallelOptions parallel) =>
            Parallel.ForEach(paths, parallel, path =>
            {
                var (ledger, k) = (problem.Ledger, 0);
                foreach (var (t, stage) in problem.Stages.Index())
                {
                    var (amounts, gain, price) = (new double[ledger.Width], 0.0, 0.0);
                    foreach (var block in stage.Blocks)
                    {
                        for (k = tree.FirstChild[k]; tree.Places[tree.Place[k]].Node != path.Nodes[t]; )
                        {
                            k++;
                        }

                        // A machine that the case lacks adds 0 to the entry after it.
                        var use = storage.Use(k);
                        amounts[Ledger.Turbine(0)] += use.Turbine;
                        amounts[ledger.Pump(0)] += use.Pump;
                        amounts[ledger.Spill(0)] += use.Spill;
                        amounts[ledger.Inflow(0)] += use.Inflow;
                        (gain, price) = (gain + use.Profit, price + (prices[k] * block.Hours / stage.Hours));
                    }

                    path.Book(t, new NodeRun(gain, amounts, [price]));
                    path.Levels(t)[0] = storage.Level(k);
                }
            });

        /// <summary>Where the rest of the tree is small it is solved again from each level. Otherwise the scenarios nearest to that level tell.</summary>
        public WaterWorth WaterLeft(int stage, IReadOnlyList<Trajectory> paths, double[] meanLevels, double[][] levels)
        {
            var (points, discount, ends) = (
                WaterWorth.Points(meanLevels, levels),
                problem.Stages[stage].Discount,
                endsOfStage.Value[stage].ToList()
            );
            if (stage == problem.Stages.Count - 1)
            {
                return WaterWorth.Of(points.ConvertAll(point => problem.AtHorizon(point).Slopes), levels, []);
            }

            var fans = ends.GroupBy(
                    k => problem.Stages[stage + 1].FanAfter(tree.Places[tree.Place[k]].Node),
                    k => tree.Probability[k]
                )
                .ToList();
            var rests = fans.Where(_ =>
                    (double)fans.Count * points.Count * (tree.Count - ends[^1]) / ends.Count <= Budget
                )
                .Select(fan =>
                    (
                        Tree: new HourTree(problem.Graph, stage + 1, problem.Stages[stage + 1].Fans[fan.Key]),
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
            return WaterWorth.Of(
                points.ConvertAll(double[] (point) => [(SolvedAgain(point[0]) ?? Nearest(point[0])) / discount]),
                levels,
                []
            );

            double? SolvedAgain(double level)
            {
                var feasible = rests.FindAll(rest => rest.Storage.Start(level));
                feasible.ForEach(rest => rest.Storage.Descend(rest.Prices));
                return feasible.Count == 0
                    ? null
                    : feasible.Sum(rest => rest.Chance * rest.Storage.Rate(0)) / feasible.Sum(rest => rest.Chance);
            }

            double Nearest(double level)
            {
                var near = reached
                    .OrderBy(k => Math.Abs(storage.Level(k) - level))
                    .Take(1 + (reached.Count / 10))
                    .ToList();
                return near.Sum(storage.Rate) / near.Sum(k => tree.Probability[k]);
            }
        }

        public Alternative?[] Given(IReadOnlyList<Dictionary<int, double>> firstOffers) =>
            [.. firstOffers.Select(_ => new Alternative(storage.Objective(), this))];

        public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths) => null;
    }
}
