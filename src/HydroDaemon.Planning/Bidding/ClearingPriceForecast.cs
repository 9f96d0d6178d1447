using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>
/// The marginal prices that the next auction may have, each as likely as the other: what the recent level suggests, with each past surprise.
/// A four-hour block is compared with the same block of other days.
/// </summary>
internal sealed class ClearingPriceForecast
{
    public static readonly ClearingPriceForecast None = new([], 0);

    private const int LookedBack = 120;
    private const int Fewest = 10;

    // Each surprise is spread by these shares of the usual one. Otherwise the best price would sit just below a lucky result.
    private static readonly double[] Spread = [-0.256, -0.105, 0, 0.105, 0.256];

    // From the highest down.
    private readonly double[] prices;

    public ClearingPriceForecast(IEnumerable<double> prices, int results) =>
        (this.prices, ResultCount) = ([.. prices.OrderDescending()], results);

    /// <summary>How many past results stand behind the prices.</summary>
    public int ResultCount { get; }

    public static ClearingPriceForecast ForLot(Case planningCase, PlanningInputs inputs, Lot lot)
    {
        var (product, live) = (planningCase.Portfolio.Reserves[lot.Product], planningCase.Live);
        if (
            product.MarginalPrice is not SeriesParameter source
            || !inputs.Series.TryGetValue(source.Series, out var series)
        )
        {
            return None;
        }

        var (results, period, factor) = (
            new double?[LookedBack],
            lot.Delivery,
            source.Scale * live.ExchangeRateOf(live.FindSeries(source.Series)!)
        );
        for (var i = LookedBack - 1; i >= 0; i--)
        {
            var before =
                product.Period == CalendarStep.FourHours
                    ? live.Zone.AtLeniently(period.Start.InZone(live.Zone).LocalDateTime.PlusDays(-1)).ToInstant()
                    : period.Start - Duration.Epsilon;
            period = product.DeliveryContaining(before, live.Zone);
            results[i] = series.Measured.AverageOver(period) is { Coverage: > 0.5 } result
                ? Math.Max(0, factor * result.Mean)
                : null;
        }

        return FromResults(results);
    }

    /// <param name="results">Of the auctions up to the last before the next one; null where one is not known.</param>
    public static ClearingPriceForecast FromResults(double?[] results)
    {
        // In logarithms above a floor, since prices can be near 0. The level is the mean of the last result and the level before it.
        var (known, floor) = (results.OfType<double>().ToList(), 1e-6 + (0.05 * results.Average() ?? 0));
        var (logs, levels) = (
            Array.ConvertAll(results, result => result is { } price ? Math.Log(price + floor) : (double?)null),
            new double?[results.Length]
        );
        for (var (i, level) = (0, (double?)null); i < results.Length; i++)
        {
            levels[i] = level = ((level + logs[i]) / 2) ?? logs[i] ?? level;
        }

        // Each result against the level as many auctions before it as lie between the last result and the next.
        var pairs = logs.Skip(results.Length - Array.FindLastIndex(results, result => result is not null))
            .Zip(levels)
            .Where(pair => pair is (not null, not null))
            .Select(pair => (Result: pair.First!.Value, Level: pair.Second!.Value))
            .ToList();
        if (pairs.Count < Fewest)
        {
            return new ClearingPriceForecast(known, known.Count);
        }

        var slope = Fit.Line([.. pairs.Select(pair => pair.Level)], [.. pairs.Select(pair => pair.Result)]).B;
        var next = pairs.ConvertAll(pair =>
            pair.Result + ((double.IsFinite(slope) ? Math.Clamp(slope, 0, 1) : 1) * (levels[^1]!.Value - pair.Level))
        );
        var surprise = next.PopulationStandardDeviation();
        return new ClearingPriceForecast(
            next.SelectMany(log => Spread.Select(share => Math.Max(0, Math.Exp(log + (share * surprise)) - floor))),
            known.Count
        );
    }

    public double? WinProbability(double price) =>
        ResultCount == 0
            ? null
            : (double)Search.FirstIndexWhere(prices.Length, i => prices[i] < price - 1e-9) / prices.Length;

    /// <summary>The price in whole cents, from the cost to the cap, at which <c>(price − cost) · chance</c> is greatest.</summary>
    public double BestPayAsBidPrice(double cost, double cap) =>
        prices
            .Select(price => Math.Floor((100 * Math.Min(price, cap)) + 1e-7) / 100)
            .Where(price => price > cost)
            .Reverse()
            .Prepend(cost)
            .MaxBy(price => (price - cost) * WinProbability(price));
}
