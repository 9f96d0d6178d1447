using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

internal sealed record ReserveObligation(int Product, Interval Delivery, HeldReserve Held);

/// <summary>The stages of a live plan, and all that is fixed to certain hours of them.</summary>
/// <param name="Discounts">By stage.</param>
/// <param name="TargetTimes">The instants for which targets are wanted, besides the ends of the stages.</param>
internal sealed record Timetable(
    IReadOnlyList<Interval> Stages,
    IReadOnlyList<double> Discounts,
    IReadOnlyList<Instant> TargetTimes,
    IReadOnlyList<Outage> Outages,
    IReadOnlyList<ReserveObligation> ReserveObligations
)
{
    public const int DailyTargetDays = 14;

    /// <summary>Calendar stages from an instant, cut at the end of a longer delivery, at a reservoir's dated limits, and at any further instants.</summary>
    public static Timetable Create(Case planningCase, Instant at, params Instant[] cuts)
    {
        var live = planningCase.Live;
        var (stages, discounts) = (new List<Interval>(), new List<double>());
        var calendars = planningCase
            .Portfolio.Reservoirs.SelectMany(lake =>
                new[]
                {
                    lake.Min,
                    lake.Max,
                    lake.Inflow,
                    lake.MinSpill,
                    lake.MinOutflow,
                    lake.FloodRoom,
                    lake.MaxRisePerDay,
                    lake.MaxFallPerDay,
                }
            )
            .OfType<CalendarParameter>()
            .ToList();
        foreach (var (t, period) in live.Step.PeriodsFrom(at, live.Zone).Take(live.StageCount).Index())
        {
            var further = cuts.Concat(FindCalendarChanges(calendars, period, live.Zone)).ToList();
            for (var start = Instant.Max(at, period.Start); start < period.End; start = stages[^1].End)
            {
                var longer = planningCase.Portfolio.Reserves.Where(product => product.Period > live.Step);
                var ends = longer
                    .Select(product => product.DeliveryContaining(start, live.Zone).End)
                    .Concat(further.Where(cut => cut > start));
                stages.Add(new Interval(start, ends.Append(period.End).Min()));
                discounts.Add(Math.Pow(live.Discount, t));
            }
        }

        return new Timetable(
            stages,
            discounts,
            [.. CalendarStep.Day.PeriodsFrom(at, live.Zone).Take(DailyTargetDays).Select(day => day.End)],
            [],
            []
        );
    }

    public static IEnumerable<Outage> MaintenanceOutages(Case planningCase) =>
        planningCase.Portfolio.Maintenance.Select(work => new Outage(work.Machine, work.Time, work.AvailableMw));

    /// <summary>A year from an instant, by months.</summary>
    public static Timetable CreateMonthlyYear(Instant start, DateTimeZone zone)
    {
        var year = new Interval(start, zone.AtLeniently(start.InZone(zone).LocalDateTime.PlusYears(1)).ToInstant());
        var months = SplitAt(year, CalendarStep.Month.PeriodsOverlapping(year, zone).Select(month => month.End))
            .ToList();
        return new Timetable(months, months.ConvertAll(_ => 1.0), [], [], []);
    }

    /// <summary>The midnights inside an interval at which one of some values changes.</summary>
    public static IEnumerable<Instant> FindCalendarChanges(
        IReadOnlyList<CalendarParameter> calendars,
        Interval time,
        DateTimeZone zone
    ) =>
        CalendarStep
            .Day.PeriodsFrom(time.Start, zone)
            .TakeWhile(day => calendars.Count > 0 && day.End < time.End)
            .Select(day => day.End)
            .Where(midnight =>
                zone.DateOf(midnight) is var day
                && calendars.Any(value => value.ValueOn(day) != value.ValueOn(day.PlusDays(-1)))
            );

    /// <summary>Cuts an interval at those of some instants that lie inside it.</summary>
    public static IEnumerable<Interval> SplitAt(Interval time, IEnumerable<Instant> instants)
    {
        var ends = instants
            .Where(instant => time.Start < instant && instant < time.End)
            .Distinct()
            .Order()
            .Append(time.End)
            .ToList();
        return ends.Select((end, i) => new Interval(i == 0 ? time.Start : ends[i - 1], end));
    }

    /// <summary>Those inside a stage and its end, for as long as marks follow.</summary>
    public Instant[] TargetTimesIn(Interval stage) =>
        TargetTimes.Any(mark => mark > stage.Start)
            ? [.. TargetTimes.Where(mark => stage.Start < mark && mark < stage.End), stage.End]
            : [];

    public IEnumerable<Instant> GetChangeTimes() =>
        Outages
            .Select(outage => outage.Time)
            .Concat(ReserveObligations.Select(held => held.Delivery))
            .SelectMany(time => new[] { time.Start, time.End });

    /// <summary>A block without hours, with what is fixed from an instant on. Of outages that overlap, the deepest counts.</summary>
    public Block BlockAt(Instant time, DateTimeZone zone) =>
        new(0, zone.DateOf(time))
        {
            AvailableMw = Outages
                .Where(outage => outage.Time.Contains(time))
                .GroupBy(outage => outage.Machine)
                .ToDictionary(machine => machine.Key, machine => machine.Min(outage => outage.AvailableMw)),
            HeldReserves = ReserveObligations
                .Where(held => held.Delivery.Contains(time))
                .ToDictionary(held => held.Product, held => held.Held),
        };
}
