using NodaTime;

namespace HydroDaemon.Planning.Cases;

/// <summary>How a case sees the future: its stages, and where its scenarios come from.</summary>
internal abstract record HorizonSettings;

internal sealed record ExplicitHorizon(
    IReadOnlyList<double> StageHours,
    IReadOnlyList<double> BlockShares,
    bool Chronological,
    double Discount,
    IReadOnlyList<ExplicitStage> Scenarios
) : HorizonSettings;

/// <param name="Transitions">A row for each node of the stage before, or one row for the first stage.</param>
internal sealed record ExplicitStage(
    IReadOnlyList<IReadOnlyDictionary<string, double[]>> Nodes,
    IReadOnlyList<Branch[]> Transitions
);

/// <summary>A node that can follow, and the chance that it does.</summary>
internal readonly record struct Branch(int Node, double Probability);

/// <param name="ExchangeRates">By currency, what one unit of it is in the case's own, which is listed too.</param>
internal sealed record LiveHorizon(
    DateTimeZone Zone,
    CalendarStep Step,
    int StageCount,
    double Discount,
    IReadOnlyList<SeriesDefinition> Series,
    IReadOnlyDictionary<string, double> ExchangeRates,
    ScenarioSettings Scenarios,
    ReplanSettings Replan
) : HorizonSettings
{
    /// <summary>Whether the blocks are the hours, in their order.</summary>
    public bool Chronological { get; init; }

    public SeriesDefinition? FindSeries(string series) => Series.FirstOrDefault(s => s.Name == series);

    /// <summary>What brings a series into the case's currency; 1 for one that is no money.</summary>
    public double ExchangeRateOf(SeriesDefinition series) =>
        Units.CurrencyOf(series.Unit) is { } currency ? ExchangeRates[currency] : 1;
}

internal enum SeriesKind
{
    Price,
    ReservePrice,
    Inflow,
    Wind,
    Solar,
    Demand,
    Snow,
    Output,
}

/// <param name="StaleAfter">How far the data may lag behind now before the feed counts as silent.</param>
internal sealed record SeriesDefinition(
    string Name,
    SeriesKind Kind,
    string Unit,
    string? File,
    string? Column,
    Duration StaleAfter
)
{
    /// <summary>Where the case file defines it.</summary>
    public long Line { get; init; }

    public FileHints Hints { get; init; } = new();

    /// <summary>How much of the past the models use. Prices and installed capacity change faster than a river does.</summary>
    public Duration HistoryWindow => Duration.FromDays(365 * (IsWater ? 20 : 6));

    public bool IsCompatibleWith(SeriesDefinition other) => Kind == other.Kind && Units.AreEquivalent(Unit, other.Unit);

    public bool IsPrice => Kind is SeriesKind.Price or SeriesKind.ReservePrice;

    public bool IsWater => Kind is SeriesKind.Inflow or SeriesKind.Snow;
}

/// <param name="ScheduledTimes">The local times of the scheduled plans.</param>
/// <param name="QuietPeriod">How long the messages must pause before a plan starts.</param>
/// <param name="LevelTolerance">How far a level may lie outside its band, as a share of the reservoir.</param>
/// <param name="PriceChange">The relative move of a price that counts as a jump.</param>
/// <param name="FlowChange">The same for inflow and demand.</param>
internal sealed record ReplanSettings(
    IReadOnlyList<LocalTime> ScheduledTimes,
    Duration QuietPeriod,
    double LevelTolerance,
    double PriceChange,
    double FlowChange
)
{
    /// <summary>The scheduled plan comes half an hour after the day-ahead prices.</summary>
    public static readonly ReplanSettings Default = new(
        [new LocalTime(13, 30)],
        Duration.FromSeconds(5),
        0.005,
        0.35,
        0.75
    );
}
