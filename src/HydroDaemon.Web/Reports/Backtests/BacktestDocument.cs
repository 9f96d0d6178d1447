using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using NodaTime;

namespace HydroDaemon.Web.Reports.Backtests;

/// <summary>What <c>backtest --json</c> prints.</summary>
/// <remarks>The property names, and their order, are a released format.</remarks>
internal sealed record BacktestDocument(
    string Case,
    string Currency,
    LocalDate From,
    LocalDate To,
    string Replan,
    IReadOnlyList<StrategyAccountJson> Strategies,
    PairingsJson? Pairings,
    IReadOnlyList<string> Notes
)
{
    public static BacktestDocument Create(
        Case planningCase,
        BacktestSettings settings,
        Backtest backtest,
        Pairings? pairings
    )
    {
        var notes = backtest.Notes.ToList();
        if (pairings is not null)
        {
            notes.Add("All pairings share one history of prices, so the intervals leave out the luck of those.");
        }

        return new BacktestDocument(
            planningCase.Name,
            planningCase.Currency,
            settings.From,
            settings.To,
            settings.ReplanInterval == CalendarStep.Day ? "daily" : "weekly",
            [.. backtest.Strategies.Select(StrategyAccountJson.Of)],
            pairings is null ? null : PairingsJson.Of(pairings),
            notes
        );
    }
}
