using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>A live case as it stands at one instant: its levels, its stages, what is fixed and what is still to decide.</summary>
internal sealed class LiveProblem
{
    private readonly ParallelOptions parallel;
    private readonly Timetable timetable;
    private readonly Portfolio portfolio;
    private readonly Dictionary<(int, int), double> pinned = [];

    public LiveProblem(Case planningCase, PlanningInputs inputs, ParallelOptions parallel)
    {
        (Case, Inputs, this.parallel) = (planningCase, inputs, parallel);
        Scenarios = new LiveScenarioBuilder(planningCase, inputs.Series, parallel);
        Notes.AddRange(Scenarios.CaseModels.Warnings);
        var pins = inputs.Overrides.Where(order => order.Kind == OverrideKind.Pin).ToList();
        timetable = Timetable.Create(planningCase, inputs.At, [.. pins.Select(pin => pin.Time!.Value)]);
        foreach (
            var (pin, (t, stage), (r, reservoir)) in from pin in pins
            from stage in timetable.Stages.Index()
            from reservoir in planningCase.Portfolio.Reservoirs.Index()
            select (pin, stage, reservoir)
        )
        {
            if (pin.Time == stage.End && pin.Reservoir == reservoir.Name)
            {
                pinned[(t, r)] = pin.Value!.Value;
            }
        }

        ReserveCalendar = new ReserveCalendar(planningCase, inputs, timetable.Stages);
        var outages = inputs
            .Outages.Concat(Timetable.MaintenanceOutages(planningCase))
            .Where(outage => outage.Time.End > inputs.At);
        timetable = timetable with { Outages = [.. outages], ReserveObligations = ReserveCalendar.Obligations };
        var levels = ReservoirLevelEstimator.EstimateLevels(planningCase, inputs, Notes);
        portfolio = planningCase.Portfolio with
        {
            Reservoirs =
            [
                .. planningCase.Portfolio.Reservoirs.Select(
                    (reservoir, i) => reservoir with { InitialLevel = levels[i] }
                ),
            ],
        };
        portfolio = portfolio with
        {
            Turbines =
            [
                .. portfolio.Turbines.Select(one => one with { Commitment = Metered(one.Commitment, one.Meter) }),
            ],
            Pumps = [.. portfolio.Pumps.Select(one => one with { Commitment = Metered(one.Commitment, one.Meter) })],
            Generators =
            [
                .. portfolio.Generators.Select(one => one with { Commitment = Metered(one.Commitment, one.Meter) }),
            ],
        };
        portfolio = EndConditions.AddMissingEndValues(
            portfolio,
            () =>
                Scenarios.BuildGraph(
                    Timetable.CreateMonthlyYear(timetable.Stages[^1].End, planningCase.Live.Zone),
                    GraphShape.Expected
                ),
            Notes
        );
    }

    public Case Case { get; }

    public PlanningInputs Inputs { get; }

    public LiveScenarioBuilder Scenarios { get; }

    public ReserveCalendar ReserveCalendar { get; }

    /// <summary>By reservoir, now.</summary>
    public double[] Levels => [.. portfolio.Reservoirs.Select(reservoir => reservoir.InitialLevel)];

    public List<string> Notes { get; } = [];

    /// <summary>One stage for a span of the future, with the scenarios that it has as seen from now.</summary>
    public ScenarioGraph BuildGraphFor(Interval span, GraphShape shape)
    {
        Interval[] spans = span.Start > Inputs.At ? [new Interval(Inputs.At, span.Start), span] : [span];
        var graph = Scenarios.BuildGraph(
            timetable with
            {
                Stages = spans,
                Discounts = [.. spans.Select(_ => 1.0)],
                TargetTimes = [],
            },
            shape
        );
        var (stage, t) = (graph.Stages[^1], spans.Length - 1);
        Branch[] fan = [.. stage.Nodes.Select((_, node) => new Branch(node, graph.NodeProbability(t, node)))];
        return new([new Stage(stage.Blocks, 1, stage.Nodes, [fan]) { Time = span }]);
    }

    public Problem ToProblem(GraphShape shape) =>
        new Problem(portfolio, Graph(shape), Case.Risk, ReserveCalendar.Decisions)
        {
            IsLive = true,
            Chronological = Case.Live.Chronological,
            PinnedLevels = pinned,
            WaterInTransit = ReservoirLevelEstimator.EstimateWaterInTransit(Case, Inputs),
            WarmStartStates = Inputs.PreviousPlan?.WarmStartStates ?? [],
        }.WithSoftLimits();

    private ScenarioGraph Graph(GraphShape shape) =>
        Case.Live.Chronological
            ? new HourlyScenarioBuilder(Scenarios.CaseModels, Case.Live, timetable, parallel).BuildGraph(
                Case.Live.Scenarios,
                shape
            )
            : Scenarios.BuildGraph(timetable, shape);

    // A machine is as its meter last saw it, and has been so since the meter last saw the opposite.
    private UnitCommitment? Metered(UnitCommitment? rules, string? meter)
    {
        if (
            rules is null
            || Inputs.Series.GetValueOrDefault(meter ?? "")?.Measured.StartingBefore(Inputs.At)
                is not { IsEmpty: false } measured
        )
        {
            return rules;
        }

        var (samples, threshold) = (
            measured.EndingAfter(measured.End - Duration.FromDays(60)).Samples.ToArray(),
            Math.Max(0.01, rules.MinMw / 4)
        );
        var isOn = Math.Abs(samples[^1].Value) > threshold;
        var since = samples.Reverse().TakeWhile(sample => Math.Abs(sample.Value) > threshold == isOn).Last().Time.Start;
        return rules with
        {
            InitialMw = isOn ? Math.Abs(samples[^1].Value) : 0,
            InitialHours = (Inputs.At - since).TotalHours,
        };
    }
}
