using System.Collections.Concurrent;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Studies;

/// <summary>
/// Plans on one path: the nodes that are known, and then what is expected after them. What was done before stays as it was,
/// so the last plan along a scenario tells what all of them have earned.
/// </summary>
internal sealed class ExpectedValuePlanner(Problem problem, SolveOptions options)
{
    private readonly ConcurrentDictionary<int[], Lazy<Result>> byHistory = new(ArrayComparer<int>.Instance);
    private readonly double[] mwhPerUnit = problem.Portfolio.ComputeEnergyEquivalents();
    private readonly double dearestMwh = Penalties.MaxPricePerMwh(
        problem.Portfolio,
        problem.Graph,
        problem.Portfolio.ComputeEnergyEquivalents()
    );

    /// <summary>After planning again at each node of a history.</summary>
    public Result ReplanAlong(int[] history) =>
        byHistory
            .GetOrAdd(history, _ => new Lazy<Result>(() =>
            {
                var before = history.Length == 0 ? null : ReplanAlong(history[..^1]);
                return
                    before is not null
                    && problem.Stages[history.Length - 1].SuccessorsOf(history is [.., var last, _] ? last : 0).Length
                        == 1
                    ? before
                    : Solve(history, before);
            }))
            .Value;

    public Result PlanWithForesight(int[] scenario) => Solve(scenario, null);

    /// <summary>As in a back-test: reserve that falls short costs a multiple of its pay, and any other breach the dearest price.</summary>
    public double ViolationCharges(Trajectory path, double[] offers) =>
        problem
            .Stages.Select(
                (stage, t) =>
                {
                    var (portfolio, ledger, amounts) = (
                        problem.Portfolio,
                        problem.FlowLayout,
                        path.FlowsIn(t).ToArray()
                    );
                    var reserve = problem
                        .Offers.Zip(offers)
                        .Where(offer => offer.First.CoversStage(t) && offer.Second > 0)
                        .Sum(offer =>
                        {
                            // A turbine that lacks water for its floor is taken to stand still for some hours, and to hold the offer in the others.
                            var (product, mw) = (portfolio.Reserves[offer.First.Product], offer.Second);
                            var missing =
                                (
                                    portfolio.HasPooledReserve
                                        ? amounts[ledger.ViolationEntry(LimitKind.Delivery, offer.First.Product)]
                                        : 0
                                )
                                + product.Turbines.Sum(turbine =>
                                    mw
                                    * amounts[ledger.ViolationEntry(LimitKind.Reserve, turbine)]
                                    / Math.Max(1e-9, portfolio.Turbines[turbine].MinMw + (product.DownFactor * mw))
                                );
                            return BacktestSettings.DefaultShortfallFactor
                                * Math.Abs(problem.Graph.ExpectedValueOf(product.Price, t, 0))
                                * Math.Min(missing, mw * stage.Hours);
                        });
                    return stage.Discount
                        * (
                            reserve
                            + ledger
                                .SoftLimits.Where(limit => limit.Kind is not (LimitKind.Reserve or LimitKind.Delivery))
                                .Sum(limit =>
                                    dearestMwh
                                    * amounts[limit.Entry]
                                    * (limit.Reservoir is { } lake ? mwhPerUnit[lake] : 1)
                                )
                        );
                }
            )
            .Sum();

    private static Dictionary<string, double[]> Mean(Stage stage, double[] chances) =>
        stage
            .Nodes[0]
            .Keys.ToDictionary(
                series => series,
                double[] (series) =>
                    [
                        .. stage.Blocks.Select(
                            (_, block) =>
                                stage
                                    .Nodes.Zip(chances, (node, chance) =>
                                        chance * node[series][node[series].Length == 1 ? 0 : block]
                                    )
                                    .Sum()
                        ),
                    ]
            );

    private Result Solve(int[] history, Result? before)
    {
        var made = problem
            .Offers.Index()
            .Where(offer => before is not null && offer.Item.DecidedAt < history.Length)
            .ToList();
        var open = Enumerable.Range(0, problem.Offers.Count).Except(made.Select(offer => offer.Index)).ToList();
        var (stages, chances) = (new List<Stage>(), (double[])[1]);
        foreach (var (t, stage) in problem.Stages.Index())
        {
            chances =
                t < history.Length
                    ? [.. stage.Nodes.Select((_, node) => node == history[t] ? 1.0 : 0)]
                    : stage.PropagateWeights(chances);
            var held = made.Where(offer => offer.Item.CoversStage(t))
                .Select(offer =>
                    KeyValuePair.Create(offer.Item.Product, new HeldReserve(before!.Offers[offer.Index], null))
                );
            var blocks = stage.Blocks.Select(block =>
                block with
                {
                    HeldReserves = block.HeldReserves.Concat(held).DistinctBy(one => one.Key).ToDictionary(),
                }
            );
            stages.Add(
                new Stage(
                    [.. blocks],
                    stage.Discount,
                    [Mean(stage, chances)],
                    [
                        [new Branch(0, 1)],
                    ]
                )
                {
                    Time = stage.Time,
                }
            );
        }

        var certain = new Problem(
            problem.Portfolio,
            new ScenarioGraph(stages),
            problem.Risk,
            open.ConvertAll(offer => problem.Offers[offer])
        )
        {
            IsLive = problem.IsLive,
            Chronological = problem.Chronological,
            WaterInTransit = problem.WaterInTransit,
            PinnedLevels = problem.PinnedLevels,
            FixedLevels = before?.Levels[..(history.Length - 1)] ?? [],
        }.WithSoftLimits();
        var run = new Simulation(
            certain,
            SolverChoice.Choose(certain, "auto").Solver.SolveWithSoftLimits(certain, options).Policy,
            new RandomStreams("", 0),
            options.Parallel
        );
        var (path, offers) = (run.Paths[0], (double[])[.. before?.Offers ?? new double[problem.Offers.Count]]);
        foreach (var (offer, mw) in open.Zip(path.Offers))
        {
            offers[offer] = mw;
        }

        return new Result(
            run.ProfitOf(path) - ViolationCharges(path, offers),
            path.Objective,
            run.PenaltyOf(path),
            offers,
            [
                .. stages.Select(
                    (_, t) => t < certain.FixedLevels.Count ? certain.FixedLevels[t] : path.LevelsAfter(t).ToArray()
                ),
            ]
        );
    }

    /// <param name="Profit">Less the <see cref="ViolationCharges"/>.</param>
    /// <param name="Objective">What the solver maximises: the money less the penalties for broken limits.</param>
    /// <param name="Levels">By stage.</param>
    internal sealed record Result(double Profit, double Objective, double Penalty, double[] Offers, double[][] Levels);
}
