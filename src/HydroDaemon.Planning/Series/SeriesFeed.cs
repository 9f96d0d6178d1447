using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <summary>A quote for the mean price of all hours of a delivery, or of its peak ones.</summary>
internal sealed record ForwardQuote(Interval Delivery, bool IsPeak, double Price);

/// <summary>What is known of one series at one instant.</summary>
internal sealed record KnownSeries(TimeSeries Measured, TimeSeries Forecast)
{
    public static readonly KnownSeries Empty = new(TimeSeries.Empty, TimeSeries.Empty);

    /// <summary>The members of the latest forecast, if it is an ensemble.</summary>
    public IReadOnlyList<TimeSeries> EnsembleMembers { get; init; } = [];

    public IReadOnlyList<ForwardQuote> Forwards { get; init; } = [];

    public KnownSeries ScaledBy(double rate) =>
        rate == 1
            ? this
            : new(Measured.ScaledBy(rate), Forecast.ScaledBy(rate))
            {
                EnsembleMembers = [.. EnsembleMembers.Select(member => member.ScaledBy(rate))],
                Forwards = [.. Forwards.Select(product => product with { Price = rate * product.Price })],
            };

    /// <summary>
    /// The rows of a history file that were known at an instant: prices from 13:00 on the day before,
    /// and anything measured from 06:00 on the day after.
    /// </summary>
    public static TimeSeries HistoryKnownAt(TimeSeries history, SeriesDefinition series, DateTimeZone zone, Instant at)
    {
        var now = at.InZone(zone).LocalDateTime;
        var hasCome = now.TimeOfDay >= PublicationTimeOf(series);
        return series.IsPrice
            ? history.StartingBefore(zone.StartOfDay(now.Date.PlusDays(hasCome ? 2 : 1)))
            : history.EndingBy(zone.StartOfDay(now.Date.PlusDays(hasCome ? 0 : -1)));
    }

    public static LocalTime PublicationTimeOf(SeriesDefinition series) => new(series.IsPrice ? 13 : 6, 0);
}

/// <summary>Everything that messages have said of one series.</summary>
internal sealed class SeriesFeed
{
    /// <summary>How long a forecast stands in for a measurement that never came.</summary>
    public static readonly Duration ForecastRetention = Duration.FromDays(60);

    /// <summary>How long a forward curve counts.</summary>
    public static readonly Duration ForwardCurveValidity = Duration.FromDays(30);

    // Base and peak may come in messages of their own.
    private static readonly Duration OneCurve = Duration.FromHours(12);

    private readonly Dictionary<(Interval, bool), (ForwardQuote Product, Instant IssuedAt)> quotes = [];
    private readonly RevisedSamples measured = new();
    private readonly SortedDictionary<string, RevisedSamples> forecasts = new(StringComparer.Ordinal);

    /// <summary>The end of the last measured value, and of the last forecast one.</summary>
    public (Instant? Measured, Instant? Forecast) Ends => (measured.End, forecasts.Values.Max(member => member.End));

    /// <param name="member">For a forecast, its ensemble member, or empty.</param>
    public void Add(Sample[] samples, Instant issuedAt, bool forecast, string member = "")
    {
        var revisions =
            !forecast ? measured
            : forecasts.TryGetValue(member, out var known) ? known
            : forecasts[member] = new RevisedSamples();
        revisions.Add(samples, issuedAt);
    }

    public void Add(IEnumerable<ForwardQuote> products, Instant issuedAt)
    {
        foreach (
            var product in products.Where(product =>
                !(quotes.TryGetValue((product.Delivery, product.IsPeak), out var old) && old.IssuedAt > issuedAt)
            )
        )
        {
            quotes[(product.Delivery, product.IsPeak)] = (product, issuedAt);
        }
    }

    /// <summary>Lets go of what no plan from this instant on will use.</summary>
    public void DropExpired(Instant now, Duration memory)
    {
        quotes
            .Where(quote => quote.Value.IssuedAt < now - ForwardCurveValidity)
            .ToList()
            .ForEach(quote => quotes.Remove(quote.Key));
        measured.DropEndingBy((now - memory).ToUnixTimeSeconds());
        foreach (var member in forecasts.Values)
        {
            member.DropEndingBy((now - ForecastRetention).ToUnixTimeSeconds());
        }
    }

    /// <summary>The messages on top of the rows known from a history file.</summary>
    public KnownSeries KnownAt(TimeSeries history, Instant now, Duration memory) =>
        new(
            measured.ToSeries().EndingAfter(now - memory).FillGapsFrom(history),
            Forecast().EndingAfter(now - ForecastRetention)
        )
        {
            EnsembleMembers = Members(now),
            Forwards = Curve(now),
        };

    private List<TimeSeries> Members(Instant now)
    {
        var latest = forecasts.Values.SelectMany(member => member.Entries).Max(entry => (Instant?)entry.IssuedAt);
        var members = forecasts
            .Values.Select(member => new TimeSeries(
                member.Entries.Where(entry => entry.IssuedAt == latest).Select(entry => entry.Sample).ToArray()
            ))
            .Where(member => !member.IsEmpty && member.End > now)
            .ToList();
        return members.Count > 1 ? members : [];
    }

    private List<ForwardQuote> Curve(Instant now)
    {
        var latest = quotes.Values.Max(quote => (Instant?)quote.IssuedAt);
        return
        [
            .. quotes
                .Values.Where(quote =>
                    quote.IssuedAt > latest - OneCurve && quote.IssuedAt > now - ForwardCurveValidity
                )
                .Select(quote => quote.Product)
                .OrderBy(product => (product.Delivery.Start, product.Delivery.End, product.IsPeak)),
        ];
    }

    // For each instant, the mean over the members of the latest issue that reaches it.
    private TimeSeries Forecast()
    {
        var merged = new RevisedSamples();
        foreach (
            var issue in forecasts
                .Values.SelectMany(member => member.Entries)
                .GroupBy(entry => entry.IssuedAt, entry => entry.Sample)
        )
        {
            foreach (var members in issue.GroupBy(sample => (sample.Start, sample.End)))
            {
                merged.Add(
                    new Sample(members.Key.Start, members.Key.End, members.Average(sample => sample.Value)),
                    issue.Key
                );
            }
        }

        return merged.ToSeries();
    }
}
