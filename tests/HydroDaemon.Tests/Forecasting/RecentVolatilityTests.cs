using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Factors;
using MathNet.Numerics.Distributions;
using NodaTime;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>The fast factor of a price is scaled to the daily changes of the last quarter.</summary>
public class RecentVolatilityTests
{
    private static readonly LocalDate Monday = new(2025, 1, 6);

    // Half of the fast factor is left after a day, so its daily change has the variance 2 · 0.01 · 0.5 = 0.1².
    private static readonly ThreeFactorModel Factors = new(
        Fast: new Ar1Factor(Variance: 0.01, HalfLifeDays: 1),
        Slow: new Ar1Factor(Variance: 0, HalfLifeDays: 30),
        Lasting: new Ar1Factor(Variance: 0, HalfLifeDays: 500)
    );

    [Fact]
    public void Working_days_and_weekends_each_get_the_spread_of_their_own_changes()
    {
        var estimates = Enumerable
            .Range(0, 200)
            .Select(seed => Estimate(seed, workdaySpread: 0.05, weekendSpread: 0.15))
            .ToList();

        Assert.Equal(0.5, estimates.Average(estimate => estimate.ScaleOn(Monday.PlusDays(2))), tolerance: 0.025);
        Assert.Equal(1.5, estimates.Average(estimate => estimate.ScaleOn(Monday.PlusDays(5))), tolerance: 0.075);
    }

    [Fact]
    public void A_quarter_overrules_the_fit_only_so_far() =>
        Assert.Equal(new RecentVolatility(0.25, 2), Estimate(seed: 1, workdaySpread: 0, weekendSpread: 5));

    [Fact]
    public void A_few_days_leave_the_fit_as_it_is() =>
        Assert.Equal(RecentVolatility.AsFitted, Estimate(seed: 1, workdaySpread: 1, weekendSpread: 1, dayCount: 21));

    /// <summary>Estimates from a random walk whose steps have given standard deviations.</summary>
    private static RecentVolatility Estimate(int seed, double workdaySpread, double weekendSpread, int dayCount = 140)
    {
        var random = new Random(seed);
        var deviations = new double[dayCount];
        for (var day = 1; day < dayCount; day++)
        {
            var followsWorkday = Monday.PlusDays(day).DayOfWeek is >= IsoDayOfWeek.Tuesday and <= IsoDayOfWeek.Friday;
            var spread = followsWorkday ? workdaySpread : weekendSpread;
            deviations[day] = deviations[day - 1] + Normal.Sample(random, mean: 0, spread);
        }

        return RecentVolatility.Estimate(Factors, new DailyValues(Monday, deviations));
    }
}
