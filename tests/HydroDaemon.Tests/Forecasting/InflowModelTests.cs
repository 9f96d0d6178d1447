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

/// <summary>Each model of inflow draws paths for the 52 weeks from 3 March 2025, where the histories end.</summary>
public class InflowModelTests
{
    private static readonly DateInterval Days = new(new LocalDate(2005, 1, 1), new LocalDate(2025, 3, 2));

    private static readonly List<Interval> Weeks =
    [
        .. CalendarStep.Week.PeriodsFrom(At("2025-03-03"), Zurich).Take(52),
    ];

    private readonly Random random = new(3);

    [Fact]
    public void The_periodic_model_recovers_a_memory_that_changes_with_the_season()
    {
        var deviations = SimulateDeviations(day => day.Month is >= 5 and <= 9 ? 0.5 : 0.99);
        var river = FitRiver(DailySeries(Days, deviations.Select(deviation => 10 * Math.Exp(deviation))));

        var steps = StageAutoregression.FitPeriodic(river, Weeks);

        // From one week's mean to the next, a daily coefficient of 0.5 gives the slope 0.17, and 0.99 gives 0.95.
        var juneToAugust = steps[14..24];
        var decemberAndJanuary = steps[38..48];
        Assert.Equal(0.17, juneToAugust.Average(step => step.Coefficient), tolerance: 0.12);
        Assert.Equal(0.95, decemberAndJanuary.Average(step => step.Coefficient), tolerance: 0.08);
    }

    [Fact]
    public void Periodic_gauges_keep_their_correlation_and_never_go_negative()
    {
        // As 0.8² + 0.6² = 1, the lower gauge has the correlation 0.8 with the upper.
        var upperLogs = SimulateDeviations(_ => 0.95);
        var independentLogs = SimulateDeviations(_ => 0.95);
        var lowerLogs = upperLogs.Zip(independentLogs, (shared, independent) => (0.8 * shared) + (0.6 * independent));
        var upper = FitRiver(DailySeries(Days, upperLogs.Select(Math.Exp)));
        var lower = FitRiver(DailySeries(Days, lowerLogs.Select(Math.Exp)), name: "lower");

        var multipliers = SimulateTogether(ModelKind.Periodic, upper, lower);

        Assert.Equal(0.8, Correlation.Pearson(multipliers[30][0], multipliers[30][1]), tolerance: 0.08);
        Assert.All(multipliers, week =>
        {
            var driestFlow = upper.ApplyMultiplier(mean: 1, week[0].Min());
            Assert.True(driestFlow > 0, $"The driest path has the flow {driestFlow}.");
        });
    }

    [Fact]
    public void Inflow_levels_span_the_driest_year_to_the_wettest()
    {
        var multipliers = Simulate(ModelKind.Levels, FitRiverWithThreeKindsOfYear());

        // Multipliers apply to the flow plus the shift, which is 2 % of the mean flow of 9.
        const double Shift = 0.02 * 9;
        var levels = multipliers[20].Distinct().Order().ToList();
        Assert.Equal(3, levels.Count);
        Assert.Equal((6 + Shift) / (9 + Shift), levels[0], tolerance: 1e-3);
        Assert.Equal(1, levels[1], tolerance: 1e-3);
        Assert.Equal((12 + Shift) / (9 + Shift), levels[2], tolerance: 1e-3);
    }

    [Fact]
    public void Paths_from_history_start_together_and_each_replay_one_past_year()
    {
        var multipliers = Simulate(ModelKind.History, FitRiverWithThreeKindsOfYear());

        var kindsOfYear = multipliers[30].DistinctBy(multiplier => Math.Round(multiplier, 9));
        Assert.Equal(3, kindsOfYear.Count());

        // A path that is wet in July is so in October too.
        Assert.Equal(1, Correlation.Pearson(multipliers[20], multipliers[30]), tolerance: 0.01);

        var firstWeeksShareOfVariance = multipliers[0].Variance() / multipliers[40].Variance();
        Assert.InRange(firstWeeksShareOfVariance, 0, 0.2);
    }

    [Fact]
    public void An_ensemble_replaces_the_paths_where_it_reaches_and_fades_after()
    {
        var history = DailySeries(Days, SimulateDeviations(_ => 0.97).Select(deviation => 10 * Math.Exp(deviation)));
        var feed = new SeriesFeed();
        feed.Add([FirstTwoWeeks(flow: 99)], issuedAt: At("2025-03-01"), isForecast: true, member: "old");
        feed.Add([FirstTwoWeeks(flow: 5)], issuedAt: At("2025-03-02"), isForecast: true, member: "dry");
        feed.Add([FirstTwoWeeks(flow: 20)], issuedAt: At("2025-03-02"), isForecast: true, member: "wet");
        var river = FitRiver(feed.KnownAt(history, now: Weeks[0].Start, historyWindow: Duration.FromDays(9000)));

        var multipliers = Simulate(ModelKind.Factors, river);

        // The second week has just the two members of the latest issue.
        var meanFlow = river.ExpectedOver(Weeks[1]);
        var flows = multipliers[1].Select(multiplier => Math.Round(river.ApplyMultiplier(meanFlow, multiplier), 6));
        Assert.Equal([5, 20], flows.Distinct());

        // Most of their ratio of 4 is left in the week after, and none of it after a year.
        Assert.InRange(WetOverDry(multipliers[2]), 2, 4);
        Assert.Equal(1, WetOverDry(multipliers[50]), tolerance: 0.1);
    }

    [Theory]
    [InlineData("Factors")]
    [InlineData("Periodic")]
    [InlineData("History")]
    [InlineData("Levels")]
    public void One_year_with_gaps_works_with_a_warning(string kind)
    {
        var year = Synthetic.Series["river"].EndingAfter(At("2024-03-03")).EndingBy(At("2025-03-03"));
        var withoutEveryTenthDay = year.Samples.ToArray().Where((_, day) => day % 10 != 3);
        var river = FitRiver(new TimeSeries(withoutEveryTenthDay.ToArray()));

        var multipliers = Simulate(Enum.Parse<ModelKind>(kind), river);

        // One warning is about the short history, and one about the gaps.
        Assert.Equal(2, river.GetDataWarnings().Count());

        // The synthetic river brings about 10.5 m³/s in mid-July and 0.5 in February, a ratio of 21.
        Assert.InRange(river.ExpectedOver(Weeks[19]) / river.ExpectedOver(Weeks[48]), 8, 50);
        Assert.All(multipliers, week => Assert.Equal(1, week.Average(), precision: 9));
    }

    /// <summary>The years take turns at a steady 6, 9 and 12 m³/s.</summary>
    private static SeriesModel FitRiverWithThreeKindsOfYear() =>
        FitRiver(DailySeries(Days, Days.Select(day => 6.0 + (3 * (day.Year % 3)))));

    private static Sample FirstTwoWeeks(double flow) => new(Weeks[0].Start, Weeks[1].End, flow);

    /// <summary>The paths take turns in following the members: even ones the dry, and odd ones the wet.</summary>
    private static double WetOverDry(double[] multiplierByPath)
    {
        var dry = multiplierByPath.Where((_, path) => int.IsEvenInteger(path));
        var wet = multiplierByPath.Where((_, path) => int.IsOddInteger(path));
        return wet.Average() / dry.Average();
    }

    /// <summary>Draws the multipliers on one river's expected flow, by week and path.</summary>
    private static double[][] Simulate(ModelKind kind, SeriesModel river) =>
        Array.ConvertAll(SimulateTogether(kind, river), week => week[0]);

    /// <summary>Draws the multipliers on the rivers' expected flows, by week, river and path.</summary>
    private static double[][][] SimulateTogether(ModelKind kind, params SeriesModel[] rivers)
    {
        var kindByRiver = rivers.ToDictionary(river => river.Definition.Name, _ => kind);
        var settings = new ScenarioSettings(PathCount: 1800) { Models = kindByRiver };
        var randomStreams = new RandomStreams("test", Seed: 0);
        return JointPathSimulator.Simulate(rivers, Weeks, settings, randomStreams, new ParallelOptions());
    }

    /// <summary>Simulates an AR(1) process with the standard deviation 0.3 for each of the days.</summary>
    private List<double> SimulateDeviations(Func<LocalDate, double> coefficientOn)
    {
        var deviations = new List<double>();
        double deviation = 0;
        foreach (var day in Days)
        {
            var coefficient = coefficientOn(day);
            var innovation = Normal.Sample(random, 0, 0.3 * Math.Sqrt(1 - (coefficient * coefficient)));
            deviation = (coefficient * deviation) + innovation;
            deviations.Add(deviation);
        }

        return deviations;
    }
}
