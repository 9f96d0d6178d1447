using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using NodaTime;
using static HydroDaemon.Tests.Studies.BacktestSetup;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies;

/// <summary>Perfect foresight is the back-test's yardstick, so it is checked against other methods.</summary>
public class PerfectForesightTests
{
    [Fact]
    public void Perfect_foresight_with_reserve_agrees_with_the_extensive_form()
    {
        var smallLake = FourWeekPlant.ReplaceOnce("max: 100, initial: 50", "max: 9, initial: 6");
        var history = HistoryOf(File(smallLake + WeeklyReserve));
        var optimum = SolveThreeWeeksExactly(history, from: "2025-06-02");

        var foresight = RunBacktest(history, "2025-06-02", "2025-06-23").AccountOf(Backtest.PerfectForesightName);

        Assert.True(foresight.ReserveRevenue > 0);

        // Its profit is a bound, which lies above the best schedule that it found by the gap.
        var bestSchedule = foresight.Profit - foresight.BoundGap;
        Assert.InRange(optimum, bestSchedule - 1, foresight.Profit + 1);
        Assert.InRange(foresight.BoundGap, 0, 1e-4 * optimum);
    }

    // These profits for four years are from the README of the shared cases. The program that computed them cuts days at
    // midnight UTC, so they agree only to 0.1 %.
    [Theory]
    [InlineData("valais", 2016, 53_697_564)]
    [InlineData("saltina", 2016, 33_960_954)]
    [InlineData("valais-crisis", 2021, 208_964_611)]
    [Needs(Prerequisite.SharedData)]
    public void Perfect_foresight_agrees_with_the_independent_figures(string name, int firstYear, double profit)
    {
        var history = HistoryOf(CaseFile.Load(Project.Shared($"cases/{name}.yaml")));
        var start = new LocalDate(firstYear, 5, 1);
        var onlyPerfectForesight = new BacktestSettings(start, start.PlusYears(4)) { Strategies = [] };

        var backtest = Backtest.Run(history, onlyPerfectForesight, new SolveOptions());

        var foresight = Assert.Single(backtest.Strategies);
        Assert.Equal(1, foresight.Profit / profit, tolerance: 0.001);
    }

    private static double SolveThreeWeeksExactly(HistoricalData history, string from)
    {
        var weeks = CalendarStep.Week.PeriodsFrom(At(from), Zurich).Take(3);
        var stages = weeks.Select(week => history.CreateHourlyStage(week, [])).ToList();

        // The gate of the first week has closed before the start.
        var secondWeek = new OfferDecision(Product: 0, DecidedAt: 1, FirstStage: 1, LastStage: 1);
        var thirdWeek = new OfferDecision(Product: 0, DecidedAt: 2, FirstStage: 2, LastStage: 2);
        var problem = Hindsight.CreateProblem(history.Case.Portfolio, stages, [secondWeek, thirdWeek]);
        return SolverChoice.Extensive.Solve(problem, new SolveOptions(Gap: 1e-9))!.Objective;
    }
}
