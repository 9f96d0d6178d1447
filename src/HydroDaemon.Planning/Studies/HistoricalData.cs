using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>What happened to the series of a case, hour by hour, and what was known of it when.</summary>
internal sealed class HistoricalData(Case planningCase, IReadOnlyDictionary<string, TimeSeries> histories)
{
    private static readonly Duration LongestGap = Duration.FromDays(7);

    private readonly IReadOnlyList<SeriesDefinition> used =
    [
        .. planningCase.UsedSeries.Union(
            planningCase.With(planningCase.Portfolio.WithMarginalReservePrices()).UsedSeries
        ),
    ];

    public Case Case => planningCase;

    public DateTimeZone Zone => planningCase.Live.Zone;

    public IReadOnlyDictionary<string, TimeSeries> Histories => histories;

    public PlanningInputs InputsKnownAt(Instant time) =>
        new(
            time,
            planningCase
                .Live.Series.Where(series => histories.ContainsKey(series.Name))
                .ToDictionary(
                    series => series.Name,
                    series => new KnownSeries(
                        KnownSeries.HistoryKnownAt(histories[series.Name], series, Zone, time),
                        TimeSeries.Empty
                    )
                )
        );

    /// <summary>Why the histories cannot stand for a span, or null if they can.</summary>
    public string? DescribeMissingData(Interval span, bool waterOnly = false) =>
        used.Where(series => !waterOnly || series.IsWater)
            .Select(series =>
            {
                var history = histories.GetValueOrDefault(series.Name, TimeSeries.Empty);
                return history.IsEmpty ? $"the series '{series.Name}' has no history file"
                    : history.Start > span.Start || history.End < span.End - Duration.FromHours(3)
                        ? $"the history of '{series.Name}' runs from {Zone.DateOf(history.Start):R} to {Zone.DateOf(history.End):R}"
                    : Gaps(history, span)
                        .Where(gap => gap.Duration > LongestGap)
                        .Select(gap =>
                            $"the history of '{series.Name}' has a gap from {Zone.DateOf(gap.Start):R} to {Zone.DateOf(gap.End):R}"
                        )
                        .FirstOrDefault();
            })
            .FirstOrDefault(lack => lack is not null);

    public IEnumerable<string> DescribeGaps(Interval span) =>
        from series in used
        let hours = Gaps(histories[series.Name], span).Sum(gap => gap.Hours())
        where hours > 0
        select $"'{series.Name}' lacks {hours:0.##} hours, which take the value before them.";

    /// <summary>A value of the case in each of some hours.</summary>
    public double[] HourlyValues(Parameter value, Interval[] hours) =>
        value is SeriesParameter from
            ? Array.ConvertAll(HourlyValues(planningCase.Live.FindSeries(from.Series)!, hours), number =>
                from.Scale * number
            )
            : Array.ConvertAll(hours, hour => value.ValueAt(new BlockContext(0, 0, Zone.DateOf(hour.Start), null!)));

    /// <summary>A stage without uncertainty, with a block for each hour.</summary>
    public Stage CreateHourlyStage(Interval time, IEnumerable<ReserveObligation> commitments)
    {
        var (hours, fixedThen) = (
            CalendarSteps.SplitIntoHours(time),
            new Timetable(
                [],
                [],
                [],
                [.. Timetable.MaintenanceOutages(planningCase).Where(work => work.Time.OverlapHours(time) > 0)],
                [.. commitments.Where(held => held.Delivery.OverlapHours(time) > 0)]
            )
        );
        var blocks = Array.ConvertAll(hours, hour =>
            fixedThen is { ReserveObligations: [], Outages: [] }
                ? new Block(hour.Hours(), Zone.DateOf(hour.Start))
                : fixedThen.BlockAt(hour.Start, Zone) with
                {
                    Hours = hour.Hours(),
                }
        );
        return new Stage(
            blocks,
            1,
            [used.ToDictionary(series => series.Name, series => HourlyValues(series, hours))],
            [
                [new Branch(0, 1)],
            ]
        )
        {
            Time = time,
            TargetTimes = [time.End],
        };
    }

    /// <summary>The highest price that the auction for a delivery accepted, per MW and hour.</summary>
    public double ClearingPrice(ReserveProduct product, Interval delivery) =>
        HourlyValues(product.MarginalPrice, CalendarSteps.SplitIntoHours(delivery)).Average();

    /// <summary>The same past, but with the inflow and snow of some years earlier.</summary>
    public HistoricalData WithInflowFromEarlierYears(int years)
    {
        var seconds = 86_400 * (long)Math.Round(365.25 * years);
        return new HistoricalData(
            planningCase,
            histories.ToDictionary(
                history => history.Key,
                history =>
                    !planningCase.Live.FindSeries(history.Key)!.IsWater
                        ? history.Value
                        : new TimeSeries(
                            Array.ConvertAll(history.Value.Samples.ToArray(), sample =>
                                sample with
                                {
                                    Start = sample.Start + seconds,
                                    End = sample.End + seconds,
                                }
                            )
                        )
            )
        );
    }

    private static List<Interval> Gaps(TimeSeries history, Interval span)
    {
        var inside = history.EndingAfter(span.Start).StartingBefore(span.End);
        return inside.IsEmpty
            ? [span]
            : [.. Between(span.Start, inside.Start), .. inside.FindGaps(), .. Between(inside.End, span.End)];

        static Interval[] Between(Instant start, Instant end) => start < end ? [new(start, end)] : [];
    }

    private double[] HourlyValues(SeriesDefinition series, Interval[] hours)
    {
        var (history, rate) = (histories[series.Name], planningCase.Live.ExchangeRateOf(series));
        return Array.ConvertAll(hours, hour =>
        {
            var value =
                history.AverageOver(hour) is { Coverage: > 0 } known ? known.Mean
                : history.EndingBy(hour.Start).Samples is [.., var before] ? before.Value
                : history.Samples[0].Value;
            return series.IsPrice ? rate * value : Math.Max(0, value);
        });
    }
}
