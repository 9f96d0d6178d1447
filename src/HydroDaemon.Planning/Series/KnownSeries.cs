using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <summary>Holds all that is known of one series at one instant.</summary>
/// <param name="Measured">The values that are certain. For a price, they may include tomorrow.</param>
/// <param name="Forecast">The forecast values. For an ensemble, they are the mean of its members.</param>
internal sealed record KnownSeries(TimeSeries Measured, TimeSeries Forecast)
{
    public static readonly KnownSeries Empty = new(TimeSeries.Empty, TimeSeries.Empty);

    private static readonly LocalTime PricePublicationTime = new(13, 0);
    private static readonly LocalTime MeasurementPublicationTime = new(6, 0);

    /// <summary>The members of the latest forecast if it is an ensemble, and otherwise none.</summary>
    public IReadOnlyList<TimeSeries> EnsembleMembers { get; init; } = [];

    /// <summary>The quotes of the latest forward curve.</summary>
    public IReadOnlyList<ForwardQuote> Forwards { get; init; } = [];

    /// <summary>
    /// The rows of a history file that were known at an instant. A day's prices are known from 13:00 on the day before,
    /// and anything that is measured from 06:00 on the day after.
    /// </summary>
    public static TimeSeries HistoryKnownAt(TimeSeries history, SeriesDefinition series, DateTimeZone zone, Instant at)
    {
        var now = at.InZone(zone).LocalDateTime;
        var hasPublishedToday = now.TimeOfDay >= PublicationTimeOf(series);
        var lastPublication = hasPublishedToday ? now.Date : now.Date.PlusDays(-1);
        if (series.IsPrice)
        {
            var endOfDayAhead = zone.StartOfDay(lastPublication.PlusDays(2));
            return history.StartingBefore(endOfDayAhead);
        }

        return history.EndingBy(zone.StartOfDay(lastPublication));
    }

    /// <summary>The local time at which another day of a series' history is taken to become known.</summary>
    public static LocalTime PublicationTimeOf(SeriesDefinition series) =>
        series.IsPrice ? PricePublicationTime : MeasurementPublicationTime;

    /// <summary>Multiplies all values and quotes by an exchange rate.</summary>
    public KnownSeries ScaledBy(double rate)
    {
        if (rate == 1)
        {
            return this;
        }

        var members = EnsembleMembers.Select(member => member.ScaledBy(rate)).ToList();
        var quotes = Forwards.Select(quote => quote with { Price = rate * quote.Price }).ToList();
        return this with
        {
            Measured = Measured.ScaledBy(rate),
            Forecast = Forecast.ScaledBy(rate),
            EnsembleMembers = members,
            Forwards = quotes,
        };
    }
}
