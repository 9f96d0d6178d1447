using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Projection.Norms;

namespace HydroDaemon.Service.Ingestion.SeriesChecks;

/// <summary>Finds values that no repetition makes true: gap marks, wrong signs and prices that no market allows.</summary>
internal static class ImpossibleValues
{
    // Europe's day-ahead auctions have cleared from −500 to 4,000. The limits move outward in steps of 100 and 500 once
    // prices come near them, so these leave some room. The dearest days of 2022 averaged under 1,000.
    private static readonly PriceLimits EuropeanLimits = new(Floor: -700, Cap: 5_000, Level: 2_000);
    private static readonly PriceLimits PoundAndDollarLimits = new(Floor: -1_000, Cap: 10_000, Level: 2_000);

    // For other currencies the limits are multiples of the series' usual level, taken as 40 euros.
    private static readonly PriceLimits RelativeLimits = new(Floor: -25, Cap: 250, Level: 50);

    // Reserve markets are thin, and spike this many times higher than energy markets.
    private const double ReservePriceLeeway = 20;

    // A wind or solar park at rest draws a little power, as a share of its highest output.
    private const double StandbyDrawShare = 0.05;

    // A series that climbs to a new record may pass through 999 on its way.
    private const double GapMarkLeeway = 1.5;

    // Loggers and databases write these, with either sign, where they have no value.
    private static readonly double[] GapMarks =
    [
        999,
        999.9,
        999.99,
        9_999,
        9_999.9,
        9_999.99,
        99_999,
        99_999.9,
        999_999,
        9_999_999,
        32_767,
        32_768,
        65_535,
    ];

    /// <summary>Returns what is impossible about the values, or null.</summary>
    public static string? Check(SeriesDefinition series, DaySummary values, SeriesNorm norm)
    {
        if (FindGapMark(values, norm) is { } mark)
        {
            return $"{mark:G7} looks like the mark of a gap, for which a message has null";
        }

        return series.IsPrice ? CheckMarketLimits(series, values, norm) : CheckSign(series, values, norm);
    }

    // A mark that lies within the series' usual range may be a value.
    private static double? FindGapMark(DaySummary values, SeriesNorm norm)
    {
        if (GapMarks.Contains(-values.Low) && values.Low < norm.Year.Low.Low)
        {
            return values.Low;
        }

        var isOutOfRange = norm.Year.Count > 0 && values.High > GapMarkLeeway * norm.Year.Peak.High;
        return isOutOfRange && GapMarks.Contains(values.High) ? values.High : null;
    }

    private static string? CheckMarketLimits(SeriesDefinition series, DaySummary values, SeriesNorm norm)
    {
        if (FindPriceLimits(series, norm) is not { } limits)
        {
            return null;
        }

        if (values.Low < limits.Floor)
        {
            return $"a price of {values.Low:G6} {series.Unit} is below any market's floor";
        }

        var leeway = series.Kind == SeriesKind.ReservePrice ? ReservePriceLeeway : 1;
        var isTooHigh = values.High > leeway * limits.Cap || (values.HasLevel && values.Level > leeway * limits.Level);
        return isTooHigh ? $"prices of {values.High:G6} {series.Unit} are beyond any market's" : null;
    }

    /// <summary>Returns null for a currency whose scale nothing tells yet.</summary>
    private static PriceLimits? FindPriceLimits(SeriesDefinition series, SeriesNorm norm)
    {
        switch (Units.CurrencyOf(series.Unit))
        {
            case "EUR" or "CHF":
                return EuropeanLimits;
            case "GBP" or "USD":
                return PoundAndDollarLimits;
            default:
                var scale = norm.Year.Level.High;
                return scale > 0 ? RelativeLimits.ScaleBy(scale) : null;
        }
    }

    private static string? CheckSign(SeriesDefinition series, DaySummary values, SeriesNorm norm)
    {
        // A pump's meter may count down.
        if (values.Low >= 0 || series.Kind == SeriesKind.Output)
        {
            return null;
        }

        var minValue = series.IsWater ? 0 : -StandbyDrawShare * Math.Max(values.High, norm.Year.Peak.High);
        return values.Low < minValue ? $"{values.Low:G6} {series.Unit} is negative" : null;
    }

    private sealed record PriceLimits(double Floor, double Cap, double Level)
    {
        public PriceLimits ScaleBy(double factor) => new(factor * Floor, factor * Cap, factor * Level);
    }
}
