using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

internal enum AwardScenario
{
    Nothing,
    AsPlanned,
    Everything,
}

/// <param name="Mean">By time.</param>
internal sealed record LevelsAfter(
    string Reservoir,
    string Unit,
    IReadOnlyList<Instant> Times,
    double[] Mean,
    double[] P10
);

/// <summary>The plan as it would be after an auction.</summary>
/// <param name="WaterShortageProbability">That the reserve falls short, or that all lakes behind it are down to their minimum, during the delivery.</param>
internal sealed record BidOutcome(
    AwardScenario Awarded,
    double Revenue,
    double ExpectedProfit,
    double Cvar,
    double WaterShortageProbability,
    IReadOnlyList<LevelsAfter> Levels
)
{
    private const int StagesAfterDelivery = 8;

    // Of the lake's size.
    private const double Empty = 0.005;

    /// <summary>The plan's own figures, moved by the difference that an award makes on the same scenarios. One that repeats another is left out.</summary>
    public static List<BidOutcome> Evaluate(Bid bid, SolvedPlan solved, SolveOptions options) =>
        Planner.UnwrapParallelErrors(() =>
        {
            var (plan, end) = (solved.Plan.Live!, bid.Ladders.Max(ladder => ladder.End));
            var times = bid.Parts.Any(part => IsThePlan(part.Valuation, solved))
                ? plan.StageEnds.Take(plan.StageEnds.Count(time => time <= end) + StagesAfterDelivery).ToList()
                :
                [
                    .. plan
                        .Reservoirs.SelectMany(reservoir =>
                            reservoir.Targets.Select(target => target.Time).Where(time => time < end)
                        )
                        .Append(end)
                        .Distinct(),
                ];
            var kinds = Enum.GetValues<AwardScenario>()
                .Where(kind =>
                    kind != AwardScenario.AsPlanned
                    || (
                        bid.Ladders.Any(ladder => ladder.PlannedMw > 0)
                        && bid.Ladders.Any(ladder => ladder.PlannedMw < ladder.MaxMw)
                    )
                )
                .Where(kind => kind == AwardScenario.Nothing || bid.Ladders.Any(ladder => ladder.MaxMw > 0))
                .ToList();
            var moves = bid
                .Parts.Select(part => Moves(part.Valuation, part.Ladders, kinds, times, solved, options))
                .ToList();
            return kinds
                .Select(
                    (kind, k) =>
                    {
                        var own = moves.ConvertAll(part => part[k]);
                        return new BidOutcome(
                            kind,
                            bid.Ladders.Sum(ladder => ladder.RevenueFor(MwOf(ladder, kind))),
                            solved.Plan.Profit.Mean + own.Sum(move => move.Profit),
                            solved.Plan.Profit.Cvar + own.Sum(move => move.Cvar),
                            own.Max(move => move.WaterShort),
                            [.. solved.Problem.Portfolio.Lakes.Select(lake => Moved(lake, own))]
                        );
                    }
                )
                .ToList();

            LevelsAfter Moved(int lake, List<Figures> moves)
            {
                var reservoir = plan.Reservoirs[lake];
                return new(
                    reservoir.Name,
                    reservoir.Unit,
                    times,
                    Level(target => target.Mean, move => move.Mean),
                    Level(target => target.P10, move => move.P10)
                );

                double[] Level(Func<TimedTarget, double> planned, Func<Figures, double[][]> moved) =>
                    [
                        .. times.Select(
                            (time, i) =>
                                Math.Clamp(
                                    planned(reservoir.InterpolateTarget(plan.At, time))
                                        + moves.Sum(move => moved(move)[lake][i]),
                                    0,
                                    reservoir.Capacity
                                )
                        ),
                    ];
            }
        });

    private static bool IsThePlan(LotValuation valuation, SolvedPlan solved) =>
        ReferenceEquals(valuation.Problem, solved.Problem);

    private static double MwOf(Ladder ladder, AwardScenario kind) =>
        kind == AwardScenario.Nothing ? 0
        : kind == AwardScenario.AsPlanned ? ladder.PlannedMw
        : ladder.MaxMw;

    private static List<Figures> Moves(
        LotValuation valuation,
        Ladder[] ladders,
        List<AwardScenario> kinds,
        List<Instant> times,
        SolvedPlan solved,
        SolveOptions options
    )
    {
        var problem = valuation.Problem;
        List<double[]> awards =
        [
            valuation.PlannedMw,
            .. kinds.Select(kind => Array.ConvertAll(ladders, ladder => MwOf(ladder, kind))),
        ];
        var figures = valuation
            .PlansUnder(awards)
            .Select(
                (plan, k) =>
                    FiguresOf(
                        plan ?? throw new InvalidOperationException("An award of a ladder cannot be delivered."),
                        awards[k],
                        k == 0
                            ? null
                            : ladders
                                .Select(
                                    (ladder, lot) =>
                                        ladder.RevenueFor(awards[k][lot])
                                        * valuation.OfferRanges[lot].DiscountedHours
                                        / Math.Max(1e-9, ladder.Hours)
                                )
                                .Sum()
                    )
            )
            .ToList();
        return
        [
            .. figures
                .Skip(1)
                .Select(one => new Figures(
                    one.Profit - figures[0].Profit,
                    one.Cvar - figures[0].Cvar,
                    one.WaterShort,
                    Less(one.Mean, figures[0].Mean),
                    Less(one.P10, figures[0].P10)
                )),
        ];

        // Without a pay, that of the plan stands. Under risk aversion the solver's value is no mean, so a large sample gives it.
        Figures FiguresOf(ConditionalPlan plan, double[] award, double? pay)
        {
            var run = new Simulation(problem, plan.Policy, solved.RandomStreams, options.Parallel);
            var profit = run.DistributionOf(path => run.ProfitOf(path) + (pay - valuation.ReserveRevenueOn(path) ?? 0));
            var mean =
                !problem.Risk.IsNeutral && !plan.Policy.IsExpensiveToSimulate
                    ? profit.Mean
                    : plan.Value
                        + (plan.Policy.IsExpensiveToSimulate ? 0 : run.DistributionOf(run.PenaltyOf).Mean)
                        + (
                            pay
                            ?? valuation.OfferRanges.Zip(awards[0], (size, mw) => size.ExpectedRevenuePerMw * mw).Sum()
                        );
            return new Figures(
                mean,
                IsThePlan(valuation, solved) ? profit.MeanOfWorst(problem.Risk.Alpha) : mean,
                run.DistributionOf(path => IsShort(valuation, award, path) ? 1 : 0).Mean,
                Levels(level => level.Mean),
                Levels(level => level.Quantile(0.1))
            );

            double[][] Levels(Func<Distribution, double> figure) =>
                [
                    .. problem.Portfolio.Reservoirs.Select(
                        double[] (_, r) =>
                            [
                                .. times.Select(time =>
                                    problem.Stages.Count(stage => stage.Time!.Value.End <= time) is > 0 and var over
                                        ? figure(run.DistributionOf(path => path.LevelsAfter(over - 1)[r]))
                                        : 0
                                ),
                            ]
                    ),
                ];
        }

        static double[][] Less(double[][] a, double[][] b) =>
            [.. a.Zip(b, double[] (x, y) => [.. x.Zip(y, (one, other) => one - other)])];
    }

    private static bool IsShort(LotValuation valuation, double[] award, Trajectory path)
    {
        var (problem, portfolio) = (valuation.Problem, valuation.Problem.Portfolio);
        return valuation
            .Offers.Where((_, lot) => award[lot] > 0)
            .Select(index => problem.Offers[index])
            .Any(offer =>
                Enumerable
                    .Range(offer.FirstStage, offer.LastStage + 1 - offer.FirstStage)
                    .Any(t =>
                        problem.FlowLayout.SoftLimits.Any(limit =>
                            limit.Kind is LimitKind.Reserve or LimitKind.Delivery && path.FlowsIn(t)[limit.Entry] > 1e-5
                        )
                        || (
                            portfolio
                                .Reserves[offer.Product]
                                .Turbines.Select(turbine => portfolio.Turbines[turbine].From)
                                .Where(lake => !portfolio.Reservoirs[lake].IsIntake && !portfolio.CyclesDaily(lake))
                                .ToList()
                                is [_, ..] lakes
                            && lakes.TrueForAll(lake =>
                                problem.WaterValueLevels(portfolio.Reservoirs[lake], t) is var levels
                                && path.LevelsAfter(t)[lake] <= levels[0] + (Empty * levels[^1])
                            )
                        )
                    )
            );
    }

    private sealed record Figures(double Profit, double Cvar, double WaterShort, double[][] Mean, double[][] P10);
}
