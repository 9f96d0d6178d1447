using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>One odd day hardly moves a forecast, and a lasting shift does.</summary>
public class OddDayTests(ITestOutputHelper output)
{
    // The odd day is the last one, the one before it, and one that the month's fit includes.
    private static readonly int[] DaysAgo = [0, 1, 30];

    [Theory]
    [InlineData("spot", 10)]
    [InlineData("spot", 0)]
    [InlineData("spot", -6)]
    [InlineData("river", 1000)]
    public void One_odd_day_moves_the_next_year_by_under_three_percent(string name, double factor)
    {
        var history = Synthetic.Series[name].EndingBy(At("2025-11-21"));
        var usual = ExpectNextYear(name, history);

        foreach (var daysAgo in DaysAgo)
        {
            var spoilt = ScaleDays(history, daysAgo, dayCount: 1, factor);
            Assert.InRange(ExpectNextYear(name, spoilt) / usual, 0.97, 1.03);
        }
    }

    [Fact]
    public void A_price_that_has_doubled_is_followed_within_five_days()
    {
        var history = Synthetic.Series["spot"].EndingBy(At("2025-11-21"));
        var tomorrow = Between("2025-11-21", "2025-11-22");

        var doubled = TestModels.FitPrice(ScaleDays(history, daysAgo: 0, dayCount: 5, factor: 2));

        Assert.InRange(doubled.ExpectedOver(tomorrow) / TestModels.FitPrice(history).ExpectedOver(tomorrow), 1.5, 2.2);
    }

    [Theory]
    [InlineData("valais.yaml", "2019-11-21T18:00")]
    [InlineData("valais.yaml", "2018-03-07T18:00")]
    [InlineData("valais.yaml", "2017-07-12T18:00")]
    [InlineData("valais-crisis.yaml", "2022-09-14T18:00")]
    [InlineData("valais-crisis.yaml", "2024-12-11T18:00")]
    [Needs(Prerequisite.SharedData)]
    public void One_odd_day_moves_a_real_water_value_by_under_three_percent(string caseName, string at)
    {
        var file = CaseFile.Load(Project.Shared($"cases/{caseName}"));
        var inputs = Known(file, at) with { Levels = [new MeasuredLevel("lake", At(at), Value: 50)] };
        var usual = FindWaterValue(file, inputs);
        foreach (var daysAgo in DaysAgo)
        {
            AssertSmallMove("spot-ch", daysAgo, factor: 10);
            AssertSmallMove("spot-ch", daysAgo, factor: 0);
            AssertSmallMove("lonza", daysAgo, factor: 300);
        }

        // An odd day also hides what the true day would have told, so it may be near the plan without that day instead.
        void AssertSmallMove(string name, int daysAgo, double factor)
        {
            var odd = FindWaterValueWith(name, daysAgo, factor);
            var without = FindWaterValueWith(name, daysAgo, double.NaN);
            output.WriteLine($"{at}, {name} times {factor}, {daysAgo} days ago: {odd / usual:F3}, {odd / without:F3}");
            Assert.InRange(odd, 0.97 * Math.Min(usual, without), 1.03 * Math.Max(usual, without));
        }

        double FindWaterValueWith(string name, int daysAgo, double factor)
        {
            var series = inputs.Series.ToDictionary();
            series[name] = series[name] with
            {
                Measured = ScaleDays(series[name].Measured, daysAgo, dayCount: 1, factor),
            };
            return FindWaterValue(file, inputs with { Series = series });
        }
    }

    private static double FindWaterValue(CaseFile file, PlanningInputs inputs) =>
        Planner.Solve(file.Case, inputs, new SolveOptions()).Live!.Reservoirs[0].Targets[0].WaterValue;

    private static double ExpectNextYear(string name, TimeSeries history)
    {
        SeriesModel model = name == "spot" ? TestModels.FitPrice(history) : TestModels.FitRiver(history);
        return model.ExpectedOver(new Interval(history.End, history.End + Duration.FromDays(365)));
    }

    /// <param name="factor">NaN leaves a gap.</param>
    private static TimeSeries ScaleDays(TimeSeries history, int daysAgo, int dayCount, double factor)
    {
        var endDate = Zurich.DateOf(history.End).PlusDays(-daysAgo);
        var days = new Interval(Zurich.StartOfDay(endDate.PlusDays(-dayCount)), Zurich.StartOfDay(endDate));
        var samples = Array.ConvertAll(history.Samples.ToArray(), sample =>
            days.Contains(sample.Time.Start) ? sample with { Value = factor * sample.Value } : sample
        );
        return new TimeSeries(Array.FindAll(samples, sample => !double.IsNaN(sample.Value)));
    }
}
