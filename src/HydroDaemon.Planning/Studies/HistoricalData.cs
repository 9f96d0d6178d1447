using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>Tells what happened to the series of a case, hour by hour, and what was known of it when.</summary>
/// <param name="histories">By the name of a series, all its measured values.</param>
internal sealed class HistoricalData(Case planningCase, IReadOnlyDictionary<string, TimeSeries> histories)
{
    private const double DaysPerYear = 365.25;

    // A gap up to this long takes the value before it. A longer one makes a span unusable.
    private static readonly Duration MaxGap = Duration.FromDays(7);

    // A history may end this long before a span does. The missing hours then take its last value, like a gap.
    private static readonly Duration MaxMissingAtEnd = Duration.FromHours(3);

    // The series that the plan uses, and the clearing prices that decide the auctions.
    private readonly IReadOnlyList<SeriesDefinition> usedSeries =
    [
        .. planningCase.UsedSeries.Union(
            planningCase.With(planningCase.Portfolio.WithMarginalReservePrices()).UsedSeries
        ),
    ];

    public Case Case => planningCase;

    public DateTimeZone Zone => planningCase.Live.TimeZone;

    public IReadOnlyDictionary<string, TimeSeries> Histories => histories;

    /// <summary>Returns the values that had been published by some time. There are no forecasts among them.</summary>
    public PlanningInputs InputsKnownAt(Instant time)
    {
        var knownSeries = new Dictionary<string, KnownSeries>();
        foreach (var series in planningCase.Live.Series)
        {
            if (histories.TryGetValue(series.Name, out var history))
            {
                var measured = KnownSeries.HistoryKnownAt(history, series, Zone, time);
                knownSeries.Add(series.Name, new KnownSeries(measured, TimeSeries.Empty));
            }
        }

        return new PlanningInputs(time, knownSeries);
    }

    /// <summary>Says why the histories do not cover a span, or returns null if they do.</summary>
    /// <param name="waterOnly">Whether only inflow and snow need to be covered.</param>
    public string? DescribeMissingData(Interval span, bool waterOnly = false) =>
        usedSeries
            .Where(series => !waterOnly || series.IsWater)
            .Select(series => DescribeMissingDataOf(series.Name, span))
            .FirstOrDefault(description => description is not null);

    /// <summary>Writes a note for each series that has gaps within a span.</summary>
    public IEnumerable<string> DescribeGaps(Interval span)
    {
        foreach (var series in usedSeries)
        {
            var missingHours = FindGaps(histories[series.Name], span).Sum(gap => gap.Hours());
            if (missingHours > 0)
            {
                yield return $"'{series.Name}' lacks {missingHours:0.##} hours, which take the value before them.";
            }
        }
    }

    /// <summary>Returns the value that a parameter of the case had in each of some hours.</summary>
    public double[] HourlyValues(Parameter parameter, Interval[] hours)
    {
        if (parameter is SeriesParameter source)
        {
            var series = planningCase.Live.FindSeries(source.Series)!;
            return Array.ConvertAll(HourlyValuesOfSeries(series, hours), value => source.Scale * value);
        }

        // Any other parameter of a live case depends on the date at most, and so needs no stage, block or node.
        return Array.ConvertAll(hours, hour =>
            parameter.ValueAt(new BlockContext(0, 0, Zone.DateOf(hour.Start), null!))
        );
    }

    /// <summary>Creates a stage with a block for each hour, and one node that holds what really happened.</summary>
    /// <param name="obligations">The reserve that must be held. Those outside the time are ignored.</param>
    public Stage CreateHourlyStage(Interval time, IEnumerable<ReserveObligation> obligations)
    {
        var hours = CalendarSteps.SplitIntoHours(time);
        var timetable = CreateTimetable(time, obligations);
        var blocks = Array.ConvertAll(hours, hour => CreateBlock(hour, timetable));
        var node = usedSeries.ToDictionary(series => series.Name, series => HourlyValuesOfSeries(series, hours));
        Branch[] certainTransition = [new Branch(Node: 0, Probability: 1)];

        return new Stage(blocks, discount: 1, [node], [certainTransition]) { Time = time, KeepsBlockFlows = true };
    }

    /// <summary>The mean that a series had over a time, in its own unit.</summary>
    public double MeanOf(string series, Interval time) =>
        CalendarSteps.SplitIntoHours(time).Average(hour => ValueInHour(histories[series], hour));

    /// <summary>The highest price that the auction for a delivery accepted, per MW and hour.</summary>
    public double ClearingPrice(ReserveProduct product, Interval delivery) =>
        HourlyValues(product.MarginalPrice, CalendarSteps.SplitIntoHours(delivery)).Average();

    /// <summary>Returns the same history, but with the inflow and snow of some years earlier.</summary>
    public HistoricalData WithInflowFromEarlierYears(int years)
    {
        // A shift by whole days keeps each sample at its time of day.
        var shiftSeconds = NodaConstants.SecondsPerDay * (long)Math.Round(DaysPerYear * years);
        var shifted = new Dictionary<string, TimeSeries>();
        foreach (var (name, history) in histories)
        {
            var isWater = planningCase.Live.FindSeries(name)!.IsWater;
            shifted.Add(name, isWater ? ShiftLater(history, shiftSeconds) : history);
        }

        return new HistoricalData(planningCase, shifted);
    }

    private static TimeSeries ShiftLater(TimeSeries series, long seconds)
    {
        var samples = Array.ConvertAll(series.Samples.ToArray(), sample =>
            sample with
            {
                Start = sample.Start + seconds,
                End = sample.End + seconds,
            }
        );
        return new TimeSeries(samples);
    }

    /// <summary>Finds the parts of a span that a history does not cover, those at the two ends included.</summary>
    private static List<Interval> FindGaps(TimeSeries history, Interval span)
    {
        var inside = history.EndingAfter(span.Start).StartingBefore(span.End);
        if (inside.IsEmpty)
        {
            return [span];
        }

        var gaps = new List<Interval>();
        if (span.Start < inside.Start)
        {
            gaps.Add(new Interval(span.Start, inside.Start));
        }

        gaps.AddRange(inside.FindGaps());
        if (inside.End < span.End)
        {
            gaps.Add(new Interval(inside.End, span.End));
        }

        return gaps;
    }

    /// <summary>The mean over an hour. An hour in a gap takes the value before it, or else the first of all.</summary>
    private static double ValueInHour(TimeSeries history, Interval hour)
    {
        var average = history.AverageOver(hour);
        if (average.Coverage > 0)
        {
            return average.Mean;
        }

        var earlierSamples = history.EndingBy(hour.Start).Samples;
        return earlierSamples.Length > 0 ? earlierSamples[^1].Value : history.Samples[0].Value;
    }

    /// <summary>Prices come in the case's currency. Any other series is kept from being negative.</summary>
    private double[] HourlyValuesOfSeries(SeriesDefinition series, Interval[] hours)
    {
        var history = histories[series.Name];
        var exchangeRate = planningCase.Live.ExchangeRateOf(series);
        var values = new double[hours.Length];
        for (var hour = 0; hour < hours.Length; hour++)
        {
            var value = ValueInHour(history, hours[hour]);
            values[hour] = series.IsPrice ? exchangeRate * value : Math.Max(0, value);
        }

        return values;
    }

    private string? DescribeMissingDataOf(string series, Interval span)
    {
        var history = histories.GetValueOrDefault(series, TimeSeries.Empty);
        if (history.IsEmpty)
        {
            return $"the series '{series}' has no history file";
        }

        if (history.Start > span.Start || history.End < span.End - MaxMissingAtEnd)
        {
            return $"the history of '{series}' runs {DescribeDates(history.Start, history.End)}";
        }

        if (FindGaps(history, span).FindAll(gap => gap.Duration > MaxGap) is [var longGap, ..])
        {
            return $"the history of '{series}' has a gap {DescribeDates(longGap.Start, longGap.End)}";
        }

        return null;
    }

    private string DescribeDates(Instant start, Instant end) => $"from {Zone.DateOf(start):R} to {Zone.DateOf(end):R}";

    /// <summary>Creates a timetable that holds only the maintenance and the reserve within some time.</summary>
    private Timetable CreateTimetable(Interval time, IEnumerable<ReserveObligation> obligations)
    {
        var outages = Timetable.GetMaintenanceOutages(planningCase).Where(outage => outage.Time.OverlapHours(time) > 0);
        var held = obligations.Where(obligation => obligation.Delivery.OverlapHours(time) > 0);
        return new Timetable(Stages: [], Discounts: [], [.. outages], [.. held]);
    }

    private Block CreateBlock(Interval hour, Timetable timetable)
    {
        // A span can have tens of thousands of hours, so the lookup is skipped where it cannot find anything.
        if (timetable.Outages.Count == 0 && timetable.ReserveObligations.Count == 0)
        {
            return new Block(hour.Hours(), Zone.DateOf(hour.Start));
        }

        return timetable.CreateBlockAt(hour.Start, Zone) with
        {
            Hours = hour.Hours(),
        };
    }
}
