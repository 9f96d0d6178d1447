using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>
/// Values deliveries that are shorter than a stage, one after the other. Earlier awards may drain the lakes or fill them,
/// so each is valued from the driest and from the wettest levels that these can lead to.
/// </summary>
internal sealed class ShortLots
{
    // Water values that differ by less than this share need no second valuation.
    private const double Alike = 0.01;
    private const int Halvings = 30;

    private readonly SolvedPlan solved;
    private readonly LiveProblem live;
    private readonly SolveOptions options;
    private readonly GraphShape shape;
    private readonly LivePlan plan;
    private readonly Portfolio portfolio;

    // By reservoir, the value above which a slope is a penalty.
    private readonly double[] dearest;

    // By reservoir: the level in the driest scenario, and the mean levels after the awards that drain and fill it most.
    private double[] least,
        low,
        high;

    public ShortLots(SolvedPlan solved, LiveProblem live, SolveOptions options, GraphShape shape)
    {
        (this.solved, this.live, this.options, this.shape, plan, portfolio) = (
            solved,
            live,
            options,
            shape,
            solved.Plan.Live!,
            live.Case.Portfolio
        );
        dearest = Array.ConvertAll(portfolio.ComputeEnergyEquivalents(), mwh => 2 * mwh * solved.MaxPricePerMwh);
        least = low = high = live.InitialLevels;
    }

    /// <summary>Moves the levels from now to the first delivery, under each view of what will be held until then.</summary>
    public void RunUntil(Instant time, LiveProblem[] views)
    {
        var span = new Interval(live.Inputs.At, time);
        Carry([
            .. views
                .Select(view => Value([], view.BuildGraphFor(span, shape), low, low))
                .Select(run => Simulate(run.Problem, run.Policy)),
        ]);
    }

    /// <param name="bid">Makes the ladders from the valuations.</param>
    public void Deliver(List<Lot> lots, Func<LotValuation[], Ladder[]> bid)
    {
        var graph = live.BuildGraphFor(lots[0].Delivery, shape);
        var (dry, end) = (Value(lots, graph, least, low), lots[0].Delivery.End);
        var differs = portfolio.Lakes.Any(lake =>
            Math.Abs(Slope(end, high, lake) - Slope(end, low, lake)) > Alike * Slope(end, low, lake)
            || high[lake] + Reach(graph, lake) > graph.MaxValueOf(portfolio.Reservoirs[lake].MaxLevel)
        );
        LotValuation[] both = differs && !least.SequenceEqual(high) ? [dry, Value(lots, graph, high, high)] : [dry];
        var ladders = bid(both);
        List<double[]> awards =
        [
            new double[lots.Count],
            .. ladders.Select(double[] (won) => [.. ladders.Select(one => one == won ? one.MaxMw : 0)]),
        ];
        var runs = both.Select(valuation =>
                valuation
                    .PlansUnder(awards)
                    .OfType<ConditionalPlan>()
                    .Select(one => Simulate(valuation.Problem, one.Policy))
                    .ToList()
            )
            .ToList();
        var (wasLeast, wasLow, wasHigh) = (least, low, high);
        Carry([.. runs.SelectMany(own => own)]);
        low = Moved(wasLow, runs[0], wasLeast, Enumerable.Min);
        high = Moved(wasHigh, runs[^1], both.Length > 1 ? wasHigh : wasLeast, Enumerable.Max);

        double[] Moved(
            double[] levels,
            List<Distribution[]> ends,
            double[] from,
            Func<IEnumerable<double>, double> extreme
        ) =>
            [
                .. levels.Select(
                    (level, r) =>
                        Math.Clamp(
                            level + extreme(ends.Select(run => run[r].Mean)) - from[r],
                            least[r],
                            Math.Max(least[r], plan.Reservoirs[r].Capacity)
                        )
                ),
            ];
    }

    private void Carry(List<Distribution[]> runs)
    {
        least = [.. least.Select((_, r) => runs.Min(run => run[r].Quantile(0)))];
        low = [.. low.Select((_, r) => runs.Min(run => run[r].Mean))];
        high = [.. high.Select((_, r) => runs.Max(run => run[r].Mean))];
    }

    private Distribution[] Simulate(Problem problem, IPolicy policy)
    {
        var run = new Simulation(problem, policy, solved.RandomStreams, options.Parallel);
        return [.. portfolio.Reservoirs.Select((_, r) => run.DistributionOf(path => path.LevelsAfter(0)[r]))];
    }

    // The most that a lake can rise by itself and by what comes from above.
    private double Reach(ScenarioGraph graph, int lake) =>
        graph.Stages[0].Hours
        * (
            (graph.MaxValueOf(portfolio.Reservoirs[lake].Inflow) * portfolio.Reservoirs[lake].Unit.ContentPerFlowHour)
            + portfolio.Turbines.Sum(turbine =>
                turbine.To.Where(to => to.Reservoir == lake).Sum(to => to.UnitsPerMwh * graph.MaxValueOf(turbine.MaxMw))
            )
            + portfolio
                .Pumps.Where(pump => pump.To.Reservoir == lake)
                .Sum(pump => pump.To.UnitsPerMwh * graph.MaxValueOf(pump.MaxMw))
        );

    private LotValuation Value(List<Lot> lots, ScenarioGraph graph, double[] start, double[] valuedAt)
    {
        var span = graph.Stages[0].Time!.Value;
        var between = portfolio with
        {
            Reservoirs =
            [
                .. portfolio.Reservoirs.Select(
                    (lake, r) =>
                        lake.IsIntake
                            ? lake
                            : lake with
                            {
                                InitialLevel = start[r],
                                EndMax = null,
                                EndMin = portfolio.CyclesDaily(r)
                                    ? null
                                    : Math.Min(
                                        Needed(CutsAt(span.End), valuedAt, r),
                                        Needed(CutsAt(NextCuts(span.End)), valuedAt, r)
                                    ),
                                EndValue = Slope(span.End, valuedAt, r),
                            }
                ),
            ],
        };
        var offers = lots.ConvertAll(lot => new OfferDecision(lot.Product, 0, 0, 0, span));
        var problem = new Problem(between, graph, live.Case.Risk with { Weight = 0 }, offers)
        {
            IsLive = true,
        }.WithSoftLimits();
        var policy = SolverChoice
            .Choose(problem, "auto")
            .Solver.SolveWithSoftLimits(problem, options with { Gap = null })
            .Policy;
        return new LotValuation(
            problem,
            policy,
            lots,
            [.. problem.FirstOffers],
            new Simulation(problem, policy, solved.RandomStreams, options.Parallel).Paths[0].Offers,
            []
        );
    }

    private Instant NextCuts(Instant time) => plan.Cuts.FirstOrDefault(cut => cut.Time >= time, plan.Cuts[^1]).Time;

    private List<Cut> CutsAt(Instant time) => plan.IndexedCutsAt(Instant.Min(time, plan.Cuts[^1].Time));

    // A basin swings through its whole range in a day, so its level of the moment says nothing about its value.
    private double Slope(Instant time, double[] levels, int lake) =>
        portfolio.CyclesDaily(lake) || time > plan.Cuts[^1].Time
            ? Math.Min(dearest[lake], plan.Reservoirs[lake].TargetAt(time).WaterValue)
            : CutsAt(time)
                .Where(cut => cut.Slopes[lake] <= dearest[lake])
                .MinBy(cut => cut.ValueAt(levels))
                ?.Slopes[lake]
                ?? dearest[lake];

    // The level below which the cuts say that a later limit would be broken.
    private double Needed(List<Cut> cuts, double[] levels, int lake)
    {
        var (below, above) = (0.0, plan.Reservoirs[lake].Capacity);
        for (var i = 0; i < Halvings; i++)
        {
            double[] point = [.. levels[..lake], (below + above) / 2, .. levels[(lake + 1)..]];
            (below, above) =
                cuts.MinBy(cut => cut.ValueAt(point))!.Slopes[lake] > dearest[lake]
                    ? (point[lake], above)
                    : (below, point[lake]);
        }

        return below;
    }
}
