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

    public LiveProblem(Case planned, Knowledge known, ParallelOptions parallel)
    {
        (Case, Known, this.parallel) = (planned, known, parallel);
        Scenarios = new LiveScenarios(planned, known.Series, parallel);
        Notes.AddRange(Scenarios.Fitted.Warnings);
        var pins = known.Overrides.Where(order => order.Kind == OverrideKind.Pin).ToList();
        timetable = Timetable.From(planned, known.At, [.. pins.Select(pin => pin.Time!.Value)]);
        foreach (
            var (pin, (t, stage), (r, reservoir)) in from pin in pins
            from stage in timetable.Stages.Index()
            from reservoir in planned.Portfolio.Reservoirs.Index()
            select (pin, stage, reservoir)
        )
        {
            if (pin.Time == stage.End && pin.Reservoir == reservoir.Name)
            {
                pinned[(t, r)] = pin.Value!.Value;
            }
        }

        Reserve = new ReserveCalendar(planned, known, timetable.Stages);
        var outages = known.Outages.Concat(Timetable.Maintenance(planned)).Where(outage => outage.Time.End > known.At);
        timetable = timetable with { Outages = [.. outages], Commitments = Reserve.Commitments };
        var levels = CarriedLevels.At(planned, known, Notes);
        portfolio = planned.Portfolio with
        {
            Reservoirs =
            [
                .. planned.Portfolio.Reservoirs.Select((reservoir, i) => reservoir with { Initial = levels[i] }),
            ],
        };
        portfolio = portfolio with
        {
            Turbines = [.. portfolio.Turbines.Select(one => one with { OnOff = Metered(one.OnOff, one.Meter) })],
            Pumps = [.. portfolio.Pumps.Select(one => one with { OnOff = Metered(one.OnOff, one.Meter) })],
            Generators = [.. portfolio.Generators.Select(one => one with { OnOff = Metered(one.OnOff, one.Meter) })],
        };
        portfolio = EndConditions.Complete(
            portfolio,
            () => Scenarios.Build(Timetable.Year(timetable.Stages[^1].End, planned.Live.Zone), GraphShape.Expected),
            Notes
        );
    }

    public Case Case { get; }

    public Knowledge Known { get; }

    public LiveScenarios Scenarios { get; }

    public ReserveCalendar Reserve { get; }

    /// <summary>By reservoir, now.</summary>
    public double[] Levels => [.. portfolio.Reservoirs.Select(reservoir => reservoir.Initial)];

    public List<string> Notes { get; } = [];

    /// <summary>One stage for a span of the future, with the scenarios that it has as seen from now.</summary>
    public ScenarioGraph GraphOf(Interval span, GraphShape shape)
    {
        Interval[] spans = span.Start > Known.At ? [new Interval(Known.At, span.Start), span] : [span];
        var graph = Scenarios.Build(
            timetable with
            {
                Stages = spans,
                Discounts = [.. spans.Select(_ => 1.0)],
                Marks = [],
            },
            shape
        );
        var (stage, t) = (graph.Stages[^1], spans.Length - 1);
        Branch[] fan = [.. stage.Nodes.Select((_, node) => new Branch(node, graph.Probability(t, node)))];
        return new([new Stage(stage.Blocks, 1, stage.Nodes, [fan]) { Time = span }]);
    }

    public Problem On(GraphShape shape) =>
        new Problem(portfolio, Graph(shape), Case.Risk, Reserve.Decisions)
        {
            IsLive = true,
            Chronological = Case.Live.Chronological,
            Pins = pinned,
            Underway = CarriedLevels.Underway(Case, Known),
            Trials = Known.Previous?.Trials ?? [],
        }.Softened();

    private ScenarioGraph Graph(GraphShape shape) =>
        Case.Live.Chronological
            ? new HourlyScenarios(Scenarios.Fitted, Case.Live, timetable, parallel).Build(Case.Live.Scenarios, shape)
            : Scenarios.Build(timetable, shape);

    // A machine is as its meter last saw it, and has been so since the meter last saw the opposite.
    private OnOff? Metered(OnOff? rules, string? meter)
    {
        if (
            rules is null
            || Known.Series.GetValueOrDefault(meter ?? "")?.Measured.StartingBefore(Known.At)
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
            InitialHours = (Known.At - since).TotalHours,
        };
    }
}
