using System.Globalization;
using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans.Deliveries;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Tests.Bidding;

/// <summary>Paid as bid, a step asks the price that maximises its margin times its probability of winning.</summary>
public class ClearingPriceForecastTests
{
    // The auction clears at 5, 20, 30, 32 or 60, each as likely as the others.
    [Theory]
    [InlineData(10, 1000, 30, 0.6)] // 20 earns 10 · 4/5, 30 earns 20 · 3/5, 32 earns 22 · 2/5, and 60 earns 50 · 1/5.
    [InlineData(10, 25, 25, 0.6)] // The cap earns 15 · 3/5, which is still more than 20 does.
    [InlineData(25, 1000, 60, 0.2)] // 30 earns 5 · 3/5, 32 earns 7 · 2/5, and 60 earns 35 · 1/5.
    [InlineData(70, 1000, 70, 0)] // No clearing price covers the cost.
    public void Paid_as_bid_a_step_asks_what_earns_most_and_never_less_than_its_cost(
        double cost,
        double priceCap,
        double bestPrice,
        double winProbability
    )
    {
        var forecast = new ClearingPriceForecast([5, 20, 30, 32, 60], 5);

        var price = forecast.BestPayAsBidPrice(cost, priceCap);

        Assert.Equal(bestPrice, price);
        Assert.Equal(winProbability, forecast.WinProbability(price));
    }

    // Of 100 past auctions, 99 cleared at 20 and one at 5,000. At a cost of 10, the spike promises 49.9 and the usual
    // price 10.
    [Theory]
    [InlineData(10, 20)]
    [InlineData(30, 5000)]
    public void A_single_spike_is_asked_for_only_if_the_usual_price_does_not_cover_the_cost(double cost, double price)
    {
        var forecast = new ClearingPriceForecast([.. Enumerable.Repeat(20.0, 99), 5000], resultCount: 100);

        Assert.Equal(price, forecast.BestPayAsBidPrice(cost, cap: 10_000));
    }

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public void Bids_win_about_as_often_as_their_probabilities_say_on_German_auctions()
    {
        const int PastDays = 120;
        const double Cost = 3;
        const double PriceCap = 1000;
        var clearingPrices = ReadDailyClearingPrices();

        var winProbabilities = new List<double>();
        var winCount = 0;
        for (var day = PastDays; day < clearingPrices.Length; day++)
        {
            var forecast = ClearingPriceForecast.FromResults(clearingPrices[(day - PastDays)..day]);
            var price = forecast.BestPayAsBidPrice(Cost, PriceCap);
            winProbabilities.Add(forecast.WinProbability(price)!.Value);
            if (price <= clearingPrices[day])
            {
                winCount++;
            }
        }

        var shareWon = winCount / (double)winProbabilities.Count;
        Assert.Equal(winProbabilities.Average(), shareWon, tolerance: 0.08);
    }

    [Fact]
    public void An_hour_is_compared_with_the_same_hour_of_other_days()
    {
        var product = PumpedPlant.Product("up", "turbines: [unit], period: hour, price: paid");
        var text = PumpedPlant
            .Write(product)
            .ReplaceOnce("series: {", "series: {paid: {kind: reserve-price, unit: EUR/MW/h}, ");
        var file = Synthetic.File(text);
        var results = TwoRateTariff.Over(CalendarSteps.SplitIntoHours(Synthetic.Between("2025-05-01", "2025-06-04")));
        var inputs = Synthetic.Known(file, "2025-06-03") with
        {
            Series = new Dictionary<string, KnownSeries> { ["paid"] = new(results, TimeSeries.Empty) },
        };
        var firstDearHour = new Lot(Product: 0, Synthetic.Between("2025-06-04T12:00", "2025-06-04T13:00"));

        var forecast = ClearingPriceForecast.ForLot(file.Case, inputs, firstDearHour);

        Assert.Equal(1, forecast.WinProbability(TwoRateTariff.Dear - 0.01));
        Assert.Equal(0, forecast.WinProbability(TwoRateTariff.Dear + 0.01));
    }

    /// <summary>Reads the clearing prices of upward aFRR since 2023, for one of each day's six blocks.</summary>
    private static double?[] ReadDailyClearingPrices()
    {
        const int UpwardClearingPriceColumn = 3;
        var lines = File.ReadLines(Project.Shared("data/history/afrr_capacity_de_4h.csv"));
        var prices = new List<double?>();
        foreach (var line in lines.Skip(1))
        {
            var year = int.Parse(line[..4], CultureInfo.InvariantCulture);
            var price = line.Split(',')[UpwardClearingPriceColumn];
            if (year >= 2023 && price.Length > 0)
            {
                prices.Add(double.Parse(price, CultureInfo.InvariantCulture));
            }
        }

        return [.. prices.Where((_, block) => block % 6 == 2)];
    }
}
