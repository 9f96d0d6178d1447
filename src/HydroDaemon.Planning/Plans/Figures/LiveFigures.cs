using HydroDaemon.Planning.Plans.Estimates;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Plans.ShortReserve;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Plans.Figures;

/// <summary>
/// Sets the figures of a solved live problem in calendar time, which gives its <see cref="LivePlan"/>.
/// </summary>
internal sealed class LiveFigures(LiveProblem live, Problem problem, Solution solution, PlanFigures figures)
{
    // Enough to draw the distribution of the profit, and few enough to store with every plan.
    private const int ProfitPercentileCount = 50;

    private readonly PlanningInputs inputs = live.Inputs;
    private readonly Simulation simulation = figures.Simulation;

    /// <param name="shape">The shape of the problem's graph, which the window for short offers gets too.</param>
    public LivePlan ToPlan(GraphShape shape, ParallelOptions parallel)
    {
        // Short offers are chosen against the plan's published cuts, so they come last.
        var plan = CreatePlanWithoutOffers();
        var windowBuilder = new ReserveWindowBuilder(live, plan, problem, shape, parallel);
        var shortOffers = new ShortOfferFigures(live, problem, figures).ListOffers(windowBuilder);
        var offers = live.ReserveCalendar.ToPlannedOffers(figures.MeanOffers, ComputeBreakEvenPrices(), shortOffers);
        return plan with { Offers = offers };
    }

    private LivePlan CreatePlanWithoutOffers()
    {
        var targets = new TargetFigures(live, problem, figures);
        var cuts = new CutFigures(live, problem, solution, figures);
        var series = new SeriesFigures(live, problem, simulation);

        var reservoirs = targets.CreateReservoirPlans();
        var measurementTimes = inputs.Levels.Select(level => level.Time);
        var plannedFlows = CumulativePlannedFlows
            .FromPaths(problem, simulation.Paths)
            .ContinuedFrom(inputs.PreviousPlan?.PlannedFlows, measurementTimes);
        return new LivePlan(
            At: inputs.At,
            StageEnds: live.StageEnds,
            Reservoirs: reservoirs,
            Cuts: cuts.CreateCuts(),
            Offers: [],
            InputAges: series.CreateInputAges(),
            BrokenLimits: FindBrokenLimits(),
            Expectations: series.CreateExpectations(),
            Overrides: inputs.Overrides,
            PlannedFlows: plannedFlows
        )
        {
            WarmStartStates = solution.WarmStartStates.Count > 0 ? solution.WarmStartStates : null,
            PriceResponses = new PriceResponseFigures(live, problem, solution.Policy, figures).CreateResponses(),
            Fans = series.CreateFans(),
            ProfitPercentiles = simulation.DistributionOf(simulation.ProfitOf).Percentiles(ProfitPercentileCount),
            CutGaps = cuts.CreateCutGaps(),
            CutsWithPenalties = figures.Caps is null ? null : cuts.CreateCutsWithPenalties(),
            ReleaseLimits = ListReleaseLimits(),
        };
    }

    /// <summary>
    /// By offer decision, the price per MW and hour at which it just pays, where the method can tell.
    /// </summary>
    private List<double?> ComputeBreakEvenPrices()
    {
        var offers = Enumerable.Range(0, problem.Offers.Count);
        return [.. offers.Select(offer => solution.Policy.BreakEvenPrice(offer, simulation.Paths))];
    }

    private List<ReleaseLimit> ListReleaseLimits()
    {
        var seasonal = new SeasonalLimits(problem, figures.StagesWithTargets).ListLimits();
        var found = figures.Caps is { } caps ? new ReleaseLimitFinder(problem, figures, caps).ListLimits() : [];
        found.RemoveAll(limit => seasonal.Exists(inForce => inForce.Implies(limit)));
        return [.. found, .. seasonal];
    }

    private List<BrokenLimit> FindBrokenLimits()
    {
        var brokenLimits = new List<BrokenLimit>();
        foreach (var (limit, firstStage, probability, maxAmount) in simulation.FindViolations())
        {
            // An offer that is only expected binds nobody, so falling short of it breaks nothing.
            if (limit.IsOnReserve && !FallsShortInFirmStages(limit))
            {
                continue;
            }

            var firstBrokenBy = live.StageEnds[firstStage];
            brokenLimits.Add(new BrokenLimit(limit.Description, firstBrokenBy, probability, maxAmount, limit.Unit));
        }

        return brokenLimits;
    }

    private bool FallsShortInFirmStages(SoftLimit limit)
    {
        var firmStages = Enumerable.Range(0, problem.Penalties!.FirmStageCount);
        return simulation.Paths.Any(path =>
            firmStages.Any(stage => path.FlowsIn(stage)[limit.Entry] > SoftLimit.Tolerance)
        );
    }
}
