using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Studies;
using NodaTime;

namespace HydroDaemon.Service.Messaging;

/// <summary>History as the messages that would have brought it.</summary>
internal static class HistoryMessages
{
    private const int MostValues = 5000;

    /// <summary>The series as they became known, and the Monday levels and auction results of one strategy.</summary>
    public static IEnumerable<RecordedMessage> CreateRecording(
        HistoricalData past,
        Interval span,
        IReadOnlyList<BookedDay> days
    )
    {
        var (planningCase, zone, lines) = (past.Case, past.Zone, new List<RecordedMessage>());
        foreach (var (d, day) in days.Index())
        {
            var midnight = zone.StartOfDay(day.Date);
            lines.AddRange(
                planningCase
                    .Portfolio.Lakes.Where(_ => d == 0 || day.Date.DayOfWeek == IsoDayOfWeek.Monday)
                    .Select(r =>
                        ToRecordedMessage(
                            midnight,
                            new ReservoirLevel
                            {
                                Id = $"level/{r}/{day.Date:R}",
                                Case = planningCase.Name,
                                Reservoir = planningCase.Portfolio.Reservoirs[r].Name,
                                Time = midnight.ToDateTimeOffset(),
                                Unit = planningCase.Portfolio.Reservoirs[r].Unit.Name,
                                Value = WireJson.RoundToTenDigits(
                                    d == 0 ? planningCase.Portfolio.Reservoirs[r].InitialLevel : days[d - 1].Levels[r]
                                ),
                            }
                        )
                    )
            );
            foreach (var series in planningCase.Live.Series.Where(series => past.Histories.ContainsKey(series.Name)))
            {
                var time = zone.AtLeniently(day.Date.At(KnownSeries.PublicationTimeOf(series))).ToInstant();
                lines.AddRange(
                    CreateArrivals(series, past.Histories[series.Name], zone, time)
                        .Select(message => ToRecordedMessage(time, message))
                );
            }

            lines.AddRange(
                day.Instructions.AuctionResults.Select(
                    (award, i) =>
                        ToRecordedMessage(
                            planningCase
                                .Portfolio.Reserves.First(product => product.Name == award.Product)
                                .GateClosure.TimeFor(award.Delivery.Start, zone),
                            new ReserveResult
                            {
                                Id = $"result/{day.Date:R}/{i}",
                                Case = planningCase.Name,
                                Product = award.Product,
                                Start = award.Delivery.Start.ToDateTimeOffset(),
                                End = award.Delivery.End.ToDateTimeOffset(),
                                Mw = award.Mw,
                                Price = WireJson.RoundToTenDigits(award.Price),
                            }
                        )
                )
            );
        }

        return lines.Where(line => line.Time < span.End).OrderBy(line => line.Time);
    }

    /// <summary>The rows of a history that become known at an instant: a message for each run of equal steps.</summary>
    public static IEnumerable<SeriesMessage> CreateArrivals(
        SeriesDefinition series,
        TimeSeries history,
        DateTimeZone zone,
        Instant time
    )
    {
        var before = KnownSeries.HistoryKnownAt(history, series, zone, time - Duration.FromSeconds(1)).Samples.Length;
        var fresh = KnownSeries.HistoryKnownAt(history, series, zone, time).Samples[before..].ToArray();
        return CreateMessages(fresh, series.Name, series.Unit, series.Name);
    }

    /// <param name="id">What the messages' ids start with.</param>
    public static IEnumerable<SeriesMessage> CreateMessages(Sample[] fresh, string series, string unit, string id)
    {
        for (int first = 0, end = 1; first < fresh.Length; first = end++)
        {
            var seconds = fresh[first].End - fresh[first].Start;
            while (
                end < Math.Min(fresh.Length, first + MostValues)
                && fresh[end].Start == fresh[end - 1].End
                && fresh[end].End - fresh[end].Start == seconds
            )
            {
                end++;
            }

            yield return new SeriesValues
            {
                Id = $"{id}/{WireJson.FormatTime(fresh[first].Time.Start)}",
                Series = series,
                Start = fresh[first].Time.Start.ToDateTimeOffset(),
                Resolution =
                    seconds % 3600 == 0 ? $"PT{seconds / 3600}H"
                    : seconds % 60 == 0 ? $"PT{seconds / 60}M"
                    : $"PT{seconds}S",
                Unit = unit,
                Values = [.. fresh[first..end].Select(sample => sample.Value)],
            };
        }
    }

    public static RecordedMessage ToRecordedMessage(Instant time, Message message) =>
        new(time, MessageTypes.GetName(message.GetType()), WireJson.Write(message));
}
