using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>
/// A timetable holds the stages of a live plan, and everything that is fixed to certain hours of them.
/// </summary>
/// <param name="Discounts">By stage, the factor on its profit.</param>
internal sealed record Timetable(
    IReadOnlyList<Interval> Stages,
    IReadOnlyList<double> Discounts,
    IReadOnlyList<Outage> Outages,
    IReadOnlyList<ReserveObligation> ReserveObligations
)
{
    /// <summary>For so many days a plan has a target at every local midnight.</summary>
    public const int DailyTargetDays = 14;

    /// <summary>For so long a plan keeps its flows block by block, where blocks are in order. The next plan is due by then.</summary>
    public static readonly Duration HourlyFlowsDuration = Duration.FromDays(1);

    /// <summary>
    /// The stages of the case's own calendar, by which a plan reports. Each is one or more of <see cref="Stages"/>.
    /// </summary>
    public IReadOnlyList<Interval> CalendarStages { get; init; } = Stages;

    /// <summary>
    /// The times for which one node is drawn. Each is one or more of <see cref="Stages"/>, and its node becomes known
    /// when it starts.
    /// </summary>
    public IReadOnlyList<Interval> NodeSpans { get; init; } = Stages;

    /// <summary>Whether the near term has the finer scenarios of single days, which are too many for a tree.</summary>
    public bool DrawsDaily { get; init; }

    /// <summary>The midnights up to which the plan goes day by day: see <see cref="NearTerm"/>.</summary>
    public IReadOnlyList<Instant> NearTermMidnights { get; init; } = [];

    /// <summary>
    /// The instant up to which a plan has daily detail: <see cref="DailyTargetDays"/> local days after its start.
    /// </summary>
    public static Instant EndOfDailyDetail(Instant planStart, DateTimeZone zone) =>
        planStart.PlusLocalDays(DailyTargetDays, zone);

    /// <summary>
    /// Creates the timetable of a plan that starts at an instant, as yet without outages and obligations.
    /// </summary>
    /// <remarks>
    /// Each step of the case's calendar is one stage, unless a stage must end inside it. Levels are checked only at the
    /// ends of stages and an offer covers whole stages, so a stage also ends where a dated parameter of a reservoir
    /// changes, and where a delivery ends that is longer than a step. The stages of one step share its discount.
    /// </remarks>
    /// <param name="extraStageEnds">Further instants at which a stage must end, such as those of pinned levels.</param>
    public static Timetable Create(Case planningCase, Instant at, params Instant[] extraStageEnds)
    {
        var horizon = planningCase.Live;
        var datedParameters = planningCase.Portfolio.Reservoirs.SelectMany(GetParametersThatEndStages).ToList();
        var longProducts = planningCase.Portfolio.Reserves.Where(product => product.Period > horizon.Step).ToList();
        var steps = horizon.Step.PeriodsFrom(at, horizon.TimeZone).Take(horizon.StageCount);

        var stages = new List<Interval>();
        var discounts = new List<double>();
        foreach (var (stepIndex, step) in steps.Index())
        {
            var remainder = new Interval(Instant.Max(at, step.Start), step.End);
            var calendarChanges = FindCalendarChanges(datedParameters, step, horizon.TimeZone);
            var deliveryEnds = longProducts.SelectMany(product =>
                GetPeriodEnds(product.Period!.Value, remainder, horizon.TimeZone)
            );
            foreach (var stage in SplitAt(remainder, [.. extraStageEnds, .. calendarChanges, .. deliveryEnds]))
            {
                stages.Add(stage);
                discounts.Add(Math.Pow(horizon.Discount, stepIndex));
            }
        }

        return new Timetable(stages, discounts, Outages: [], ReserveObligations: []);
    }

    /// <summary>
    /// Creates an undiscounted year from an instant, with a stage for each calendar month or part of one.
    /// </summary>
    public static Timetable CreateMonthlyYear(Instant start, DateTimeZone zone)
    {
        var localEnd = start.InZone(zone).LocalDateTime.PlusYears(1);
        var year = new Interval(start, zone.AtLeniently(localEnd).ToInstant());
        var months = SplitAt(year, GetPeriodEnds(CalendarStep.Month, year, zone)).ToList();
        var discounts = months.ConvertAll(_ => 1.0);
        return new Timetable(months, discounts, Outages: [], ReserveObligations: []);
    }

    /// <summary>The maintenance that the case itself lists, as outages.</summary>
    public static IEnumerable<Outage> GetMaintenanceOutages(Case planningCase) =>
        planningCase.Portfolio.Maintenance.Select(work => new Outage(work.Machine, work.Time, work.AvailableMw));

    /// <summary>Finds the midnights inside an interval at which any of some parameters changes its value.</summary>
    public static IEnumerable<Instant> FindCalendarChanges(
        IReadOnlyList<CalendarParameter> calendars,
        Interval time,
        DateTimeZone zone
    )
    {
        if (calendars.Count == 0)
        {
            return [];
        }

        return GetPeriodEnds(CalendarStep.Day, time, zone)
            .Where(midnight => midnight < time.End && AnyChangesOn(calendars, zone.DateOf(midnight)));
    }

    /// <summary>
    /// The ends of the hours, days or other periods that overlap an interval. The last may lie beyond it.
    /// </summary>
    public static IEnumerable<Instant> GetPeriodEnds(CalendarStep step, Interval time, DateTimeZone zone) =>
        step.PeriodsOverlapping(time, zone).Select(period => period.End);

    /// <summary>Splits an interval into consecutive pieces at some instants. Instants outside it are ignored.</summary>
    public static IEnumerable<Interval> SplitAt(Interval time, IEnumerable<Instant> instants)
    {
        var innerInstants = instants.Where(instant => time.Start < instant && instant < time.End).Distinct().Order();
        var pieces = new List<Interval>();
        var start = time.Start;
        foreach (var end in innerInstants.Append(time.End))
        {
            pieces.Add(new Interval(start, end));
            start = end;
        }

        return pieces;
    }

    public bool IsInNearTerm(Interval time) => NearTermMidnights is [.., var last] && time.End <= last;

    /// <summary>The index in <see cref="NodeSpans"/> of the span that holds a stage.</summary>
    public int NodeSpanOf(int stage) => IndexContaining(NodeSpans, Stages[stage].Start);

    /// <summary>Whether a new node is drawn when a stage starts. Otherwise the node before it goes on.</summary>
    public bool DrawsNodeAt(int stage) => NodeSpans[NodeSpanOf(stage)].Start == Stages[stage].Start;

    /// <summary>Creates one of the stages from its blocks and nodes, with all that the timetable says of it.</summary>
    /// <param name="drawnTransitions">The transitions into the stage's node span.</param>
    public Stage CreateStage(int stage, StageContent content, Branch[][] drawnTransitions)
    {
        var time = Stages[stage];
        var calendarStage = CalendarStages[IndexContaining(CalendarStages, time.Start)];
        var transitions = DrawsNodeAt(stage) ? drawnTransitions : Stage.KeepingEachNode(content.Nodes.Count);

        // A nested CVaR takes a premium in each stage, in proportion to the standard deviation. Over n equal parts
        // those add up to √n times the premium of the whole, so each part gets 1/√n of the weight.
        var shareOfCalendarStage = NodeSpans[NodeSpanOf(stage)].Hours() / calendarStage.Hours();

        return new Stage(content.Blocks, Discounts[stage], content.Nodes, transitions)
        {
            Time = time,
            IsOrdered = content.IsOrdered,
            KeepsBlockFlows = content.KeepsBlockFlows,
            EndsCalendarStage = time.End == calendarStage.End,
            EndsNearTermDay = NearTermMidnights.Contains(time.End),
            RiskWeightFactor = Math.Sqrt(Math.Min(1, shareOfCalendarStage)),
        };
    }

    /// <summary>The instants at which an outage or an obligation starts or ends. No block may span one.</summary>
    public IEnumerable<Instant> GetChangeTimes()
    {
        var outageTimes = Outages.Select(outage => outage.Time);
        var deliveries = ReserveObligations.Select(obligation => obligation.Delivery);
        return outageTimes.Concat(deliveries).SelectMany(time => new[] { time.Start, time.End });
    }

    /// <summary>
    /// Creates a block with the date, outages and obligations that hold at an instant. The caller gives it its hours.
    /// Of outages that overlap, the deepest counts.
    /// </summary>
    public Block CreateBlockAt(Instant time, DateTimeZone zone)
    {
        var availableMw = Outages
            .Where(outage => outage.Time.Contains(time))
            .GroupBy(outage => outage.Machine)
            .ToDictionary(outages => outages.Key, outages => outages.Min(outage => outage.AvailableMw));
        var heldReserves = ReserveObligations
            .Where(obligation => obligation.Delivery.Contains(time))
            .ToDictionary(obligation => obligation.Product, obligation => obligation.Held);
        return new Block(Hours: 0, zone.DateOf(time)) { AvailableMw = availableMw, HeldReserves = heldReserves };
    }

    private static int IndexContaining(IReadOnlyList<Interval> times, Instant instant) =>
        Search.FirstIndexWhere(times.Count, index => times[index].End > instant);

    private static IEnumerable<CalendarParameter> GetParametersThatEndStages(Reservoir reservoir)
    {
        Parameter?[] parameters =
        [
            reservoir.MinLevel,
            reservoir.MaxLevel,
            reservoir.Inflow,
            reservoir.MinSpill,
            reservoir.MinOutflow,
            .. reservoir.Rules.Parameters,
            reservoir.FloodRoom,
            reservoir.MaxRisePerDay,
            reservoir.MaxFallPerDay,
        ];
        return parameters.OfType<CalendarParameter>();
    }

    private static bool AnyChangesOn(IReadOnlyList<CalendarParameter> calendars, LocalDate day) =>
        calendars.Any(calendar => calendar.ValueOn(day) != calendar.ValueOn(day.PlusDays(-1)));
}
