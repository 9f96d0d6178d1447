using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

public class InflowModelTests
{
    private static readonly List<Interval> Weeks =
    [
        .. CalendarStep.Week.PeriodsFrom(At("2025-03-03"), Zurich).Take(52),
    ];

    private readonly Random random = new(3);

    [Fact]
    public void The_periodic_model_recovers_a_memory_that_changes_with_the_season()
    {
        // Between the means of two weeks, a daily 0.99 gives the slope 0.95, and a daily 0.5 gives 0.17.
        double deviation = 0;
        var river = River(day => 10 * Math.Exp(deviation = Next(deviation, day.Month is >= 5 and <= 9 ? 0.5 : 0.99)));
        var laws = StageAutoregression.FitPeriodic(river, Weeks);
        Assert.Equal(0.17, laws[14..24].Average(law => law.Coefficient), 0.12);
        Assert.Equal(0.95, laws[38..48].Average(law => law.Coefficient), 0.08);
    }

    [Fact]
    public void Periodic_gauges_keep_their_correlation_and_never_go_negative()
    {
        double common = 0,
            own = 0;
        var logs = new Dictionary<LocalDate, double>();
        var upper = River(day => Math.Exp(logs[day] = common = Next(common, 0.95)));
        var lower = River(day => Math.Exp((0.8 * logs[day]) + (0.6 * (own = Next(own, 0.95)))), "lower");
        var paths = Simulate(ModelKind.Periodic, upper, lower);
        Assert.Equal(0.8, Correlation.Pearson(paths[30][0], paths[30][1]), 0.08);
        Assert.All(paths, stage => Assert.True(upper.ApplyFactor(1, stage[0].Min()) > 0));
    }

    [Fact]
    public void Past_years_and_levels_span_the_driest_to_the_wettest()
    {
        // Years take turns at 6, 9 and 12; their mean is 9, and the shift 0.18.
        var river = River(day => 6 + (3 * (day.Year % 3)));
        var levels = Simulate(ModelKind.Levels, river)[20][0].Distinct().Order();
        Assert.Equal([6.18 / 9.18, 1, 12.18 / 9.18], levels, (a, b) => Math.Abs(a - b) < 1e-3);
        var years = Simulate(ModelKind.History, river);
        Assert.Equal(3, years[30][0].DistinctBy(factor => Math.Round(factor, 9)).Count());
        Assert.Equal(1, Correlation.Pearson(years[20][0], years[30][0]), 0.01);
        Assert.True(years[0][0].Variance() < 0.2 * years[40][0].Variance());
    }

    [Fact]
    public void Deep_snow_raises_the_melt_and_nothing_else()
    {
        // From May to August the river is its usual 10 times the winter's snow over 100.
        var depths = Enumerable
            .Range(2005, 20)
            .ToDictionary(year => year, _ => 100 * Math.Exp(Normal.Sample(random, 0, 0.2)));
        var river = River(day =>
            (day.Month is >= 5 and <= 8 ? depths[day.Year] / 10 : 10) * Math.Exp(Normal.Sample(random, 0, 0.05))
        );
        double Ratio(string from, string to) =>
            With(130).ExpectedOver(Between(from, to)) / With(100).ExpectedOver(Between(from, to));
        SeriesModel With(double depth) =>
            river with
            {
                Snow = SnowEffect.Estimate(river, [Daily(day => depths.GetValueOrDefault(day.Year, depth))]),
            };
        Assert.Equal(1.3, Ratio("2025-06-01", "2025-08-01"), 0.08);
        Assert.Equal(1, Ratio("2025-03-05", "2025-03-25"), 0.02);
        Assert.Null(SnowEffect.Estimate(river, [Daily(_ => 100).EndingAfter(At("2023-01-01"))]));
    }

    [Fact]
    public void An_ensemble_replaces_the_paths_where_it_reaches_and_fades_after()
    {
        double deviation = 0;
        var (history, feed) = (Daily(_ => 10 * Math.Exp(deviation = Next(deviation, 0.97))), new SeriesFeed());
        feed.Add([new Sample(Weeks[0].Start, Weeks[1].End, 99)], At("2025-03-01"), forecast: true, "old");
        feed.Add([new Sample(Weeks[0].Start, Weeks[1].End, 5)], At("2025-03-02"), forecast: true, "dry");
        feed.Add([new Sample(Weeks[0].Start, Weeks[1].End, 20)], At("2025-03-02"), forecast: true, "wet");
        var river = new SeriesModel(
            Definition("river"),
            feed.KnownAt(history, Weeks[0].Start, Duration.FromDays(9000)),
            Zurich
        );
        var paths = Simulate(ModelKind.Factors, river);
        Assert.Equal(
            [5, 20],
            paths[1]
                [0]
                .Select(factor => Math.Round(river.ApplyFactor(river.ExpectedOver(Weeks[1]), factor), 6))
                .Distinct()
        );
        double WetOverDry(int week) =>
            paths[week][0].Where((_, p) => p % 2 == 1).Average() / paths[week][0].Where((_, p) => p % 2 == 0).Average();
        Assert.InRange(WetOverDry(2), 2, 4);
        Assert.Equal(1, WetOverDry(50), 0.1);
    }

    [Theory]
    [InlineData("Factors")]
    [InlineData("Periodic")]
    [InlineData("History")]
    [InlineData("Levels")]
    public void One_year_with_gaps_works_with_a_warning(string kind)
    {
        var year = Synthetic
            .Series["river"]
            .EndingAfter(At("2024-03-03"))
            .EndingBy(At("2025-03-03"))
            .Samples.ToArray()
            .Where((_, day) => day % 10 != 3);
        var river = new SeriesModel(
            Definition("river"),
            new KnownSeries(new TimeSeries(year.ToArray()), TimeSeries.Empty),
            Zurich
        );
        Assert.Equal(2, river.GetDataWarnings().Count());
        Assert.InRange(river.ExpectedOver(Weeks[19]) / river.ExpectedOver(Weeks[48]), 8, 50);
        Assert.All(Simulate(Enum.Parse<ModelKind>(kind), river), stage => Assert.Equal(1, stage[0].Average(), 9));
    }

    [Fact]
    public void A_further_day_uses_the_same_fit_and_a_revision_does_not()
    {
        var (all, name) = (Synthetic.Series["river"], "only-here");
        SeriesModel Model(TimeSeries data) => new(Definition(name), new KnownSeries(data, TimeSeries.Empty), Zurich);
        var (before, after) = (
            Model(all.EndingBy(At("2025-07-10"))),
            Model(new TimeSeries(all.EndingBy(At("2025-07-11")).Samples.ToArray()))
        );
        Assert.Same(before.Fit, after.Fit);
        Assert.NotEqual(before.ExpectedOver(Weeks[20]), after.ExpectedOver(Weeks[20]));
        var revised = new TimeSeries(new[] { new Sample(At("2024-07-01"), At("2024-07-02"), 99) }).FillGapsFrom(
            all.EndingBy(At("2025-07-11"))
        );
        Assert.NotEqual(after.Shift, Model(revised).Shift);
    }

    private static SeriesDefinition Definition(string name) =>
        new(name, SeriesKind.Inflow, "m3/s", null, null, Duration.Zero);

    private static TimeSeries Daily(Func<LocalDate, double> value) =>
        new(
            new DateInterval(new(2005, 1, 1), new(2025, 3, 2))
                .Select(day => new Sample(Zurich.StartOfDay(day), Zurich.StartOfDay(day.PlusDays(1)), value(day)))
                .ToArray()
        );

    private static SeriesModel River(Func<LocalDate, double> flow, string name = "river") =>
        new(Definition(name), new KnownSeries(Daily(flow), TimeSeries.Empty), Zurich);

    private static double[][][] Simulate(ModelKind kind, params SeriesModel[] rivers) =>
        JointPathSimulator.Simulate(
            rivers,
            Weeks,
            new ScenarioSettings(1800) { Models = rivers.ToDictionary(river => river.Definition.Name, _ => kind) },
            new RandomStreams("test", 0),
            new()
        );

    private double Next(double value, double keep) =>
        (keep * value) + Normal.Sample(random, 0, 0.3 * Math.Sqrt(1 - (keep * keep)));
}
