using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <summary>
/// Tells where the last measured value and the last forecast value end, or null if there is none. From these it follows
/// whether a feed has gone silent.
/// </summary>
internal readonly record struct SeriesEnds(Instant? Measured, Instant? Forecast);

/// <summary>Collects what messages have said of one series: measurements, forecasts and forward quotes.</summary>
internal sealed class SeriesFeed
{
    /// <summary>How long a forecast stands in for a measurement that never came.</summary>
    public static readonly Duration ForecastRetention = Duration.FromDays(60);

    /// <summary>How long after its issue a forward curve is still used.</summary>
    public static readonly Duration ForwardCurveValidity = Duration.FromDays(30);

    // Base and peak products may come in messages of their own, so quotes issued this close together form one curve.
    private static readonly Duration SameCurveWindow = Duration.FromHours(12);

    private readonly RevisedSamples measured = new();
    private readonly SortedDictionary<string, RevisedSamples> forecastByMember = new(StringComparer.Ordinal);
    private readonly Dictionary<ForwardProduct, IssuedQuote> quoteByProduct = [];

    public SeriesEnds Ends => new(measured.End, forecastByMember.Values.Max(member => member.End));

    private IEnumerable<IssuedSample> ForecastsOfAllMembers =>
        forecastByMember.Values.SelectMany(member => member.Entries);

    /// <summary>Adds the values of one message.</summary>
    /// <param name="samples">The values, in order.</param>
    /// <param name="isForecast">Whether the values are a forecast, rather than measurements.</param>
    /// <param name="member">The name of a forecast's ensemble member, or empty if it is not part of one.</param>
    public void Add(Sample[] samples, Instant issuedAt, bool isForecast, string member = "")
    {
        var revisions = isForecast ? GetOrAddMember(member) : measured;
        revisions.Add(samples, issuedAt);
    }

    /// <summary>Adds forward quotes. Each replaces the quote for its product, unless that was issued later.</summary>
    public void Add(IEnumerable<ForwardQuote> quotes, Instant issuedAt)
    {
        foreach (var quote in quotes)
        {
            var product = new ForwardProduct(quote.Delivery, quote.IsPeak);
            var isOutdated = quoteByProduct.TryGetValue(product, out var existing) && existing.IssuedAt > issuedAt;
            if (!isOutdated)
            {
                quoteByProduct[product] = new IssuedQuote(quote, issuedAt);
            }
        }
    }

    /// <summary>Forgets what no plan from this instant on will use.</summary>
    /// <param name="historyWindow">How far back measurements are used.</param>
    public void DropExpired(Instant now, Duration historyWindow)
    {
        foreach (var (product, quote) in quoteByProduct.ToList())
        {
            if (quote.IssuedAt < now - ForwardCurveValidity)
            {
                quoteByProduct.Remove(product);
            }
        }

        measured.DropEndingBy((now - historyWindow).ToUnixTimeSeconds());
        foreach (var member in forecastByMember.Values)
        {
            member.DropEndingBy((now - ForecastRetention).ToUnixTimeSeconds());
        }
    }

    /// <summary>
    /// Combines the messages with a history file. Where both have a value, the message's counts. All messages added so
    /// far count as known.
    /// </summary>
    /// <param name="history">The rows of the file that are known by <paramref name="now"/>.</param>
    /// <param name="historyWindow">How far back the measurements from messages are used.</param>
    public KnownSeries KnownAt(TimeSeries history, Instant now, Duration historyWindow)
    {
        var measurements = measured.ToSeries().EndingAfter(now - historyWindow).FillGapsFrom(history);
        var forecast = ComputeMeanForecast().EndingAfter(now - ForecastRetention);
        return new KnownSeries(measurements, forecast)
        {
            EnsembleMembers = GetLatestEnsemble(now),
            Forwards = GetLatestForwardCurve(now),
        };
    }

    private RevisedSamples GetOrAddMember(string member)
    {
        if (!forecastByMember.TryGetValue(member, out var revisions))
        {
            revisions = new RevisedSamples();
            forecastByMember[member] = revisions;
        }

        return revisions;
    }

    /// <summary>For each instant, averages the members of the latest issue that reaches it.</summary>
    /// <remarks>Members are averaged only if they have the same issue time and the same intervals.</remarks>
    private TimeSeries ComputeMeanForecast()
    {
        var means = new RevisedSamples();
        foreach (var issue in ForecastsOfAllMembers.GroupBy(entry => entry.IssuedAt, entry => entry.Sample))
        {
            foreach (var period in issue.GroupBy(sample => (sample.Start, sample.End)))
            {
                var mean = period.Average(sample => sample.Value);
                means.Add(new Sample(period.Key.Start, period.Key.End, mean), issuedAt: issue.Key);
            }
        }

        return means.ToSeries();
    }

    /// <summary>The members of the latest issue that reach into the future. A single one is no ensemble.</summary>
    private List<TimeSeries> GetLatestEnsemble(Instant now)
    {
        var latestIssue = ForecastsOfAllMembers.Max(entry => (Instant?)entry.IssuedAt);
        var members = new List<TimeSeries>();
        foreach (var revisions in forecastByMember.Values)
        {
            var latestEntries = revisions.Entries.Where(entry => entry.IssuedAt == latestIssue);
            var member = new TimeSeries(latestEntries.Select(entry => entry.Sample).ToArray());
            if (!member.IsEmpty && member.End > now)
            {
                members.Add(member);
            }
        }

        return members.Count > 1 ? members : [];
    }

    /// <summary>The quotes of the latest curve that are still valid, in the order of their deliveries.</summary>
    private List<ForwardQuote> GetLatestForwardCurve(Instant now)
    {
        if (quoteByProduct.Count == 0)
        {
            return [];
        }

        var latestIssue = quoteByProduct.Values.Max(issued => issued.IssuedAt);
        var cutoff = Instant.Max(latestIssue - SameCurveWindow, now - ForwardCurveValidity);
        return quoteByProduct
            .Values.Where(issued => issued.IssuedAt > cutoff)
            .Select(issued => issued.Quote)
            .OrderBy(quote => (quote.Delivery.Start, quote.Delivery.End, quote.IsPeak))
            .ToList();
    }

    /// <summary>Identifies what a quote is for.</summary>
    private readonly record struct ForwardProduct(Interval Delivery, bool IsPeak);

    /// <summary>Pairs a quote with the time at which its sender issued it.</summary>
    private readonly record struct IssuedQuote(ForwardQuote Quote, Instant IssuedAt);
}
