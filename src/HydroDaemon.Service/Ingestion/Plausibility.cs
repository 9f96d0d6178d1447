using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Ingestion.LevelChecks;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Service.Ingestion;

/// <summary>
/// Tells a slip of unit or sign from a real extreme. Each method returns why a message should wait for an operator, or
/// null. The limits are wide, since a record flood or a price crisis must pass.
/// </summary>
internal static class Plausibility
{
    // Exchanges cap prices at a few thousand euros, and the dearest days of 2022 averaged under 1,000.
    private static readonly PriceLimits EuroPriceLimits = new(Peak: 10_000, Mean: 2_000);

    // For other currencies the same limits are stated as multiples of the series' own mean, taken as 40 euros.
    private static readonly PriceLimits RelativePriceLimits = new(Peak: 250, Mean: 50);

    // Without a day of prices in such a currency, nothing tells its scale.
    private static readonly PriceLimits UnknownCurrencyLimits = new(Peak: 1e9, Mean: 1e9);

    // Reserve markets are thin, and spike far higher than energy markets.
    private const double ReservePriceLeeway = 10;

    // The mean of less than half a day may be one price spike.
    private const double MinDaysForMeanPrice = 0.5;

    // A wind or solar park at rest draws a little power, as a share of its highest output.
    private const double StandbyDrawShare = 0.05;

    // Until a series has seen most seasons, its first flood may be hundreds of times its highest value so far.
    private const double DaysOfMostSeasons = 300;
    private const double MaxRecordFactor = 10;
    private const double MaxRecordFactorOfYoungSeries = 300;

    private static readonly Duration MaxCurveIssueLead = Duration.FromDays(1);

    /// <param name="seen">The magnitude of the series before these values.</param>
    public static string? GetQuarantineReason(
        SeriesDefinition series,
        Sample[] samples,
        bool isForecast,
        Magnitude seen,
        Instant now
    )
    {
        if (!isForecast && samples is [.., var last] && last.Time.Start > now + GetMaxKnownAhead(series.Kind))
        {
            var time = WireJson.FormatTime(last.Time.Start);
            return $"it has a value for {time}, which cannot be known yet, and is not marked as a forecast";
        }

        var received = Magnitude.Measure(samples);
        return series.IsPrice
            ? CheckPrices(series, received, seen)
            : CheckSign(series, samples, received.CombineWith(seen)) ?? CheckRecord(series, received, seen);
    }

    public static string? GetQuarantineReason(SeriesDefinition series, ForwardCurve curve, Magnitude seen, Instant now)
    {
        if (curve.IssuedAt.ToInstant() > now + MaxCurveIssueLead)
        {
            return "it was issued in the future";
        }

        foreach (var quote in curve.ToForwardQuotes())
        {
            var sample = new Sample(quote.Delivery.Start, quote.Delivery.End, quote.Price);
            if (CheckPrices(series, Magnitude.Measure([sample]), seen) is { } reason)
            {
                return reason;
            }
        }

        return null;
    }

    public static string? GetQuarantineReason(CaseMessage message, Portfolio portfolio, Instant now) =>
        message switch
        {
            ReservoirLevel level => LevelLimits.GetQuarantineReason(level, portfolio, now),
            ReserveResult result => AwardCheck.GetQuarantineReason(result, portfolio),
            _ => null,
        };

    // Prices are fixed ahead of their delivery: energy by up to a month, and reserve by up to a year.
    private static Duration GetMaxKnownAhead(SeriesKind kind) =>
        kind switch
        {
            SeriesKind.Price => Duration.FromDays(35),
            SeriesKind.ReservePrice => Duration.FromDays(400),
            _ => Duration.FromDays(2),
        };

    private static string? CheckPrices(SeriesDefinition series, Magnitude received, Magnitude seen)
    {
        var limits = GetPriceLimits(series, seen);
        var leeway = series.Kind == SeriesKind.ReservePrice ? ReservePriceLeeway : 1;
        var isPeakTooHigh = received.Highest > leeway * limits.Peak;
        var isMeanTooHigh = received.Days >= MinDaysForMeanPrice && received.Mean > leeway * limits.Mean;
        return isPeakTooHigh || isMeanTooHigh
            ? $"prices of {received.Highest:G6} {series.Unit} are beyond any market's"
            : null;
    }

    private static PriceLimits GetPriceLimits(SeriesDefinition series, Magnitude seen)
    {
        if (Units.CurrencyOf(series.Unit) is "EUR" or "CHF" or "GBP" or "USD")
        {
            return EuroPriceLimits;
        }

        return seen is { Days: >= 1, Mean: > 0 }
            ? new PriceLimits(RelativePriceLimits.Peak * seen.Mean, RelativePriceLimits.Mean * seen.Mean)
            : UnknownCurrencyLimits;
    }

    private static string? CheckSign(SeriesDefinition series, Sample[] samples, Magnitude magnitude)
    {
        // A pump's meter may count down.
        if (samples.Length == 0 || series.Kind == SeriesKind.Output)
        {
            return null;
        }

        var isWater = series.Kind is SeriesKind.Inflow or SeriesKind.Snow;
        var minValue = isWater ? 0 : -StandbyDrawShare * magnitude.Highest;
        var lowest = samples.Min(sample => sample.Value);
        return lowest < minValue ? $"{lowest:G6} {series.Unit} is negative" : null;
    }

    private static string? CheckRecord(SeriesDefinition series, Magnitude received, Magnitude seen)
    {
        if (seen is not { Days: >= 1, Highest: > 0 })
        {
            return null;
        }

        var maxFactor = seen.Days >= DaysOfMostSeasons ? MaxRecordFactor : MaxRecordFactorOfYoungSeries;
        if (received.Highest <= seen.Highest * maxFactor)
        {
            return null;
        }

        var factor = received.Highest / seen.Highest;
        return $"{received.Highest:G6} {series.Unit} is {factor:0} times the highest value so far";
    }

    private readonly record struct PriceLimits(double Peak, double Mean);
}
