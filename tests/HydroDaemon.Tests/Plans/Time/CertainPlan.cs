using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using NodaTime;

namespace HydroDaemon.Tests.Plans.Time;

/// <summary>Plans a case whose prices repeat every week, and solves the same time over its true hours.</summary>
/// <remarks>The hourly program is built from the history itself, so it shares no forecast or block with the plan.</remarks>
internal sealed class CertainPlan
{
    /// <summary>The share of the hourly optimum by which a plan may miss it.</summary>
    public const double Tolerance = 0.01;

    private static readonly Duration HistoryLength = Duration.FromDays(420);
    private static readonly Duration FutureLength = Duration.FromDays(140);

    private readonly HistoricalData history;

    /// <param name="at">A whole hour of local time.</param>
    /// <param name="priceAt">The price of the series <c>spot</c> in the hour that starts at a local time.</param>
    public CertainPlan(
        string text,
        LocalDateTime at,
        Func<LocalDateTime, double> priceAt,
        Func<PlanningInputs, PlanningInputs>? change = null
    )
    {
        var planningCase = Case.Parse(text, "plant.yaml");
        var zone = planningCase.Live.TimeZone;
        var start = zone.AtLeniently(at).ToInstant();
        var hours = CalendarSteps.SplitIntoHours(new Interval(start - HistoryLength, start + FutureLength));
        var samples = Array.ConvertAll(hours, hour => new Sample(
            hour.Start,
            hour.End,
            priceAt(hour.Start.InZone(zone).LocalDateTime)
        ));
        history = new HistoricalData(planningCase, new Dictionary<string, TimeSeries> { ["spot"] = new(samples) });

        var inputs = history.InputsKnownAt(start);
        Plan = Planner.Solve(planningCase, change?.Invoke(inputs) ?? inputs, new SolveOptions());
    }

    public Plan Plan { get; }

    public LivePlan Live => Plan.Live!;

    public void AssertEarnsHourlyOptimum()
    {
        var optimum = SolveHourly([], []).Objective;
        Assert.Equal(optimum, Plan.ExpectedProfit, Tolerance * Math.Abs(optimum));
    }

    /// <summary>Asserts that an hourly schedule can pass through all targets, and then earns what the plan expects.</summary>
    public void AssertTargetsCanBeFollowed()
    {
        var pins = new Dictionary<PinKey, double>();
        foreach (var (lake, reservoir) in Live.Reservoirs.Index())
        {
            foreach (var (stage, target) in reservoir.Targets.Index())
            {
                Assert.InRange(target.Mean, -1e-7, reservoir.Capacity + 1e-7);
                pins.Add(new PinKey(stage, lake), target.Mean);
            }
        }

        var schedule = SolveHourly(Live.Reservoirs[0].Targets.Select(target => target.Time), pins);

        foreach (var (pin, level) in pins)
        {
            var capacity = Live.Reservoirs[pin.Reservoir].Capacity;
            Assert.Equal(level, schedule.LevelsAfter(pin.Stage)[pin.Reservoir], 1e-5 * capacity);
        }

        Assert.Equal(schedule.Objective, Plan.ExpectedProfit, Tolerance * Math.Abs(schedule.Objective));
    }

    /// <summary>Finds the best schedule over the true hours of the horizon, as one linear program.</summary>
    /// <param name="stageEnds">The instants at which the stages of the pins end.</param>
    public Trajectory SolveHourly(IEnumerable<Instant> stageEnds, Dictionary<PinKey, double> pins)
    {
        var times = Timetable.SplitAt(new Interval(Live.At, Live.StageEnds[^1]), stageEnds);
        var stages = times.Select(time => history.CreateHourlyStage(time, obligations: [])).ToList();
        var problem = Hindsight.CreateProblem(history.Case.Portfolio, stages, offers: []) with { PinnedLevels = pins };

        var options = new SolveOptions();
        var solution = SolverChoice.Extensive.SolveWithSoftLimits(problem, options);
        return Hindsight.FollowOnlyPath(problem, solution.Policy, options);
    }
}
