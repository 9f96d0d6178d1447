using NodaTime;

namespace HydroDaemon.Planning.Cases.Horizons;

/// <summary>
/// The horizon of a live case rolls along the calendar from the time of each plan, and its scenarios are fitted to
/// data.
/// </summary>
/// <param name="TimeZone">The time zone whose days, weeks and months the stages and deliveries follow.</param>
/// <param name="Step">The length of a stage. The first stage only runs up to the next boundary.</param>
/// <param name="StageCount">
/// The number of steps in the horizon. A plan has more stages where a delivery or a dated limit cuts a step.
/// </param>
/// <param name="Discount">The discount factor per step: the profit of step t, from 0, counts Discount^t.</param>
/// <param name="Series">All series that the case defines, whether or not a parameter uses them.</param>
/// <param name="ExchangeRates">
/// By currency code, what one unit of that currency is in the case's own. The case's own is listed too, with 1.
/// </param>
/// <param name="Scenarios">How the series are turned into a scenario graph.</param>
/// <param name="Replan">When the daemon makes a new plan.</param>
internal sealed record LiveHorizon(
    DateTimeZone TimeZone,
    CalendarStep Step,
    int StageCount,
    double Discount,
    IReadOnlyList<SeriesDefinition> Series,
    IReadOnlyDictionary<string, double> ExchangeRates,
    ScenarioSettings Scenarios,
    ReplanSettings Replan
) : HorizonSettings
{
    /// <summary>Whether every hour is a block of its own, in the order of time.</summary>
    public bool Chronological { get; init; }

    /// <summary>Finds a series by its name, or returns null if the case defines none of that name.</summary>
    public SeriesDefinition? FindSeries(string series) =>
        Series.FirstOrDefault(definition => definition.Name == series);

    /// <summary>The factor that brings a series into the case's currency, or 1 if the series is no price.</summary>
    public double ExchangeRateOf(SeriesDefinition series) =>
        Units.CurrencyOf(series.Unit) is { } currency ? ExchangeRates[currency] : 1;
}
