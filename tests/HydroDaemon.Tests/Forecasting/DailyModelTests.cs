using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Factors;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NodaTime;
using static HydroDaemon.Tests.Forecasting.TestModels;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>The daily model, a seasonality with AR(1) factors, is fitted to data made from known ones.</summary>
public class DailyModelTests
{
    private static readonly DateInterval Days = new(new LocalDate(2005, 1, 1), new LocalDate(2024, 12, 31));

    [Fact]
    public void The_fit_recovers_the_factors_that_made_the_data()
    {
        var fast = SimulateFactor(variance: 0.09, halfLifeDays: 2, seed: 1, dayCount: 40_000);
        var slow = SimulateFactor(variance: 0.04, halfLifeDays: 60, seed: 2, dayCount: 40_000);
        var deviations = fast.Zip(slow, (fastPart, slowPart) => fastPart + slowPart).ToArray();

        var fit = ThreeFactorModel.Fit(deviations, isMarket: false);

        Assert.Equal(2, fit.Fast.HalfLifeDays);
        Assert.Equal(0.09, fit.Fast.Variance, precision: 2);
        Assert.InRange(fit.Slow.HalfLifeDays, 45, 90);
        Assert.InRange(fit.Slow.Variance, 0.03, 0.05);
    }

    [Fact]
    public void A_wet_month_raises_the_next_days_and_fades_into_the_season()
    {
        const double Variance = 0.04;
        var deviations = SimulateFactor(Variance, halfLifeDays: 30, seed: 3, Days.Length);
        var flows = Days.Zip(deviations, (day, deviation) => SeasonalFlow(day) * Math.Exp(deviation)).ToArray();
        var lastMonth = new DateInterval(new LocalDate(2024, 12, 1), Days.End);
        var flowsWithLastMonthDoubled = Days.Zip(flows, (day, flow) => lastMonth.Contains(day) ? 2 * flow : flow);

        var normal = FitRiver(DailySeries(Days, flows));
        var wet = FitRiver(DailySeries(Days, flowsWithLastMonthDoubled));

        var nextDays = Between("2025-01-01", "2025-01-03");
        Assert.InRange(wet.ExpectedOver(nextDays) / normal.ExpectedOver(nextDays), 1.8, 2.05);

        // The mean of exp(x) is exp(variance / 2) for a normal x with the mean zero.
        var longRunMean = SeasonalFlow(new LocalDate(2027, 7, 2)) * Math.Exp(Variance / 2);
        Assert.InRange(wet.ExpectedOver(Between("2027-07-02", "2027-07-03")) / longRunMean, 0.9, 1.1);
    }

    [Fact]
    public void A_forecast_replaces_the_expectation_where_it_reaches()
    {
        var week = Between("2025-01-01", "2025-01-08");
        var history = DailySeries(Days, Days.Select(SeasonalFlow));
        var forecast = new TimeSeries(new[] { new Sample(week.Start, week.End, 77) });

        var model = FitRiver(new KnownSeries(history, forecast));

        Assert.Equal(77, model.ExpectedOver(week), precision: 9);
    }

    [Fact]
    public void Paths_have_the_correlation_persistence_and_spread_of_the_data()
    {
        // As 0.8² + 0.6² = 1, the second river has the first one's variance, and the correlation −0.8 with it.
        var firstLogs = SimulateFactor(variance: 0.04, halfLifeDays: 60, seed: 4, Days.Length);
        var independentLogs = SimulateFactor(variance: 0.04, halfLifeDays: 60, seed: 5, Days.Length);
        var secondLogs = firstLogs.Zip(independentLogs, (first, independent) => (-0.8 * first) + (0.6 * independent));
        SeriesModel[] rivers = [FitRiverToLogs(firstLogs, "a"), FitRiverToLogs(secondLogs, "b")];
        var weeks = CalendarStep.Week.PeriodsFrom(At("2025-01-06"), Zurich).Take(78).ToList();

        // These are indexed by week, river and path.
        var multipliers = JointPathSimulator.Simulate(
            rivers,
            weeks,
            new ScenarioSettings(PathCount: 4000),
            new RandomStreams("test", Seed: 0),
            new ParallelOptions()
        );

        double[] Logs(int week, int river) => Array.ConvertAll(multipliers[week][river], Math.Log);

        Assert.Equal(1, multipliers[59][0].Average(), precision: 9);
        Assert.InRange(Correlation.Pearson(Logs(week: 59, river: 0), Logs(week: 59, river: 1)), -0.87, -0.7);

        // The first week's middle is 9 days after the data end. By then the variance has grown to only
        // 0.04 · (1 − 0.5^(2 · 9 / 60)) = 0.0075.
        Assert.InRange(Logs(week: 0, river: 0).Variance(), 0.003, 0.012);

        // After half a year the start is forgotten, and the paths spread as the data do.
        var laterVariance = Enumerable.Range(26, 52).Average(week => Logs(week, river: 0).Variance());
        Assert.Equal(1, laterVariance / firstLogs.Variance(), tolerance: 0.25);

        const int LagWeeks = 8;
        var persistenceInData = Correlation.Pearson(firstLogs.SkipLast(7 * LagWeeks), firstLogs.Skip(7 * LagWeeks));
        var persistenceOnPaths = Correlation.Pearson(Logs(week: 69, river: 0), Logs(week: 69 + LagWeeks, river: 0));
        Assert.Equal(persistenceInData, persistenceOnPaths, tolerance: 0.1);
    }

    private static double SeasonalFlow(LocalDate day) => 5 * Math.Exp(-Math.Cos(2 * Math.PI * day.DayOfYear / 365.25));

    private static SeriesModel FitRiverToLogs(IEnumerable<double> logs, string name) =>
        FitRiver(DailySeries(Days, logs.Select(log => 10 * Math.Exp(log))), name);

    /// <summary>Simulates a daily AR(1) process from zero, with the given variance in the long run.</summary>
    private static double[] SimulateFactor(double variance, double halfLifeDays, int seed, int dayCount)
    {
        var random = new Random(seed);
        var coefficient = Math.Pow(0.5, 1 / halfLifeDays);
        var innovationStdDev = Math.Sqrt(variance * (1 - (coefficient * coefficient)));
        var values = new double[dayCount];
        for (var day = 1; day < dayCount; day++)
        {
            values[day] = (coefficient * values[day - 1]) + Normal.Sample(random, 0, innovationStdDev);
        }

        return values;
    }
}
