using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Shapes;
using HydroDaemon.Planning.Series;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>The course of the hours within a coming day or week is learnt from past ones.</summary>
public class ShapeTests
{
    [Fact]
    public void Analogue_weeks_have_the_duration_curve_of_past_weeks_and_each_the_order_of_one()
    {
        // Every week has one dear day, but which one differs. A mean of the weeks would have none.
        var random = new Random(1);
        var samples = new List<Sample>();
        foreach (var week in CalendarStep.Week.PeriodsOverlapping(Between("2025-03-31", "2025-10-20"), Zurich))
        {
            var dearDay = random.Next(NodaConstants.DaysPerWeek);
            foreach (var (index, hour) in CalendarSteps.SplitIntoHours(week).Index())
            {
                samples.Add(new Sample(hour.Start, hour.End, index / 24 == dearDay ? 160 : 90));
            }
        }

        var model = TestModels.FitPrice(new TimeSeries(samples.ToArray()));

        var analogues = new AnalogueWeeks(LearnShapes(model), seriesCount: 1).ShapesOn(new LocalDate(2025, 11, 5));

        // A shape is relative to the weekly mean of 100.
        var weeks = Array.ConvertAll(analogues, analogue =>
            Array.ConvertAll(analogue[0], shape => Math.Round(100 + (shape * (100 + model.Shift)), 6))
        );
        Assert.All(weeks, prices =>
        {
            Assert.Equal(6 * 24, prices.Count(price => price == 90));
            Assert.Single(prices.Chunk(24), day => day.All(price => price == 160));
        });
        Assert.True(weeks.DistinctBy(prices => Array.IndexOf(prices, 160)).Count() > 1);
    }

    [Theory]
    [InlineData("2025-03-28", "2025-03-30", "2025-03-31")]
    [InlineData("2025-10-24", "2025-10-26", "2025-10-27")]
    public void The_course_of_a_Sunday_follows_the_local_clock_when_that_changes(
        string knownUntil,
        string from,
        string to
    )
    {
        var model = TestModels.FitPrice(
            TwoRateTariff.Over(CalendarSteps.SplitIntoHours(Between("2024-01-01", knownUntil)))
        );

        var forecaster = new DayShapeForecaster([model], LearnShapes(model));

        Assert.All(CalendarSteps.SplitIntoHours(Between(from, to)), hour =>
        {
            var tariff = hour.Start.InZone(Zurich).Hour < 12 ? TwoRateTariff.Cheap : TwoRateTariff.Dear;
            Assert.Equal(tariff, forecaster.ExpectedInHour(series: 0, hour), tolerance: 1);
        });
    }

    private static HourlyShapes LearnShapes(SeriesModel model) =>
        new([model], [model.History], splitBySecondSeries: false);
}
