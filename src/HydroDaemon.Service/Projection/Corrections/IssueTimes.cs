using HydroDaemon.Contracts;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Projection.Corrections;

/// <summary>Replaces an <c>issuedAt</c> that lies after its message's arrival, so that it beats no correction.</summary>
/// <remarks>
/// Such values take the place right behind the latest issue that came before them. They so beat what was there, and
/// yield to a correction even if that carries the time at which the right values were first published.
/// </remarks>
internal sealed class IssueTimes
{
    // Within this, a sender's clock is merely a little fast, and its own order is the better one.
    private static readonly Duration ClockTolerance = Duration.FromMinutes(1);

    // What was issued longer than this before a message arrived is no correction of it.
    private static readonly Duration MaxBackdating = Duration.FromDays(1);

    // Forecasts with the same issue time form one ensemble, so a new one must differ from the one before.
    private static readonly Duration StepBetweenForecasts = Duration.FromSeconds(1);

    private readonly Dictionary<Feed, Instant> latestIssueByFeed = [];
    private readonly Dictionary<Feed, Replacement> lastReplacementByFeed = [];

    private enum FeedKind
    {
        Measurements,
        Forecasts,
        ForwardCurves,
    }

    /// <summary>Returns the next entry of the journal with the issue time that counts.</summary>
    public DecodedEntry Correct(DecodedEntry decoded)
    {
        switch (decoded.Content)
        {
            case SeriesMessage message:
                var feed = GetFeed(message.Series, message.Forecast);
                return Record(feed, message.IssuedAt, decoded.Entry) is { } valuesIssue
                    ? decoded with
                    {
                        Content = message with { IssuedAt = valuesIssue.ToDateTimeOffset() },
                    }
                    : decoded;
            case ForwardCurve curve:
                var curves = new Feed(curve.Series, FeedKind.ForwardCurves);
                return Record(curves, curve.IssuedAt, decoded.Entry) is { } curveIssue
                    ? decoded with
                    {
                        Content = curve with { IssuedAt = curveIssue.ToDateTimeOffset() },
                    }
                    : decoded;
            case ImportEntry import:
                Record(GetFeed(import.Series, import.Forecast), issuedAt: null, decoded.Entry);
                return decoded;
            default:
                return decoded;
        }
    }

    private static Feed GetFeed(string series, bool isForecast) =>
        new(series, isForecast ? FeedKind.Forecasts : FeedKind.Measurements);

    /// <summary>Notes an issue, and returns the time that stands in for it, or null if its own counts.</summary>
    private Instant? Record(Feed feed, DateTimeOffset? issuedAt, JournalEntry entry)
    {
        var claimed = issuedAt?.ToInstant() ?? entry.Time;
        var replacement = FindReplacement(feed, claimed, entry.Time);
        if (entry.Held is null)
        {
            var latest = latestIssueByFeed.GetValueOrDefault(feed, Instant.MinValue);
            latestIssueByFeed[feed] = Instant.Max(latest, replacement ?? claimed);
        }

        return replacement;
    }

    private Instant? FindReplacement(Feed feed, Instant claimed, Instant arrival)
    {
        // The members of an ensemble, and the parts of a curve, arrive one by one and must keep one issue time.
        if (lastReplacementByFeed.TryGetValue(feed, out var last) && last.IsFor(claimed, arrival))
        {
            return last.Time;
        }

        if (claimed <= arrival + ClockTolerance)
        {
            return null;
        }

        var time = ChooseTime(feed, arrival);
        if (feed.Kind != FeedKind.Measurements)
        {
            lastReplacementByFeed[feed] = new Replacement(claimed, time, arrival);
        }

        return time;
    }

    private Instant ChooseTime(Feed feed, Instant arrival)
    {
        var latest = Instant.Max(latestIssueByFeed.GetValueOrDefault(feed, Instant.MinValue), arrival - MaxBackdating);
        return feed.Kind switch
        {
            FeedKind.Measurements => latest,
            FeedKind.Forecasts => latest + StepBetweenForecasts,

            // A curve's issue time also says how long it is valid, and which quotes belong to it.
            _ => Instant.Max(latest, arrival),
        };
    }

    private readonly record struct Feed(string Series, FeedKind Kind);

    private readonly record struct Replacement(Instant Claimed, Instant Time, Instant Arrival)
    {
        public bool IsFor(Instant claimed, Instant arrival) =>
            claimed == Claimed && arrival <= Arrival + CaseProjection.ClockSkew;
    }
}
