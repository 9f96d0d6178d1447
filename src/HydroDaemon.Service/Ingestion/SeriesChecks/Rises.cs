using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Projection.Norms;

namespace HydroDaemon.Service.Ingestion.SeriesChecks;

/// <summary>Finds values that are far above what is usual for their series.</summary>
/// <remarks>
/// Prices and flows are roughly lognormal, so a limit lies a multiple of their own spread above the high days:
/// <code>
/// limit = high · (high / median)²
/// </code>
/// The factor has bounds by kind of series. A calm series thus has a narrow limit, and a flashy one a wide limit.
/// </remarks>
internal static class Rises
{
    // A tenfold day is mostly beyond this. The steepest real rise of a day's price has been 2.6-fold.
    private const double MinFactor = 4;

    // A few days show neither the weekdays nor the weather.
    private const int MinDaysForPrices = 14;
    private const double YoungPriceFactor = 6;
    private const double MaxPriceFactor = 8;

    // One hour may be this much above the spikes of the last year, however calm the last weeks were.
    private const double SpikeLeeway = 1.5;

    // A reserve market shows its spikes only over months.
    private const int MinDaysForReserve = 40;
    private const double MaxReserveFactor = 100;

    // A record flood has been 11 times the high days of its season, and 27 times those of the weeks before it.
    private const double MaxFloodFactor = 15;
    private const double FloodFactorWithoutSeason = 40;

    // One or two years may have had no flood in a season.
    private const int MinDaysForSeason = 20;
    private const int DaysOfThreeSeasons = 100;
    private const double MinFloodFactorOfFewYears = 10;

    // Once a park or a load has seen most seasons, its high days are near its capacity.
    private const int DaysOfMostSeasons = 300;
    private const double CapacityFactor = 2;
    private const int DaysOfMostWeathers = 28;
    private const double YoungCapacityFactor = 6;

    // Snow differs widely between years, and a machine may have idled through the last one.
    private const double RecordFactor = 10;

    // Where next to nothing is known, only a slip by a thousand stands out.
    private const double UnknownFactor = 200;

    public static Jump? Find(SeriesDefinition series, DaySummary values, SeriesNorm norm) =>
        series.Kind switch
        {
            SeriesKind.Price => FindInPrices(values, norm),
            SeriesKind.ReservePrice => FindInReservePrices(values, norm),
            SeriesKind.Inflow => FindInFlows(values, norm),
            _ => Compare(values.Peak, norm.Year.Peak.High, GetFactorOnYear(series.Kind, norm.Year.Count), norm),
        };

    private static Jump? FindInPrices(DaySummary values, SeriesNorm norm)
    {
        var recent = norm.Recent;
        var minFactor = recent.Count < MinDaysForPrices ? YoungPriceFactor : MinFactor;
        var factor = ComputeFactor(recent.Level, minFactor, MaxPriceFactor);
        if (values.HasLevel && Compare(values.Level, recent.Level.High, factor, norm) is { } jump)
        {
            return jump;
        }

        var spike = Compare(values.High, recent.Peak.High, factor, norm);
        return spike is not null && values.High > SpikeLeeway * norm.Year.Peak.High ? spike : null;
    }

    // Single blocks spike without bounds, so even a message of one block is compared with the peaks.
    private static Jump? FindInReservePrices(DaySummary values, SeriesNorm norm)
    {
        var minFactor = norm.Year.Count < MinDaysForReserve ? MaxReserveFactor : MinFactor;
        var factor = ComputeFactor(norm.Year.Peak, minFactor, MaxReserveFactor);
        var usual = values.HasLevel ? norm.Recent.Level.High : norm.Recent.Peak.High;
        var jump = Compare(values.Level, usual, factor, norm);
        return jump is not null && values.Level > SpikeLeeway * norm.Year.Peak.High ? jump : null;
    }

    private static Jump? FindInFlows(DaySummary values, SeriesNorm norm)
    {
        var season = norm.Season.Value;
        var isAfterGap = norm.Latest is null;
        if (season.Count < MinDaysForSeason)
        {
            var factor = isAfterGap ? UnknownFactor : FloodFactorWithoutSeason;
            return Compare(values.Level, norm.Recent.Level.High, factor, norm);
        }

        var minFactor = season.Count < DaysOfThreeSeasons ? MinFloodFactorOfFewYears : MinFactor;

        // The crest of a flood is far above its day's mean, and the history may have only such means.
        var floodFactor = values.HasLevel ? ComputeFactor(season.Level, minFactor, MaxFloodFactor) : MaxFloodFactor;
        var usual = Math.Max(season.Level.High, isAfterGap ? 0 : norm.Recent.Level.High);
        return Compare(values.Level, usual, floodFactor, norm)
            ?? Compare(values.High, usual, FloodFactorWithoutSeason, norm);
    }

    private static double GetFactorOnYear(SeriesKind kind, int knownDays)
    {
        if (kind is SeriesKind.Snow or SeriesKind.Output)
        {
            return knownDays >= DaysOfMostSeasons ? RecordFactor : UnknownFactor;
        }

        return knownDays switch
        {
            >= DaysOfMostSeasons => CapacityFactor,
            >= DaysOfMostWeathers => YoungCapacityFactor,
            _ => UnknownFactor,
        };
    }

    private static double ComputeFactor(UsualRange range, double min, double max) =>
        Math.Clamp(range.Spread * range.Spread, min, max);

    private static Jump? Compare(double value, double usual, double factor, SeriesNorm norm) =>
        usual > 0 && value > factor * usual ? Jump.Create(value, usual, norm.Year.Count) : null;
}
