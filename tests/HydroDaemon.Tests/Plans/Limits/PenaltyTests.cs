using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using NodaTime;
using static HydroDaemon.Tests.Plans.Limits.FillingPlant;

namespace HydroDaemon.Tests.Plans.Limits;

/// <summary>A penalty is named beside the objective, and is money if the case sets it.</summary>
/// <remarks>
/// The lake holds 20 hm³, gets no more, and should hold 40 in July. A hm³ sells for 100,000 at any time, so the plan
/// keeps all of them until August, and lacks 20 hm³ for 31 days.
/// </remarks>
public class PenaltyTests
{
    private const string Unpriced = """
        name: plant
        horizon: {timeZone: UTC, step: month, stages: 3}
        reservoirs:
          lake: {unit: hm3, max: 100, initial: 20, endValue: 0, min: {default: 0, ranges: [{from: 07-01, to: 07-31, value: 40}]}}
        turbines: {unit: {from: lake, maxMw: 100, kwhPerM3: 2}}
        zones: {market: {price: 50}}
        series: {spot: {kind: price, unit: EUR/MWh}}

        """;

    private const string Priced = Unpriced + "penalties: {reservoirs: {lake: {min: 1000}}}";
    private const double Sales = 20 * 100_000;
    private const double Fine = 20 * 31 * 1000;

    private static readonly Instant June = Midnight(2025, 6, 1);

    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    [InlineData("extensive")]
    public void A_penalty_in_money_counts_in_the_profit_and_in_the_water_value(string method)
    {
        var plan = Solve(Priced, June, method);

        Assert.Equal(Sales - Fine, plan.ExpectedProfit, tolerance: 1);
        Assert.Equal(Sales - Fine, plan.Objective, tolerance: 1);
        var penalty = Assert.Single(plan.Penalties);
        Assert.True(penalty.IsMoney);
        Assert.Equal(Fine, penalty.Amount, tolerance: 1);
        Assert.Equal(100_000 + (31 * 1000), plan.Live!.Reservoirs[0].Targets[0].WaterValue, tolerance: 1);
        Assert.Equal(20, Assert.Single(plan.Live.BrokenLimits).MaxViolation, tolerance: 1e-4);
        Assert.Empty(plan.Live.ReleaseLimits);
    }

    [Theory]
    [InlineData(10, 100_000)]
    [InlineData(0, 100_000 + 30_000)]
    public void A_penalty_in_money_below_a_lake_that_must_fill_counts_only_if_it_is_paid(int basin, double expected)
    {
        // The river needs 7.9 hm³ in all. A basin that holds 10 serves it, and an empty one pays the penalty until August.
        var text = Unpriced
            .ReplaceOnce(
                "reservoirs:",
                $"reservoirs:\n  basin: {{unit: hm3, max: 10, initial: {basin}, endValue: 0, minSpill: 1}}"
            )
            .ReplaceOnce("from: lake,", "from: lake, to: basin,");

        var plan = Solve(text + "penalties: {reservoirs: {basin: {minSpill: 30000}}}", June, "benders");

        Assert.Equal(expected, plan.Live!.Reservoirs[1].Targets[0].WaterValue, tolerance: 1);
    }

    [Fact]
    public void A_minimum_flow_is_given_up_where_its_penalty_is_below_the_value_of_the_water()
    {
        var text = Unpriced.ReplaceOnce(
            "endValue: 0, min: {default: 0, ranges: [{from: 07-01, to: 07-31, value: 40}]}",
            "endValue: 200000, minOutflow: 1"
        );

        var plan = Solve(text + "penalties: {reservoirs: {lake: {minOutflow: 30000}}}", June);

        // A hm³ earns 100,000 and spares 30,000 if it is released, and earns 200,000 if it stays.
        Assert.Equal((20 * 200_000) - (92 * InflowPerDay * 30_000), plan.ExpectedProfit, tolerance: 1);
    }

    [Fact]
    public void A_penalty_that_only_steers_is_named_and_left_out_of_the_profit()
    {
        var plan = Solve(Unpriced, June);

        var penalty = Assert.Single(plan.Penalties);
        Assert.Equal("min of reservoir 'lake'", penalty.Limit);
        Assert.False(penalty.IsMoney);
        Assert.Equal(Sales, plan.ExpectedProfit, tolerance: 1);
        Assert.Equal(Sales, plan.Objective + penalty.Amount, tolerance: 1);
    }

    [Fact]
    public void A_backtest_charges_the_penalty_in_money_by_the_day()
    {
        var series = new Dictionary<string, TimeSeries> { ["spot"] = Prices };
        var history = new HistoricalData(Synthetic.File(Priced.ReplaceOnce("price: 50", "price: spot")).Case, series);
        var day = new Interval(Midnight(2025, 7, 2), Midnight(2025, 7, 3));
        var keepWater = new SchedulerInstructions(
            [
                [new Cut(0, [1e6])],
            ],
            Awards: []
        );
        var bookkeeper = new Bookkeeper(history.Case.Portfolio, history.Case.Live, PeakPrice, shortfallFactor: 3);

        var booked = bookkeeper.BookDay(
            new DayScheduler(history).Run(day, [20], keepWater),
            keepWater,
            dayBefore: null
        );

        Assert.Equal(20 * 1000, booked.Charges, tolerance: 1e-3);
        Assert.Equal(0, booked.EnergyRevenue, tolerance: 1e-3);
        Assert.Equal(20, Assert.Single(booked.BrokenLimits).MaxViolation, tolerance: 1e-6);
    }

    [Theory]
    [InlineData("{reservoirs: {lak: {min: 1}}}", "lak")]
    [InlineData("{reservoirs: {lake: {max: 1}}}", "max")]
    [InlineData("{reservoirs: {lake: {min: 0}}}", "penalties.reservoirs.lake.min")]
    public void A_mistake_in_the_penalties_is_named(string penalties, string named)
    {
        var error = Assert.Throws<InputException>(() => Synthetic.File($"{Unpriced}penalties: {penalties}"));

        Assert.Contains(named, error.Message);
    }
}
