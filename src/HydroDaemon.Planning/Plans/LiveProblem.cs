using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans.Deliveries;
using HydroDaemon.Planning.Plans.Estimates;
using HydroDaemon.Planning.Plans.Heads;
using HydroDaemon.Planning.Plans.Resolutions;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Scenarios.Blocks;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Heads;
using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>
/// A live problem is a live case as it stands at one instant. It works out the current levels, the stages, the reserve
/// that is fixed and the offers that are still to decide, and makes a <see cref="Problem"/> for a solver of them.
/// </summary>
internal sealed class LiveProblem
{
    private readonly ParallelOptions parallel;
    private readonly List<Override> pins;
    private readonly Timetable timetable;
    private readonly TimeResolution resolution;

    // The case's portfolio in its current state, and with an end condition for every lake.
    private readonly Portfolio portfolio;

    /// <param name="mustUnroll">
    /// Whether the graph is to be unrolled into a tree. Its scenarios then part by calendar stage, since a tree that
    /// branched every day would be far too large.
    /// </param>
    public LiveProblem(Case planningCase, PlanningInputs inputs, ParallelOptions parallel, bool mustUnroll = false)
    {
        this.parallel = parallel;
        Case = planningCase;
        Inputs = inputs;
        ScenarioBuilder = new LiveScenarioBuilder(planningCase, inputs.Series, parallel);
        Notes.AddRange(ScenarioBuilder.CaseModels.Warnings);

        // A level can be pinned only at the end of a stage, so a stage ends at each pin.
        pins = [.. inputs.Overrides.Where(order => order.Kind == OverrideKind.Pin)];
        var calendar = Timetable.Create(planningCase, inputs.At, [.. PinTimes]);
        StageEnds = [.. calendar.Stages.Select(stage => stage.End)];
        var drawsDaily = !mustUnroll && NearTerm.CanDrawDaily(planningCase.Live.Scenarios);
        var days = NearTerm.SplitIntoDays(calendar, planningCase, drawsDaily);
        ReserveCalendar = new ReserveCalendar(planningCase, inputs, days);
        timetable = days with { Outages = FindRemainingOutages(), ReserveObligations = ReserveCalendar.Obligations };

        var chooser = new ResolutionChooser(planningCase, ScenarioBuilder.CaseModels, timetable);
        resolution = chooser.Choose(mustUnroll);
        Notes.AddRange(new ResolutionNotes(planningCase, ScenarioBuilder.CaseModels, timetable).List(resolution));

        portfolio = EndConditions.AddMissingEndValues(
            EstimateCurrentPortfolio(),
            BuildYearAfterHorizon,
            () => EndConditions.FindHighestKnownPrice(planningCase, inputs),
            Notes
        );
    }

    public Case Case { get; }

    public PlanningInputs Inputs { get; }

    public LiveScenarioBuilder ScenarioBuilder { get; }

    public ReserveCalendar ReserveCalendar { get; }

    /// <summary>The ends of the calendar stages.</summary>
    public IReadOnlyList<Instant> StageEnds { get; }

    /// <summary>The instants at which an operator has pinned a level.</summary>
    public IEnumerable<Instant> PinTimes => pins.Select(pin => pin.Time!.Value);

    /// <summary>The warnings and assumptions that the plan passes on to its reader.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What the operator's overrides add to a reservoir's published water values, in money per unit.</summary>
    public double WaterValueShiftOf(int reservoir) =>
        Inputs.Overrides.WaterValueShiftFor(portfolio.Reservoirs[reservoir].Name);

    /// <summary>
    /// Builds an undiscounted graph from now to some instant, with single hours in their order and a node for each day.
    /// </summary>
    /// <param name="stageEnds">The instants at which a stage must end, besides the midnights.</param>
    public ScenarioGraph BuildHourlyGraph(Instant until, IEnumerable<Instant> stageEnds, GraphShape shape)
    {
        var time = new Interval(Inputs.At, until);
        var days = Timetable
            .SplitAt(time, Timetable.GetPeriodEnds(CalendarStep.Day, time, Case.Live.TimeZone))
            .ToList();
        var daily = new Timetable(days, days.ConvertAll(_ => 1.0), timetable.Outages, timetable.ReserveObligations)
        {
            CalendarStages = [time],
            DrawsDaily = true,
            NearTermMidnights = days.ConvertAll(day => day.End),
        };

        var hourly = new TimeResolution(TimeResolution.Hourly, TimeResolution.Hourly) { HasShortDeliveries = true };
        return ScenarioBuilder.BuildGraph(NearTerm.SplitStages(daily, [.. stageEnds]), shape, hourly);
    }

    /// <summary>
    /// Builds the scenario graph, and returns the problem with soft limits, so that it always has a plan.
    /// </summary>
    public Problem ToProblem(GraphShape shape)
    {
        var problem = new Problem(portfolio, BuildGraph(shape), Case.Risk, ReserveCalendar.Decisions)
        {
            IsLive = true,
            Chronological = Case.Live.Chronological,
            ShortProducts = ReserveCalendar.ShortProducts,
            PinnedLevels = FindPinnedLevels(timetable.Stages),
            WaterInTransit = ReservoirLevelEstimator.EstimateWaterInTransit(Case, Inputs),
            WarmStartStates = Inputs.PreviousPlan?.WarmStartStates ?? [],
        };
        return problem.WithSoftLimits() with
        {
            HeadReference = PreviousHeads.CreateReference(problem, Inputs.PreviousPlan),
        };
    }

    /// <summary>
    /// Creates a risk-neutral problem on a graph that starts now. It has no end conditions, so the caller must value
    /// the water that is left.
    /// </summary>
    public Problem ToOpenEndedProblem(ScenarioGraph graph, IReadOnlyList<OfferDecision> offers)
    {
        double[] levels = [.. portfolio.Reservoirs.Select(reservoir => reservoir.InitialLevel)];
        var openEnded = portfolio.WithBoundaryConditions(levels, endValues: null);
        var problem = new Problem(openEnded, graph, Case.Risk with { Weight = 0 }, offers)
        {
            IsLive = true,
            PinnedLevels = FindPinnedLevels(graph.Stages.Select(stage => stage.Time!.Value)),
            WaterInTransit = ReservoirLevelEstimator.EstimateWaterInTransit(Case, Inputs),
        };
        return problem with { HeadReference = HeadReference.AtInitialLevels(problem) };
    }

    private List<Outage> FindRemainingOutages()
    {
        // An outage is reported for the whole machine, while the case's maintenance is scaled already.
        var share = Case.Portfolio.OwnerShare;
        var reported = Inputs.Outages.Select(outage => outage with { AvailableMw = share * outage.AvailableMw });
        var outages = reported.Concat(Timetable.GetMaintenanceOutages(Case));
        return [.. outages.Where(outage => outage.Time.End > Inputs.At)];
    }

    /// <summary>The case's portfolio with the levels and the machines' on/off states that hold now.</summary>
    private Portfolio EstimateCurrentPortfolio()
    {
        var levels = ReservoirLevelEstimator.EstimateLevels(Case, Inputs, Notes);
        var reservoirs = Case.Portfolio.Reservoirs.Zip(levels, (reservoir, level) =>
            reservoir with
            {
                InitialLevel = level,
            }
        );
        var withLevels = Case.Portfolio with { Reservoirs = [.. reservoirs] };
        return new MachineStateEstimator(withLevels, Inputs).ApplyMeteredStates();
    }

    private ScenarioGraph BuildYearAfterHorizon() =>
        EndConditions.BuildNormalYear(Case, ScenarioBuilder, StageEnds[^1]);

    private ScenarioGraph BuildGraph(GraphShape shape)
    {
        if (!Case.Live.Chronological)
        {
            return ScenarioBuilder.BuildGraph(timetable, shape, resolution);
        }

        var hourlyBuilder = new HourlyScenarioBuilder(ScenarioBuilder.CaseModels, Case.Live, timetable, parallel);
        return hourlyBuilder.BuildGraph(Case.Live.Scenarios, shape);
    }

    /// <summary>
    /// The pinned levels inside the horizon. Of two pins for one reservoir and time, the later one counts.
    /// </summary>
    private Dictionary<PinKey, double> FindPinnedLevels(IEnumerable<Interval> stages)
    {
        var stageEnds = stages.Select(stage => stage.End).ToList();
        var reservoirNames = portfolio.Reservoirs.Select(reservoir => reservoir.Name).ToList();
        var pinnedLevels = new Dictionary<PinKey, double>();
        foreach (var pin in pins)
        {
            var stage = stageEnds.IndexOf(pin.Time!.Value);
            var reservoir = reservoirNames.FindIndex(name => name == pin.Reservoir);
            if (stage >= 0 && reservoir >= 0)
            {
                pinnedLevels[new PinKey(stage, reservoir)] = pin.Value!.Value;
            }
        }

        return pinnedLevels;
    }
}
