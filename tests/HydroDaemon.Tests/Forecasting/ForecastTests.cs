using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

public class ForecastTests
{
    private static readonly LocalDate First = new(2005, 1, 1);
    private static readonly LocalDate End = new(2025, 1, 1);

    [Fact]
    public void The_fit_recovers_the_factors_that_made_the_data()
    {
        var fit = ThreeFactorModel.Fit(
            [.. Factor(0.09, 2, 1).Zip(Factor(0.04, 60, 2), (fast, slow) => fast + slow).Take(40_000)],
            isMarket: false
        );
        Assert.Equal((2, 0.09), (fit.Fast.HalfLifeDays, Math.Round(fit.Fast.Variance, 2)));
        Assert.InRange(fit.Slow.HalfLifeDays, 45, 90);
        Assert.InRange(fit.Slow.Variance, 0.03, 0.05);
    }

    [Fact]
    public void A_wet_month_raises_the_next_days_and_fades_into_the_season()
    {
        var noise = Factor(0.04, 30, 3).Take(8000).ToArray();
        SeriesModel River(double lastMonth) =>
            Model("river", (day, i) => Season(day) * Math.Exp(noise[i]) * (day >= End.PlusMonths(-1) ? lastMonth : 1));
        var (usual, wet) = (River(1), River(2));
        Assert.InRange(
            wet.ExpectedOver(Between("2025-01-01", "2025-01-03"))
                / usual.ExpectedOver(Between("2025-01-01", "2025-01-03")),
            1.8,
            2.05
        );

        // The mean of exp(noise) is exp(0.04 / 2).
        var summer = Between("2027-07-02", "2027-07-03");
        Assert.InRange(wet.ExpectedOver(summer) / (Season(new LocalDate(2027, 7, 2)) * Math.Exp(0.02)), 0.9, 1.1);
    }

    [Fact]
    public void A_forecast_replaces_the_expectation_where_it_reaches()
    {
        var week = Between("2025-01-01", "2025-01-08");
        var model = Model(
            "river",
            (day, _) => Season(day),
            new TimeSeries(new[] { new Sample(week.Start, week.End, 77) })
        );
        Assert.Equal(77, model.ExpectedOver(week), 9);
    }

    [Fact]
    public void Paths_have_the_correlation_persistence_and_spread_of_the_data()
    {
        var (common, own) = (Factor(0.04, 60, 4).Take(8000).ToArray(), Factor(0.04, 60, 5).Take(8000).ToArray());
        SeriesModel[] models =
        [
            Model("a", (_, i) => 10 * Math.Exp(common[i])),
            Model("b", (_, i) => 10 * Math.Exp((-0.8 * common[i]) + (0.6 * own[i]))),
        ];
        var weeks = CalendarStep.Week.PeriodsFrom(At("2025-01-06"), Zurich).Take(78).ToList();
        var paths = JointPathSimulator.Simulate(
            models,
            weeks,
            new ScenarioSettings(4000),
            new RandomStreams("test", 0),
            new ParallelOptions()
        );
        double[] Logs(int week, int series) => Array.ConvertAll(paths[week][series], Math.Log);

        Assert.Equal(1, paths[59][0].Average(), 9);
        Assert.InRange(Correlation.Pearson(Logs(59, 0), Logs(59, 1)), -0.87, -0.7);
        Assert.Equal(
            1,
            Enumerable.Range(26, 52).Average(week => Logs(week, 0).Variance()) / common.Take(7305).Variance(),
            0.25
        );
        Assert.InRange(Logs(0, 0).Variance(), 0.003, 0.012);

        // Over eight weeks.
        var inTheData = Correlation.Pearson(common.Take(7249), common.Skip(56).Take(7249));
        Assert.Equal(inTheData, Correlation.Pearson(Logs(69, 0), Logs(77, 0)), 0.1);
    }

    private static double Season(LocalDate day) => 5 * Math.Exp(-Math.Cos(2 * Math.PI * day.DayOfYear / 365.25));

    private static IEnumerable<double> Factor(double variance, double halfLife, int seed)
    {
        var (random, keep) = (new Random(seed), Math.Pow(0.5, 1 / halfLife));
        for (
            var value = 0.0;
            ;
            value = (keep * value) + Normal.Sample(random, 0, Math.Sqrt(variance * (1 - (keep * keep))))
        )
        {
            yield return value;
        }
    }

    private static SeriesModel Model(string name, Func<LocalDate, int, double> value, TimeSeries? forecast = null)
    {
        var days = new DateInterval(First, End.PlusDays(-1)).Select(
            (day, i) => new Sample(Zurich.StartOfDay(day), Zurich.StartOfDay(day.PlusDays(1)), value(day, i))
        );
        return new SeriesModel(
            new SeriesDefinition(name, SeriesKind.Inflow, "m3/s", null, null, Duration.Zero),
            new KnownSeries(new TimeSeries(days.ToArray()), forecast ?? TimeSeries.Empty),
            Zurich
        );
    }
}
