using CsCheck;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Tests.Series;

/// <summary>A feed merges messages that overlap. Times in these tests are seconds from the Unix epoch.</summary>
public class SeriesFeedTests
{
    // Messages start by second 20 and last up to 8 seconds, so the last seconds that are checked are always a gap.
    private const int CheckedSeconds = 30;

    [Fact]
    public void In_any_order_a_measurement_beats_a_forecast_and_then_the_later_issue_wins()
    {
        for (var seed = 1UL; seed <= 300; seed++)
        {
            var random = new PCG(1, seed);
            var messages = DrawMessages(random);

            var merged = Merge(Shuffle(messages, random));

            for (var second = 0; second < CheckedSeconds; second++)
            {
                Assert.Equal(FindWinningValue(messages, second), merged.AverageOver(second, second + 1));
            }
        }
    }

    [Fact]
    public void An_ensemble_counts_as_the_mean_of_its_latest_issue()
    {
        var earlier = Instant.FromUnixTimeSeconds(1);
        var latest = Instant.FromUnixTimeSeconds(2);
        var feed = new SeriesFeed();
        feed.Add([new Sample(0, 10, 100)], earlier, isForecast: true, member: "c");
        feed.Add([new Sample(0, 10, 2)], latest, isForecast: true, member: "a");
        feed.Add([new Sample(0, 10, 4)], latest, isForecast: true, member: "b");

        var average = ReadAll(feed).Forecast.AverageOver(0, 10);

        Assert.Equal((2 + 4) / 2.0, average.Mean);
        Assert.Equal(1, average.Coverage);
    }

    private static List<Message> DrawMessages(PCG random)
    {
        var generator = Gen.Select(Gen.Int[0, 20], Gen.Int[1, 8], Gen.Bool).List[1, 12];
        var messages = new List<Message>();
        foreach (var (start, length, isForecast) in generator.Generate(random, null, out _))
        {
            messages.Add(new Message(start, End: start + length, isForecast, Issue: messages.Count));
        }

        return messages;
    }

    private static List<Message> Shuffle(List<Message> messages, PCG random) =>
        [.. messages.OrderBy(_ => random.Next())];

    /// <summary>Sends the messages to a feed, and returns its measurements with its forecast in their gaps.</summary>
    private static TimeSeries Merge(List<Message> messages)
    {
        var feed = new SeriesFeed();
        foreach (var message in messages)
        {
            var sample = new Sample(message.Start, message.End, message.Issue);
            feed.Add([sample], Instant.FromUnixTimeSeconds(message.Issue), message.IsForecast);
        }

        var known = ReadAll(feed);
        return known.Measured.FillGapsFrom(known.Forecast);
    }

    /// <summary>Applies the rule to one second, by looking through all messages.</summary>
    private static TimeAverage FindWinningValue(List<Message> messages, int second)
    {
        var covering = messages.FindAll(message => message.Start <= second && second < message.End);
        if (covering.Count == 0)
        {
            return new TimeAverage(Mean: 0, Coverage: 0);
        }

        var measurements = covering.FindAll(message => !message.IsForecast);
        var candidates = measurements.Count > 0 ? measurements : covering;
        return new TimeAverage(Mean: candidates.Max(message => message.Issue), Coverage: 1);
    }

    private static KnownSeries ReadAll(SeriesFeed feed) =>
        feed.KnownAt(history: TimeSeries.Empty, now: NodaConstants.UnixEpoch, historyWindow: Duration.FromDays(1));

    /// <param name="Issue">When it was issued. This is also its value, so that a value tells which message won.</param>
    private sealed record Message(int Start, int End, bool IsForecast, int Issue);
}
