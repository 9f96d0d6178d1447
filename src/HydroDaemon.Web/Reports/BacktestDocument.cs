using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Studies;
using NodaTime;

namespace HydroDaemon.Web.Reports;

/// <summary>What <c>backtest --json</c> prints.</summary>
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
    public static BacktestDocument Of(
        Case planningCase,
        BacktestSettings settings,
        Backtest test,
        Pairings? pairings
    ) =>
        new(
            planningCase.Name,
            planningCase.Currency,
            settings.From,
            settings.To,
            settings.ReplanInterval == CalendarStep.Day ? "daily" : "weekly",
            [.. test.Strategies.Select(StrategyAccountJson.Of)],
            pairings is null ? null : PairingsJson.Of(pairings),
            pairings is null
                ? test.Notes
                :
                [
                    .. test.Notes,
                    "All pairings share one history of prices, so the intervals leave out the luck of those.",
                ]
        );
}
