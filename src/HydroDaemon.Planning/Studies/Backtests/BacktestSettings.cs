using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>These settings say over which days a back-test runs, and by which rules.</summary>
/// <param name="To">The day after the last.</param>
/// <param name="ReplanInterval">How often a plan is made, even if nothing else calls for one.</param>
/// <param name="ShortfallFactor">An hour in which reserve falls short costs this multiple of the hour's pay.</param>
internal sealed record BacktestSettings(
    LocalDate From,
    LocalDate To,
    CalendarStep ReplanInterval = CalendarStep.Week,
    double ShortfallFactor = BacktestSettings.DefaultShortfallFactor
)
{
    /// <summary>It lies well above 1, so that selling reserve and then failing to hold it loses money.</summary>
    public const double DefaultShortfallFactor = 3;

    /// <summary>The names of the strategies to run beside perfect foresight, or null for all.</summary>
    public IReadOnlyList<string>? Strategies { get; init; }

    /// <summary>Is called, from any thread, for each day that a strategy has run.</summary>
    public Action Progress { get; init; } = () => { };
}
