using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

internal sealed record Commitment(int Product, Interval Time, HeldReserve Held);

/// <summary>The stages of a live plan, and all that is fixed to certain hours of them.</summary>
/// <param name="Discounts">By stage.</param>
/// <param name="Marks">The instants for which targets are wanted, besides the ends of the stages.</param>
internal sealed record Timetable(
    IReadOnlyList<Interval> Stages,
    IReadOnlyList<double> Discounts,
    IReadOnlyList<Instant> Marks,
    IReadOnlyList<Outage> Outages,
    IReadOnlyList<Commitment> Commitments
)
{
    public const int DailyTargetDays = 14;

    /// <summary>Calendar stages from an instant, cut at the end of a longer delivery, at a reservoir's dated limits, and at any further instants.</summary>
    public static Timetable From(Case planned, Instant at, params Instant[] cuts)
    {
        var live = planned.Live;
        var (stages, discounts) = (new List<Interval>(), new List<double>());
        var calendars = planned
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
            .OfType<ByCalendar>()
            .ToList();
        foreach (var (t, period) in live.Step.From(at, live.Zone).Take(live.Stages).Index())
        {
            var further = cuts.Concat(CalendarChanges(calendars, period, live.Zone)).ToList();
            for (var start = Instant.Max(at, period.Start); start < period.End; start = stages[^1].End)
            {
                var longer = planned.Portfolio.Reserves.Where(product => product.Period > live.Step);
                var ends = longer
                    .Select(product => product.DeliveryAround(start, live.Zone).End)
                    .Concat(further.Where(cut => cut > start));
                stages.Add(new Interval(start, ends.Append(period.End).Min()));
                discounts.Add(Math.Pow(live.Discount, t));
            }
        }

        return new Timetable(
            stages,
            discounts,
            [.. CalendarStep.Day.From(at, live.Zone).Take(DailyTargetDays).Select(day => day.End)],
            [],
            []
        );
    }

    public static IEnumerable<Outage> Maintenance(Case planned) =>
        planned.Portfolio.Maintenance.Select(work => new Outage(work.Machine, work.Time, work.AvailableMw));

    /// <summary>A year from an instant, by months.</summary>
    public static Timetable Year(Instant start, DateTimeZone zone)
    {
        var year = new Interval(start, zone.AtLeniently(start.InZone(zone).LocalDateTime.PlusYears(1)).ToInstant());
        var months = Cut(year, CalendarStep.Month.Over(year, zone).Select(month => month.End)).ToList();
        return new Timetable(months, months.ConvertAll(_ => 1.0), [], [], []);
    }

    /// <summary>The midnights inside an interval at which one of some values changes.</summary>
    public static IEnumerable<Instant> CalendarChanges(
        IReadOnlyList<ByCalendar> calendars,
        Interval time,
        DateTimeZone zone
    ) =>
        CalendarStep
            .Day.From(time.Start, zone)
            .TakeWhile(day => calendars.Count > 0 && day.End < time.End)
            .Select(day => day.End)
            .Where(midnight =>
                zone.DayOf(midnight) is var day && calendars.Any(value => value.On(day) != value.On(day.PlusDays(-1)))
            );

    /// <summary>Cuts an interval at those of some instants that lie inside it.</summary>
    public static IEnumerable<Interval> Cut(Interval time, IEnumerable<Instant> instants)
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
    public Instant[] MarksIn(Interval stage) =>
        Marks.Any(mark => mark > stage.Start)
            ? [.. Marks.Where(mark => stage.Start < mark && mark < stage.End), stage.End]
            : [];

    public IEnumerable<Instant> Changes() =>
        Outages
            .Select(outage => outage.Time)
            .Concat(Commitments.Select(held => held.Time))
            .SelectMany(time => new[] { time.Start, time.End });

    /// <summary>A block without hours, with what is fixed from an instant on. Of outages that overlap, the deepest counts.</summary>
    public Block BlockAt(Instant time, DateTimeZone zone) =>
        new(0, zone.DayOf(time))
        {
            AvailableMw = Outages
                .Where(outage => outage.Time.Contains(time))
                .GroupBy(outage => outage.Machine)
                .ToDictionary(machine => machine.Key, machine => machine.Min(outage => outage.AvailableMw)),
            Held = Commitments
                .Where(held => held.Time.Contains(time))
                .ToDictionary(held => held.Product, held => held.Held),
        };
}
