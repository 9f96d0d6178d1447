using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>
/// A timetable holds the stages of a live plan, and everything that is fixed to certain hours of them.
/// </summary>
/// <param name="Discounts">By stage, the factor on its profit.</param>
/// <param name="TargetTimes">The instants for which targets are wanted, besides the ends of the stages.</param>
internal sealed record Timetable(
    IReadOnlyList<Interval> Stages,
    IReadOnlyList<double> Discounts,
    IReadOnlyList<Instant> TargetTimes,
    IReadOnlyList<Outage> Outages,
    IReadOnlyList<ReserveObligation> ReserveObligations
)
{
    /// <summary>For so many days a plan has a target at every local midnight.</summary>
    public const int DailyTargetDays = 14;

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

        var dailyDetailEnd = EndOfDailyDetail(at, horizon.TimeZone);
        var midnights = CalendarStep.Day.PeriodsFrom(at, horizon.TimeZone).Select(day => day.End);
        Instant[] targetTimes = [.. midnights.TakeWhile(midnight => midnight <= dailyDetailEnd)];
        return new Timetable(stages, discounts, targetTimes, Outages: [], ReserveObligations: []);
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
        return new Timetable(months, discounts, TargetTimes: [], Outages: [], ReserveObligations: []);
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

    /// <summary>
    /// The target times inside a stage, followed by the stage's end. A stage that starts at or after the last target
    /// time has none.
    /// </summary>
    public Instant[] TargetTimesIn(Interval stage)
    {
        if (TargetTimes.All(time => time <= stage.Start))
        {
            return [];
        }

        return [.. TargetTimes.Where(time => stage.Start < time && time < stage.End), stage.End];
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

    private static IEnumerable<CalendarParameter> GetParametersThatEndStages(Reservoir reservoir)
    {
        Parameter?[] parameters =
        [
            reservoir.MinLevel,
            reservoir.MaxLevel,
            reservoir.Inflow,
            reservoir.MinSpill,
            reservoir.MinOutflow,
            reservoir.FloodRoom,
            reservoir.MaxRisePerDay,
            reservoir.MaxFallPerDay,
        ];
        return parameters.OfType<CalendarParameter>();
    }

    private static bool AnyChangesOn(IReadOnlyList<CalendarParameter> calendars, LocalDate day) =>
        calendars.Any(calendar => calendar.ValueOn(day) != calendar.ValueOn(day.PlusDays(-1)));
}
