using HydroDaemon.Contracts;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Projection.Sensors;

/// <summary>Follows the series whose senders have marked values as bad, and notes when they recover.</summary>
internal sealed class BadValueLog
{
    private readonly Dictionary<Feed, long> lastGoodPositions = [];
    private readonly Dictionary<Feed, PartlyBadMessage> lastPartlyBad = [];

    /// <summary>For each feed, the last message of which some values were left out.</summary>
    public IEnumerable<PartlyBadMessage> PartlyBadMessages =>
        lastPartlyBad.Values.OrderBy(message => message.Entry.Position);

    public void Apply(JournalEntry entry, SeriesMessage message)
    {
        if (message.DescribeLeftOutValues() is { } description)
        {
            lastPartlyBad[Feed.Of(message)] = new PartlyBadMessage(entry, message, description);
        }
        else if (entry.Held is null)
        {
            lastGoodPositions[Feed.Of(message)] = entry.Position;
        }
    }

    /// <summary>Whether a message without a bad value has followed this one.</summary>
    public bool HasRecoveredSince(JournalEntry entry, SeriesMessage message) =>
        lastGoodPositions.GetValueOrDefault(Feed.Of(message)) > entry.Position;

    /// <summary>Measurements and forecasts of a series come from different senders.</summary>
    private readonly record struct Feed(string Series, bool IsForecast)
    {
        public static Feed Of(SeriesMessage message) => new(message.Series, message.Forecast);
    }
}
