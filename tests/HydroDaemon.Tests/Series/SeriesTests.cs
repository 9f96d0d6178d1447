using CsCheck;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Series;

public class SeriesTests
{
    [Fact]
    public void In_any_order_a_measurement_beats_a_forecast_and_then_the_later_issue_wins()
    {
        var messages = Gen.Select(Gen.Int[0, 20], Gen.Int[1, 8], Gen.Bool).List[1, 12];
        for (var seed = 1UL; seed <= 300; seed++)
        {
            var random = new PCG(1, seed);
            var sent = messages
                .Generate(random, null, out _)
                .Select((m, issue) => (Start: m.Item1, End: m.Item1 + m.Item2, Forecast: m.Item3, Issue: issue))
                .ToList();
            var feed = new SeriesFeed();
            foreach (var message in sent.OrderBy(_ => random.Next()))
            {
                feed.Add(
                    [new Sample(message.Start, message.End, message.Issue)],
                    Instant.FromUnixTimeSeconds(message.Issue),
                    message.Forecast
                );
            }

            var known = feed.KnownAt(TimeSeries.Empty, NodaConstants.UnixEpoch, Duration.FromDays(1));
            for (var second = 0; second < 30; second++)
            {
                var winner = sent.Where(m => m.Start <= second && second < m.End)
                    .OrderBy(m => m.Forecast)
                    .ThenByDescending(m => m.Issue)
                    .Take(1)
                    .ToList();
                Assert.Equal(
                    winner is [var one] ? (one.Issue, 1) : (0, 0),
                    known.Measured.FillGapsFrom(known.Forecast).AverageOver(second, second + 1)
                );
            }
        }
    }

    [Fact]
    public void An_ensemble_counts_as_the_mean_of_its_latest_issue()
    {
        var feed = new SeriesFeed();
        feed.Add([new Sample(0, 10, 100)], Instant.FromUnixTimeSeconds(1), forecast: true, "c");
        feed.Add([new Sample(0, 10, 2)], Instant.FromUnixTimeSeconds(2), forecast: true, "a");
        feed.Add([new Sample(0, 10, 4)], Instant.FromUnixTimeSeconds(2), forecast: true, "b");
        Assert.Equal(
            (3, 1),
            feed.KnownAt(TimeSeries.Empty, NodaConstants.UnixEpoch, Duration.FromDays(1)).Forecast.AverageOver(0, 10)
        );
    }

    [Theory]
    [InlineData("spot", "2025-06-10T12:59", "2025-06-11")]
    [InlineData("spot", "2025-06-10T13:00", "2025-06-12")]
    [InlineData("river", "2025-06-10T05:59", "2025-06-09")]
    [InlineData("river", "2025-06-10T06:00", "2025-06-10")]
    [InlineData("wind", "2025-06-10T23:00", "2025-06-10")]
    public void A_history_row_is_known_from_its_usual_publication(string series, string now, string knownUntil) =>
        Assert.Equal(
            At(knownUntil),
            KnownSeries
                .HistoryKnownAt(
                    Synthetic.Series[series],
                    Case.Parse(Plant, "a").Live.FindSeries(series)!,
                    Zurich,
                    At(now)
                )
                .End
        );
}
