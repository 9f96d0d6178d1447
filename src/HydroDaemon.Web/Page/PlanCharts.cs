using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Web.Components.Charts;
using NodaTime;

namespace HydroDaemon.Web.Page;

/// <summary>The charts of a plan, beside those of another.</summary>
/// <param name="names">What the plan and the other are called.</param>
internal sealed class PlanCharts(
    Case planningCase,
    PlanDocument document,
    PlanDocument? other,
    (string Own, string Other) names
)
{
    private static readonly Duration LookedBack = Duration.FromDays(60);
    private static readonly Duration Near = Duration.FromDays(45);

    private readonly LivePlan plan = document.Live!.ToPlanning();
    private readonly LivePlan? otherPlan = other?.Live!.ToPlanning();
    private readonly Axis time = Axis.ForTime(planningCase.Live.TimeZone);
    private readonly Axis perMwh = new($"{planningCase.Currency}/MWh", FromZero: false);

    public IEnumerable<ReservoirPlan> Lakes => plan.Reservoirs.Where(lake => lake.Capacity > 0);

    public static double MwhPerUnit(Case planningCase, string lake) =>
        planningCase
            .Portfolio.Reservoirs.Zip(planningCase.Portfolio.ComputeEnergyEquivalents())
            .Where(one => one.First.Name == lake)
            .Select(one => one.Second)
            .FirstOrDefault(1);

    /// <param name="near">Whether only the weeks around the plan are shown.</param>
    public Chart Level(ReservoirPlan lake, IEnumerable<MeasuredLevel> measured, bool near)
    {
        var (own, before) = (
            Course(plan, lake),
            otherPlan?.Reservoirs.Where(one => one.Name == lake.Name).SelectMany(one => Course(otherPlan, one)).ToList()
                ?? []
        );
        var (times, seen) = (
            Axis.ToCoordinates(own.Select(target => target.Time)),
            measured.Where(level => level.Time > plan.At - LookedBack && IsShown(level.Time)).ToList()
        );
        return new Chart(
            $"Level of {lake.Name}{(near ? ": the next weeks" : "")}",
            time,
            new Axis(lake.Unit, FromZero: !near),
            [
                new("P10 to P90", SeriesStyle.Blue, times, [.. own.Select(target => target.P10)], Mark.Band)
                {
                    Upper = [.. own.Select(target => target.P90)],
                },
                new(names.Own, SeriesStyle.Blue, times, [.. own.Select(target => target.Mean)]),
                new(
                    names.Other,
                    SeriesStyle.Orange,
                    Axis.ToCoordinates(before.Select(target => target.Time)),
                    [.. before.Select(target => target.Mean)]
                ),
                new(
                    "measured",
                    SeriesStyle.Ink,
                    Axis.ToCoordinates(seen.Select(level => level.Time)),
                    [.. seen.Select(level => level.Value)],
                    Mark.Dots
                ),
            ]
        );

        bool IsShown(Instant at) => !near || at <= plan.At + Near;

        List<TimedTarget> Course(LivePlan of, ReservoirPlan one) =>
            [one.InterpolateTarget(of.At, of.At), .. one.Targets.Where(target => IsShown(target.Time))];
    }

    public Chart ValueOverTime(ReservoirPlan lake)
    {
        return new Chart(
            $"Water value of {lake.Name} over time",
            time,
            perMwh,
            [Line(names.Own, SeriesStyle.Blue, plan), .. otherPlan is null ? [] : (ChartSeries[])[Line(names.Other, SeriesStyle.Orange, otherPlan)]]
        );

        ChartSeries Line(string name, SeriesStyle style, LivePlan of)
        {
            var targets = of.Reservoirs.Where(one => one.Name == lake.Name).SelectMany(one => one.Targets).ToList();
            return new(
                name,
                style,
                Axis.ToCoordinates(targets.Select(one => one.Time)),
                [.. targets.Select(one => one.WaterValue / MwhPerUnit(planningCase, lake.Name))]
            );
        }
    }

    // At a limit the value is a penalty, which would flatten the rest.
    public Chart ValueOverLevel(ReservoirPlan lake)
    {
        var (curves, mwh) = (
            document.WaterValues.Where(curve => curve.Reservoir == lake.Name).ToList(),
            MwhPerUnit(planningCase, lake.Name)
        );
        var most =
            3 * lake.Targets.Select(target => Math.Abs(target.WaterValue)).Order().ElementAt(lake.Targets.Count / 2);
        return new Chart(
            $"Water value of {lake.Name} by level",
            new Axis(lake.Unit),
            perMwh,
            [
                .. ((int[])[0, curves.Count / 6, curves.Count / 3, curves.Count / 2])
                    .Distinct()
                    .Select(stage => curves[stage])
                    .Select(
                        (curve, i) =>
                            new ChartSeries(
                                $"{planningCase.Live.TimeZone.DateOf(plan.StageEnds[curve.Stage]):R}",
                                SeriesStyle.Ink.Advance(i + 1),
                                curve.Levels,
                                Array.ConvertAll(curve.Values, value =>
                                    value > most && most > 0
                                        ? double.NaN
                                        : (value + plan.Overrides.WaterValueShiftFor(lake.Name)) / mwh
                                )
                            )
                    ),
            ]
        );
    }

    /// <param name="happened">The series as it is known now.</param>
    public Chart Scenarios(SeriesFan fan, SeriesDefinition series, TimeSeries happened)
    {
        var stages = Math.Max(1, plan.StageEnds.Count(end => end <= plan.At + Duration.FromDays(370)));
        var edges = Axis.ToCoordinates(plan.StageEnds.Take(stages).Prepend(plan.At));
        var days = CalendarStep
            .Day.PeriodsOverlapping(
                new Interval(plan.At - (2 * LookedBack), plan.StageEnds[stages - 1]),
                planningCase.Live.TimeZone
            )
            .Where(day => !happened.IsEmpty && day.Start < happened.End)
            .ToList();
        double[] corners = [.. edges.SelectMany(edge => (double[])[edge, edge]).Skip(1).SkipLast(1)];
        return new Chart(
            $"Scenarios of {series.Name}",
            time,
            new Axis(series.Unit),
            [
                new("P10 to P90 of a stage", SeriesStyle.Blue, corners, Twice(fan.P10), Mark.Band) { Upper = Twice(fan.P90) },
                new("expected", SeriesStyle.Blue, edges, [.. fan.Mean.Take(stages), double.NaN], Mark.Steps),
                new(
                    "what happened, by day",
                    SeriesStyle.Ink,
                    Axis.ToCoordinates(days.Select(day => day.Start)),
                    [
                        .. days.Select(day =>
                            happened.AverageOver(day) is { Coverage: > 0 } over ? over.Mean : double.NaN
                        ),
                    ]
                ),
            ]
        );

        double[] Twice(double[] values) => [.. values.Take(stages).SelectMany(value => (double[])[value, value])];
    }

    public IEnumerable<Chart> Offers() =>
        plan
            .Offers.GroupBy(offer => offer.Product)
            .Select(product => new Chart(
                $"Offers of {product.Key}",
                time,
                new Axis("MW"),
                [
                    Of("awarded or offered", SeriesStyle.Green, product, offer => offer.Status != OfferStatus.Open, Mark.Bars),
                    Of("open, then expected", SeriesStyle.Blue, product, offer => offer.Status == OfferStatus.Open, Mark.Steps),
                    Of(
                        names.Other,
                        SeriesStyle.Orange,
                        otherPlan?.Offers.Where(offer => offer.Product == product.Key) ?? [],
                        _ => true,
                        Mark.Steps
                    ),
                ]
            ));

    private static ChartSeries Of(
        string name,
        SeriesStyle style,
        IEnumerable<PlannedOffer> offers,
        Func<PlannedOffer, bool> isShown,
        Mark mark
    ) =>
        new(
            name,
            style,
            Axis.ToCoordinates(
                offers.Select(offer => offer.Start).Concat(offers.TakeLast(1).Select(offer => offer.End))
            ),
            [
                .. offers.Select(offer => isShown(offer) ? offer.Mw : double.NaN),
                .. offers.Take(1).Select(_ => double.NaN),
            ],
            mark
        );
}
