using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>What happened to the series of a case, hour by hour, and what was known of it when.</summary>
internal sealed class Past(Case planned, IReadOnlyDictionary<string, TimeSeries> histories)
{
    private static readonly Duration LongestGap = Duration.FromDays(7);

    private readonly IReadOnlyList<SeriesDefinition> used =
    [
        .. planned.UsedSeries.Union(planned.With(planned.Portfolio.AtMarginalPrices()).UsedSeries),
    ];

    public Case Case => planned;

    public DateTimeZone Zone => planned.Live.Zone;

    public IReadOnlyDictionary<string, TimeSeries> Histories => histories;

    public Knowledge KnownAt(Instant time) =>
        new(
            time,
            planned
                .Live.Series.Where(series => histories.ContainsKey(series.Name))
                .ToDictionary(
                    series => series.Name,
                    series => new KnownSeries(
                        KnownSeries.HistoryAt(histories[series.Name], series, Zone, time),
                        TimeSeries.Empty
                    )
                )
        );

    /// <summary>Why the histories cannot stand for a span, or null if they can.</summary>
    public string? Lack(Interval span, bool waterOnly = false) =>
        used.Where(series => !waterOnly || series.IsWater)
            .Select(series =>
            {
                var history = histories.GetValueOrDefault(series.Name, TimeSeries.Empty);
                return history.IsEmpty ? $"the series '{series.Name}' has no history file"
                    : history.Start > span.Start || history.End < span.End - Duration.FromHours(3)
                        ? $"the history of '{series.Name}' runs from {Zone.DayOf(history.Start):R} to {Zone.DayOf(history.End):R}"
                    : Gaps(history, span)
                        .Where(gap => gap.Duration > LongestGap)
                        .Select(gap =>
                            $"the history of '{series.Name}' has a gap from {Zone.DayOf(gap.Start):R} to {Zone.DayOf(gap.End):R}"
                        )
                        .FirstOrDefault();
            })
            .FirstOrDefault(lack => lack is not null);

    public IEnumerable<string> NotesOnGaps(Interval span) =>
        from series in used
        let hours = Gaps(histories[series.Name], span).Sum(gap => gap.Hours())
        where hours > 0
        select $"'{series.Name}' lacks {hours:0.##} hours, which take the value before them.";

    /// <summary>A value of the case in each of some hours.</summary>
    public double[] Values(Value value, Interval[] hours) =>
        value is FromSeries from
            ? Array.ConvertAll(Values(planned.Live.Find(from.Series)!, hours), number => from.Scale * number)
            : Array.ConvertAll(hours, hour => value.At(new Situation(0, 0, Zone.DayOf(hour.Start), null!)));

    /// <summary>A stage without uncertainty, with a block for each hour.</summary>
    public Stage StageOf(Interval time, IEnumerable<Commitment> commitments)
    {
        var (hours, fixedThen) = (
            CalendarSteps.HoursOf(time),
            new Timetable(
                [],
                [],
                [],
                [.. Timetable.Maintenance(planned).Where(work => work.Time.HoursShared(time) > 0)],
                [.. commitments.Where(held => held.Time.HoursShared(time) > 0)]
            )
        );
        var blocks = Array.ConvertAll(hours, hour =>
            fixedThen is { Commitments: [], Outages: [] }
                ? new Block(hour.Hours(), Zone.DayOf(hour.Start))
                : fixedThen.BlockAt(hour.Start, Zone) with
                {
                    Hours = hour.Hours(),
                }
        );
        return new Stage(
            blocks,
            1,
            [used.ToDictionary(series => series.Name, series => Values(series, hours))],
            [
                [new Branch(0, 1)],
            ]
        )
        {
            Time = time,
            Marks = [time.End],
        };
    }

    /// <summary>The highest price that the auction for a delivery accepted, per MW and hour.</summary>
    public double ClearingPrice(ReserveProduct product, Interval delivery) =>
        Values(product.MarginalPrice, CalendarSteps.HoursOf(delivery)).Average();

    /// <summary>The same past, but with the inflow and snow of some years earlier.</summary>
    public Past WithOlderWater(int years)
    {
        var seconds = 86_400 * (long)Math.Round(365.25 * years);
        return new Past(
            planned,
            histories.ToDictionary(
                history => history.Key,
                history =>
                    !planned.Live.Find(history.Key)!.IsWater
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
            : [.. Between(span.Start, inside.Start), .. inside.Gaps(), .. Between(inside.End, span.End)];

        static Interval[] Between(Instant start, Instant end) => start < end ? [new(start, end)] : [];
    }

    private double[] Values(SeriesDefinition series, Interval[] hours)
    {
        var (history, rate) = (histories[series.Name], planned.Live.RateOf(series));
        return Array.ConvertAll(hours, hour =>
        {
            var value =
                history.Over(hour) is { Coverage: > 0 } known ? known.Mean
                : history.EndingBy(hour.Start).Samples is [.., var before] ? before.Value
                : history.Samples[0].Value;
            return series.IsPrice ? rate * value : Math.Max(0, value);
        });
    }
}
