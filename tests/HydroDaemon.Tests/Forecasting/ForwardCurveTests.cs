using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using HydroDaemon.Tests.Scenarios;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>Expected prices are adjusted until their mean over each quoted product is its forward price.</summary>
public class ForwardCurveTests
{
    private const string Now = "2025-10-10T14:00";

    private static readonly Interval November = Between("2025-11-01", "2025-12-01");
    private static readonly Interval January = Between("2026-01-01", "2026-02-01");
    private static readonly Interval FirstQuarter = Between("2026-01-01", "2026-04-01");
    private static readonly Interval NextYear = Between("2026-01-01", "2027-01-01");

    // A month lies inside its quarter, the quarter inside its year, and peak beside base. December has no quote.
    private static readonly ForwardQuote[] Curve =
    [
        new(November, IsPeak: false, Price: 140),
        new(November, IsPeak: true, Price: 190),
        new(January, IsPeak: false, Price: 160),
        new(FirstQuarter, IsPeak: false, Price: 145),
        new(FirstQuarter, IsPeak: true, Price: 170),
        new(NextYear, IsPeak: false, Price: 110),
    ];

    private static readonly Lazy<BuiltScenarios> OnCurve = new(() => BuildScenarios(Curve));

    [Fact]
    public void The_expected_hours_reprice_every_product()
    {
        var scenarios = OnCurve.Value;
        var shapes = scenarios.Builder.CaseModels.Shapes;

        Assert.All(Curve, quote =>
        {
            var meanPrice = DeliveredHours(quote)
                .Average(hour => shapes.ExpectedInHour(scenarios.SpotModel, series: 0, hour));
            Assert.Equal(quote.Price, meanPrice, tolerance: quote.IsPeak ? 1e-3 : 0.05);
        });
    }

    // Blocks group hours by their price and not by the clock, so they cannot tell the price of a peak product.
    [Fact]
    public void The_blocks_of_the_graph_reprice_every_base_product()
    {
        var scenarios = OnCurve.Value;

        Assert.All(Curve.Where(quote => !quote.IsPeak), quote =>
            Assert.Equal(quote.Price, MeanPriceOfBlocks(scenarios, quote.Delivery), tolerance: 1e-3)
        );
    }

    [Fact]
    public void A_month_without_a_quote_lies_near_its_quoted_neighbours()
    {
        var december = OnCurve.Value.SpotModel.ExpectedOver(Between("2025-12-01", "2026-01-01"));

        // November is quoted at 140 and January at 160.
        Assert.InRange(december, 135, 170);
    }

    [Fact]
    public void Prices_that_have_been_published_are_not_adjusted()
    {
        var tomorrow = Between("2025-10-11", "2025-10-12");

        var expectedPrice = OnCurve.Value.SpotModel.ExpectedOver(tomorrow);

        Assert.Equal(Synthetic.Series["spot"].AverageOver(tomorrow).Mean, expectedPrice, precision: 9);
    }

    [Fact]
    public void A_dearer_peak_steepens_the_blocks()
    {
        var rise = DearestBlockOfNovember(peakPrice: 200) - DearestBlockOfNovember(peakPrice: 160);

        // The block cannot gain more than the 40 that its peak hours do.
        Assert.InRange(rise, 10, 40);
    }

    private static double DearestBlockOfNovember(double peakPrice)
    {
        ForwardQuote[] curve = [new(November, IsPeak: false, Price: 140), new(November, IsPeak: true, peakPrice)];
        return BuildScenarios(curve).Graph.ExpectedValueOf(BuiltScenarios.Spot, stage: 1, block: 0);
    }

    private static IEnumerable<Interval> DeliveredHours(ForwardQuote quote)
    {
        var hours = CalendarSteps.SplitIntoHours(quote.Delivery);
        return quote.IsPeak ? hours.Where(IsPeakHour) : hours;
    }

    private static bool IsPeakHour(Interval hour) =>
        hour.Start.InZone(Zurich) is { Hour: >= 8 and < 20, DayOfWeek: < IsoDayOfWeek.Saturday };

    private static double MeanPriceOfBlocks(BuiltScenarios scenarios, Interval delivery)
    {
        double sum = 0;
        foreach (var (index, stage) in scenarios.Graph.Stages.Index())
        {
            if (delivery.Contains(stage.Time!.Value.Start))
            {
                sum += scenarios.SumOverHours("spot", index);
            }
        }

        return sum / delivery.Hours();
    }

    private static BuiltScenarios BuildScenarios(ForwardQuote[] curve)
    {
        // Sixteen months reach beyond the quoted year.
        var file = File(Plant.ReplaceOnce("stages: 14", "stages: 16"));
        var series = Known(file, Now).Series.ToDictionary();
        series["spot"] = series["spot"] with { Forwards = curve };
        return BuiltScenarios.Create(file.Case, series, Now);
    }
}
