using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies;

/// <summary>Holds the cases and histories that the tests of the back-test share.</summary>
internal static class BacktestSetup
{
    public const string RuleCurveName = "rule-curve";

    /// <summary>The plant over four weeks. A hm³ yields 2,000 MWh, so the water left is worth 50 a MWh.</summary>
    public static readonly string FourWeekPlant = Plant
        .ReplaceOnce("step: month, stages: 14", "step: week, stages: 4")
        .ReplaceOnce("endValue: 150000", "endValue: 100000");

    /// <summary>A symmetric product at the price 60, whose gate closes on the Saturday before its week.</summary>
    public static readonly string WeeklyReserve = Reserve.ReplaceOnce(
        "period: month, gateClosure: P7D, price: 45",
        "period: week, gateClosure: P2D, price: 60"
    );

    /// <summary>Runs all strategies from one local midnight to another.</summary>
    public static Backtest RunBacktest(
        HistoricalData history,
        string from,
        string to,
        CalendarStep replanInterval = CalendarStep.Week
    )
    {
        var settings = new BacktestSettings(Zurich.DateOf(At(from)), Zurich.DateOf(At(to)), replanInterval);
        return Backtest.Run(history, settings, new SolveOptions());
    }

    public static StrategyAccount AccountOf(this Backtest backtest, string strategy) =>
        backtest.Strategies.Single(account => account.Name == strategy);

    public static HistoricalData HistoryOf(CaseFile file) => new(file.Case, file.Histories);

    /// <summary>Makes a history in which every day has the <see cref="TwoRateTariff"/> and 5 m³/s of inflow.</summary>
    /// <param name="reservePriceAt">Gives the series <c>fee</c>, which a case may use as its reserve price.</param>
    public static HistoricalData SteadyHistory(string text, Func<Instant, double>? reservePriceAt = null)
    {
        var hours = CalendarSteps.SplitIntoHours(Between("2024-01-01", "2025-08-01"));
        var histories = new Dictionary<string, TimeSeries>
        {
            ["spot"] = TwoRateTariff.Over(hours),
            ["river"] = HourlySeries(hours, _ => 5),
            ["fee"] = HourlySeries(hours, reservePriceAt ?? (_ => 0)),
        };
        return new HistoricalData(File(text).Case, histories);
    }

    private static TimeSeries HourlySeries(Interval[] hours, Func<Instant, double> valueAt) =>
        new(Array.ConvertAll(hours, hour => new Sample(hour.Start, hour.End, valueAt(hour.Start))));
}
