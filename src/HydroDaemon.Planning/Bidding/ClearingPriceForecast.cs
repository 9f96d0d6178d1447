using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Deliveries;
using HydroDaemon.Planning.Series;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>Forecasts the clearing price of the next auction, as a set of equally likely prices.</summary>
/// <remarks>
/// The forecast is a regression on an exponentially smoothed level, with the past residuals as its distribution. With
/// p(i) the clearing price of past auction i, and n the last of those auctions:
/// <code>
/// y(i)     = ln(p(i) + shift)                        the shift keeps prices near 0 from dominating
/// level(i) = (level(i−1) + y(i)) / 2                 unchanged where p(i) is not known
/// y(i + h) = α + β · level(i) + residual(i)          by least squares, with β then held within 0 and 1
/// z(i)     = y(i + h) + β · (level(n) − level(i))    which is α + β · level(n) + residual(i)
/// price    = max(0, exp(z(i) + k · σ) − shift)       for each i and each kernel offset k
/// </code>
/// The lead h counts the auctions from the last known result to the next one, so it is 1 unless results are late. Each
/// z(i) is the next log price if residual i came again, and σ is the standard deviation of the z(i).
/// </remarks>
internal sealed class ClearingPriceForecast
{
    /// <summary>The forecast where no past results are known.</summary>
    public static readonly ClearingPriceForecast None = new([], resultCount: 0);

    // A longer memory gives more residuals, and follows a change in the market more slowly.
    private const int PastAuctionCount = 120;

    // With fewer observations no line is fitted, and the past prices themselves are the forecast.
    private const int MinObservations = 10;

    // An auction's result is known if the series covers more than this share of its delivery.
    private const double MinCoverage = 0.5;

    // The shift is this share of the mean price, plus a minimum that keeps the logarithm finite if all prices are 0.
    private const double ShiftShareOfMean = 0.05;
    private const double MinShift = 1e-6;

    // A chance below this rests on fewer than six of the past auctions.
    private const double MinTrustedProbability = 0.05;

    private const double CentsPerUnit = 100;

    // Keeps a price in whole cents from being rounded down to the cent below by floating-point error.
    private const double NoiseCents = 1e-7;

    // A normal kernel with a bandwidth of 0.2 σ, at its 10th, 30th, 50th, 70th and 90th percentile. Without this
    // smoothing, the best price to ask would sit just below some lucky past result.
    private static readonly double[] KernelOffsets = [-0.256, -0.105, 0, 0.105, 0.256];

    private readonly double[] descendingPrices;

    /// <param name="prices">Equally likely clearing prices, per MW and hour.</param>
    public ClearingPriceForecast(IEnumerable<double> prices, int resultCount)
    {
        descendingPrices = [.. prices.OrderDescending()];
        ResultCount = resultCount;
    }

    /// <summary>How many past results the forecast rests on.</summary>
    public int ResultCount { get; }

    /// <summary>Forecasts a lot's clearing price from the series that records the product's past ones.</summary>
    public static ClearingPriceForecast ForLot(Case planningCase, PlanningInputs inputs, Lot lot)
    {
        var product = planningCase.Portfolio.Reserves[lot.Product];
        if (product.MarginalPrice is not SeriesParameter source)
        {
            return None;
        }

        if (!inputs.Series.TryGetValue(source.Series, out var series))
        {
            return None;
        }

        var horizon = planningCase.Live;
        var toCaseCurrency = source.Scale * horizon.ExchangeRateOf(horizon.FindSeries(source.Series)!);
        var results = new double?[PastAuctionCount];
        var delivery = lot.Delivery;
        for (var i = results.Length - 1; i >= 0; i--)
        {
            delivery = FindComparableDeliveryBefore(delivery, product, horizon.TimeZone);
            results[i] = ReadResult(series.Measured, delivery, toCaseCurrency);
        }

        return FromResults(results);
    }

    /// <param name="results">
    /// The clearing prices of consecutive auctions, up to the one before the next. Null where one is not known.
    /// </param>
    public static ClearingPriceForecast FromResults(double?[] results)
    {
        var knownPrices = results.OfType<double>().ToList();
        if (knownPrices.Count == 0)
        {
            return None;
        }

        var shift = MinShift + (ShiftShareOfMean * knownPrices.Average());
        var logPrices = Array.ConvertAll(results, result => ToShiftedLog(result, shift));
        var levels = SmoothLevels(logPrices);
        var observations = PairWithEarlierLevels(logPrices, levels);
        if (observations.Count < MinObservations)
        {
            return new ClearingPriceForecast(knownPrices, knownPrices.Count);
        }

        var slope = FitSlope(observations);
        var latestLevel = levels[^1]!.Value;
        var nextLogPrices = observations.ConvertAll(past => past.LogPrice + (slope * (latestLevel - past.Level)));
        return new ClearingPriceForecast(ToSmoothedPrices(nextLogPrices, shift), knownPrices.Count);
    }

    /// <summary>The probability that the auction clears at this price or above. Null without past results.</summary>
    public double? WinProbability(double price)
    {
        if (ResultCount == 0)
        {
            return null;
        }

        var lowestWinningClearingPrice = price - Ladder.PriceTolerance;
        var winCount = Search.FirstIndexWhere(descendingPrices.Length, i =>
            descendingPrices[i] < lowestWinningClearingPrice
        );
        return (double)winCount / descendingPrices.Length;
    }

    /// <summary>
    /// Finds the price in whole cents, from the cost to the cap, that maximises (price − cost) · P(price wins). Of
    /// equally good prices it returns the lowest.
    /// </summary>
    /// <remarks>
    /// The top of the forecast rests on one or two past spikes, and a bid that waits for the next one earns less than
    /// it promises. Such a price is asked only if no likelier one covers the cost.
    /// </remarks>
    public double BestPayAsBidPrice(double cost, double cap) =>
        FindBestPrice(cost, cap, MinTrustedProbability) ?? FindBestPrice(cost, cap, minProbability: 0) ?? cost;

    /// <summary>Returns null if no price with at least some chance of winning has a margin.</summary>
    private double? FindBestPrice(double cost, double cap, double minProbability)
    {
        double? bestPrice = null;
        var bestExpectedMargin = 0.0;

        // Between two forecast prices the probability stays the same, so only those prices and the cap can be best.
        foreach (var clearingPrice in Enumerable.Reverse(descendingPrices))
        {
            var price = RoundDownToCent(Math.Min(clearingPrice, cap));
            var winProbability = WinProbability(price) ?? 0;
            var expectedMargin = (price - cost) * winProbability;
            if (winProbability >= minProbability && expectedMargin > bestExpectedMargin)
            {
                bestPrice = price;
                bestExpectedMargin = expectedMargin;
            }
        }

        return bestPrice;
    }

    /// <summary>Finds the previous delivery or, for an hour or a block of hours, the same one a day before.</summary>
    private static Interval FindComparableDeliveryBefore(Interval delivery, ReserveProduct product, DateTimeZone zone)
    {
        if (product.Period >= CalendarStep.Day)
        {
            return product.DeliveryContaining(delivery.Start - Duration.Epsilon, zone);
        }

        var sameTimeDayBefore = delivery.Start.InZone(zone).LocalDateTime.PlusDays(-1);
        return product.DeliveryContaining(zone.AtLeniently(sameTimeDayBefore).ToInstant(), zone);
    }

    private static double? ReadResult(TimeSeries clearingPrices, Interval delivery, double toCaseCurrency)
    {
        var average = clearingPrices.AverageOver(delivery);
        return average.Coverage > MinCoverage ? Math.Max(0, toCaseCurrency * average.Mean) : null;
    }

    private static double? ToShiftedLog(double? result, double shift) =>
        result is { } price ? Math.Log(price + shift) : null;

    /// <summary>By auction, the smoothed level after it. Null before the first known result.</summary>
    private static double?[] SmoothLevels(double?[] logPrices)
    {
        var levels = new double?[logPrices.Length];
        double? level = null;
        for (var i = 0; i < logPrices.Length; i++)
        {
            if (logPrices[i] is { } logPrice)
            {
                level = level is { } previousLevel ? (previousLevel + logPrice) / 2 : logPrice;
            }

            levels[i] = level;
        }

        return levels;
    }

    /// <summary>Pairs each known result with the level from which it would be forecast at today's lead.</summary>
    private static List<Observation> PairWithEarlierLevels(double?[] logPrices, double?[] levels)
    {
        var lead = logPrices.Length - Array.FindLastIndex(logPrices, logPrice => logPrice is not null);
        var observations = new List<Observation>();
        for (var i = 0; i + lead < logPrices.Length; i++)
        {
            if (levels[i] is { } level && logPrices[i + lead] is { } logPrice)
            {
                observations.Add(new Observation(level, logPrice));
            }
        }

        return observations;
    }

    /// <summary>Fits β, which runs from 0 if the level says nothing to 1 if prices follow it in full.</summary>
    private static double FitSlope(List<Observation> observations)
    {
        double[] levels = [.. observations.Select(observation => observation.Level)];
        double[] logPrices = [.. observations.Select(observation => observation.LogPrice)];
        var slope = Fit.Line(levels, logPrices).B;

        // A level that has never moved gives no slope.
        return double.IsFinite(slope) ? Math.Clamp(slope, 0, 1) : 1;
    }

    /// <summary>Spreads each log price over the kernel, and turns it back into prices.</summary>
    private static List<double> ToSmoothedPrices(List<double> logPrices, double shift)
    {
        var standardDeviation = logPrices.PopulationStandardDeviation();
        var prices = new List<double>();
        foreach (var logPrice in logPrices)
        {
            foreach (var offset in KernelOffsets)
            {
                prices.Add(Math.Max(0, Math.Exp(logPrice + (offset * standardDeviation)) - shift));
            }
        }

        return prices;
    }

    private static double RoundDownToCent(double price) =>
        Math.Floor((CentsPerUnit * price) + NoiseCents) / CentsPerUnit;

    /// <summary>An observation for the regression is a level, and the log price that followed it.</summary>
    private readonly record struct Observation(double Level, double LogPrice);
}
