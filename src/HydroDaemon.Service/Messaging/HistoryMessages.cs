using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using NodaTime;

namespace HydroDaemon.Service.Messaging;

/// <summary>Turns history into the messages that would have brought it to a daemon.</summary>
internal static class HistoryMessages
{
    // This keeps a message far below the size that the daemon accepts.
    private const int MaxValuesPerMessage = 5000;

    /// <summary>
    /// Records a back-test: the series as they became known, and one strategy's Monday levels and auction results.
    /// </summary>
    public static IEnumerable<RecordedMessage> CreateRecording(
        HistoricalData past,
        Interval span,
        IReadOnlyList<BookedDay> days
    )
    {
        var recording = new List<RecordedMessage>();
        BookedDay? dayBefore = null;
        foreach (var day in days)
        {
            if (dayBefore is null || day.Date.DayOfWeek == IsoDayOfWeek.Monday)
            {
                recording.AddRange(RecordLevels(past, day.Date, dayBefore));
            }

            recording.AddRange(RecordSeries(past, day.Date));
            recording.AddRange(RecordAuctionResults(past, day));
            dayBefore = day;
        }

        return recording.Where(message => message.Time < span.End).OrderBy(message => message.Time);
    }

    /// <summary>Returns the rows of a history that become known at an instant, as messages.</summary>
    public static IEnumerable<SeriesMessage> CreateArrivals(
        SeriesDefinition series,
        TimeSeries history,
        DateTimeZone zone,
        Instant time
    )
    {
        var knownBefore = KnownSeries.HistoryKnownAt(history, series, zone, time - Duration.FromSeconds(1));
        var known = KnownSeries.HistoryKnownAt(history, series, zone, time);
        var arrived = known.Samples[knownBefore.Samples.Length..];
        return CreateMessages(arrived, series.Name, series.Unit, idPrefix: series.Name);
    }

    /// <summary>Puts samples into one message for each run of equal steps.</summary>
    public static IEnumerable<SeriesMessage> CreateMessages(
        ReadOnlySpan<Sample> samples,
        string series,
        string unit,
        string idPrefix
    )
    {
        var messages = new List<SeriesMessage>();
        while (!samples.IsEmpty)
        {
            var run = samples[..CountEqualSteps(samples)].ToArray();
            var start = run[0].Time.Start;
            var message = new SeriesValues
            {
                Id = $"{idPrefix}/{WireJson.FormatTime(start)}",
                Series = series,
                Start = start.ToDateTimeOffset(),
                Resolution = SeriesResolution.FormatSeconds(GetSeconds(run[0])),
                Unit = unit,
                Values = [.. run.Select(sample => sample.Value)],
            };
            messages.Add(message);
            samples = samples[run.Length..];
        }

        return messages;
    }

    public static RecordedMessage ToRecordedMessage(Instant time, Message message) =>
        new(time, MessageTypes.GetName(message.GetType()), WireJson.Write(message));

    // The level at midnight is the one with which the day before ended.
    private static IEnumerable<RecordedMessage> RecordLevels(HistoricalData past, LocalDate date, BookedDay? dayBefore)
    {
        var midnight = past.Zone.StartOfDay(date);
        foreach (var lake in past.Case.Portfolio.Lakes)
        {
            var reservoir = past.Case.Portfolio.Reservoirs[lake];
            var level = dayBefore?.Levels[lake] ?? reservoir.InitialLevel;
            var message = new ReservoirLevel
            {
                Id = $"level/{lake}/{date:R}",
                Case = past.Case.Name,
                Reservoir = reservoir.Name,
                Time = midnight.ToDateTimeOffset(),
                Unit = reservoir.Unit.Name,
                Value = WireJson.RoundToTenDigits(level),
            };
            yield return ToRecordedMessage(midnight, message);
        }
    }

    private static IEnumerable<RecordedMessage> RecordSeries(HistoricalData past, LocalDate date)
    {
        foreach (var series in past.Case.Live.Series)
        {
            if (!past.Histories.TryGetValue(series.Name, out var history))
            {
                continue;
            }

            var localTime = date.At(KnownSeries.PublicationTimeOf(series));
            var publishedAt = past.Zone.AtLeniently(localTime).ToInstant();
            foreach (var message in CreateArrivals(series, history, past.Zone, publishedAt))
            {
                yield return ToRecordedMessage(publishedAt, message);
            }
        }
    }

    private static IEnumerable<RecordedMessage> RecordAuctionResults(HistoricalData past, BookedDay day)
    {
        foreach (var (index, award) in day.Instructions.AuctionResults.Index())
        {
            var product = past.Case.Portfolio.Reserves.First(reserve => reserve.Name == award.Product);
            var gateClosure = product.GateClosure.TimeFor(award.Delivery.Start, past.Zone);
            var message = new ReserveResult
            {
                Id = $"result/{day.Date:R}/{index}",
                Case = past.Case.Name,
                Product = award.Product,
                Start = award.Delivery.Start.ToDateTimeOffset(),
                End = award.Delivery.End.ToDateTimeOffset(),
                Mw = award.Mw,
                Price = WireJson.RoundToTenDigits(award.Price),
            };
            yield return ToRecordedMessage(gateClosure, message);
        }
    }

    /// <summary>Counts the leading samples that fit in one message: they are equally long, and have no gap.</summary>
    private static int CountEqualSteps(ReadOnlySpan<Sample> samples)
    {
        var maxCount = Math.Min(samples.Length, MaxValuesPerMessage);
        for (var i = 1; i < maxCount; i++)
        {
            var followsWithoutGap = samples[i].Start == samples[i - 1].End;
            if (!followsWithoutGap || GetSeconds(samples[i]) != GetSeconds(samples[0]))
            {
                return i;
            }
        }

        return maxCount;
    }

    private static long GetSeconds(Sample sample) => sample.End - sample.Start;
}
