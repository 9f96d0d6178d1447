using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Backtests;
using static HydroDaemon.Tests.Studies.BacktestSetup;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies.Limits;

/// <summary>The floors of a filling rule give perfect foresight in a valley a bound that is both valid and close.</summary>
public class LevelFloorTests
{
    private const double RelativeTolerance = 1e-3;

    [Theory]
    [InlineData("none", 0)]
    [InlineData("inflow", 4 * 0.432)]
    public void The_bound_counts_no_release_that_the_rule_forbids(string release, double releasedHm3)
    {
        // The four days bring 0.432 hm³ each, which leaves the lake below 30. A hm³ earns 2,000 MWh at 50 if it is
        // released, and 20,000 if it stays.
        var expected = (releasedHm3 * 2000 * 50) + ((25 + (4 * 0.432) - releasedHm3) * 20_000);

        Assert.Equal(expected, FindBound(initialLevel: 25, release), RelativeTolerance * expected);
    }

    [Fact]
    public void The_bound_counts_all_the_water_above_the_level()
    {
        const double Expected = ((29.5 + (4 * 0.432) - 30) * 2000 * 50) + (30 * 20_000);

        Assert.Equal(Expected, FindBound(initialLevel: 29.5, release: "none"), RelativeTolerance * Expected);
    }

    /// <summary>Solves two stages of two days, at a steady price and with a second lake that is worth nothing.</summary>
    private static double FindBound(double initialLevel, string release)
    {
        var text = FourWeekPlant
            .ReplaceOnce("initial: 50", FormattableString.Invariant($"initial: {initialLevel}"))
            .ReplaceOnce("endValue: 100000", $"endValue: 20000, fillingRule: {{level: 30, release: {release}}}")
            .ReplaceOnce("turbines:", "  low: {unit: hm3, max: 20, initial: 5, endValue: 0}\nturbines:")
            .ReplaceOnce("from: lake,", "from: lake, to: low,")
            .ReplaceOnce("price: spot", "price: 50");
        var history = SteadyHistory(text);
        var first = history.CreateHourlyStage(Between("2025-05-30", "2025-06-01"), obligations: []);
        var second = history.CreateHourlyStage(Between("2025-06-01", "2025-06-03"), obligations: []);

        var problem = Hindsight.CreateProblem(history.Case.Portfolio, [first, second], offers: []);
        return Hindsight.Solve(problem, new SolveOptions()).Bound;
    }
}
