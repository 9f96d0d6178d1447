using System.Text;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using NodaTime;
using static HydroDaemon.Tests.Studies.BacktestSetup;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies;

/// <summary>
/// A strategy must not see the future. These tests alter the history from some day on, and compare the decisions.
/// </summary>
public class BacktestKnowledgeTests
{
    [Fact]
    public void Changing_all_data_after_an_instant_changes_no_decision_before_it()
    {
        const int UnalteredDays = 14;
        var file = File(FourWeekPlant + WeeklyReserve.ReplaceOnce("price: 60", "price: 35"));
        var alteredHistory = AlterHistory(file, pricesFrom: "2025-10-20", othersFrom: "2025-10-20");

        var original = RunBacktest(HistoryOf(file), "2025-10-06", "2025-11-01");
        var altered = RunBacktest(alteredHistory, "2025-10-06", "2025-11-01");

        var strategies = original.Strategies.Select(account => account.Name).ToList();
        Assert.All(strategies.Where(strategy => strategy != Backtest.PerfectForesightName), strategy =>
            Assert.Equal(Decisions(original, strategy, UnalteredDays), Decisions(altered, strategy, UnalteredDays))
        );

        // By the first altered day every strategy has reacted, which shows that the comparison can tell.
        const int OneDayMore = UnalteredDays + 1;
        Assert.All(strategies, strategy =>
            Assert.NotEqual(Decisions(original, strategy, OneDayMore), Decisions(altered, strategy, OneDayMore))
        );
    }

    [Fact]
    public void A_plan_at_midnight_knows_that_days_prices_and_not_yet_yesterdays_inflow()
    {
        const string Saturday = "2025-10-18";
        const string Sunday = "2025-10-19";
        const string Monday = "2025-10-20";
        const string Tuesday = "2025-10-21";
        var file = File(FourWeekPlant);

        TimedTarget PlanMonday(HistoricalData history)
        {
            var monday = RunBacktest(history, Monday, Tuesday).DaysOf(Backtest.PlanName)[0];
            return monday.Instructions.Targets![0];
        }

        var original = PlanMonday(HistoryOf(file));
        var withUnknownsAltered = PlanMonday(AlterHistory(file, pricesFrom: Tuesday, othersFrom: Sunday));
        var withMondaysPricesAltered = PlanMonday(AlterHistory(file, pricesFrom: Monday, othersFrom: Sunday));
        var withSaturdaysInflowAltered = PlanMonday(AlterHistory(file, pricesFrom: Tuesday, othersFrom: Saturday));

        Assert.Equal(original, withUnknownsAltered);
        Assert.NotEqual(original, withMondaysPricesAltered);
        Assert.NotEqual(original, withSaturdaysInflowAltered);
    }

    private static HistoricalData AlterHistory(CaseFile file, string pricesFrom, string othersFrom)
    {
        var histories = new Dictionary<string, TimeSeries>();
        foreach (var (name, history) in file.Histories)
        {
            var from = At(name == "spot" ? pricesFrom : othersFrom);
            histories[name] = new TimeSeries(
                Array.ConvertAll(history.Samples.ToArray(), sample => Alter(sample, from))
            );
        }

        return new HistoricalData(file.Case, histories);
    }

    /// <summary>Triples a value from an instant on, and adds 1 so that a zero changes too.</summary>
    private static Sample Alter(Sample sample, Instant from) =>
        sample.Time.Start < from ? sample : sample with { Value = (3 * sample.Value) + 1 };

    /// <summary>Writes all that a strategy did in its first days as text, with every digit of each number.</summary>
    private static string Decisions(Backtest backtest, string strategy, int dayCount)
    {
        var text = new StringBuilder();
        foreach (var day in backtest.DaysOf(strategy).Take(dayCount))
        {
            text.AppendJoin(' ', day.Flows).AppendLine();
            text.AppendJoin(' ', day.Levels).AppendLine();
            text.AppendJoin(' ', day.Instructions.Targets ?? []).AppendLine();
            text.AppendJoin(' ', day.Instructions.AuctionResults.Select(award => award.Mw)).AppendLine();
        }

        return text.ToString();
    }
}
