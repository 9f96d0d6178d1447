using NodaTime;

namespace HydroDaemon.Planning.Cases;

/// <summary>Tells what a series measures, which decides its unit and how it is modelled.</summary>
internal enum SeriesKind
{
    /// <summary>A price of energy, in money per MWh.</summary>
    Price,

    /// <summary>A price of reserve capacity, in money per MW and hour.</summary>
    ReservePrice,

    /// <summary>A natural inflow, in m³/s or MW.</summary>
    Inflow,

    /// <summary>Wind power, in MW.</summary>
    Wind,

    /// <summary>Solar power, in MW.</summary>
    Solar,

    /// <summary>A load, in MW.</summary>
    Demand,

    /// <summary>The snow that lies in the catchment, in any unit. It foretells inflow.</summary>
    Snow,

    /// <summary>The metered load of a machine, in MW.</summary>
    Output,
}

/// <summary>A series definition declares a time series of a live case, and says where its history is found.</summary>
/// <param name="Unit">The unit of its values, as <see cref="Units.Canonicalize"/> spells it.</param>
/// <param name="File">The path of its history, relative to the case file, if it has one.</param>
/// <param name="Column">The column that holds it, in a file with several.</param>
/// <param name="StaleAfter">How far its data may lag behind the present before the feed counts as silent.</param>
internal sealed record SeriesDefinition(
    string Name,
    SeriesKind Kind,
    string Unit,
    string? File,
    string? Column,
    Duration StaleAfter
)
{
    // Rivers keep their habits for decades, but prices and installed capacity change within years.
    private const int WaterHistoryYears = 20;
    private const int MarketHistoryYears = 6;

    /// <summary>The line of the case file that defines it, for error messages.</summary>
    public long Line { get; init; }

    /// <summary>What the case says about the format of its data files.</summary>
    public FileHints Hints { get; init; } = new();

    /// <summary>How much of its past the models are fitted to.</summary>
    public Duration HistoryWindow => Duration.FromDays(365 * (IsWater ? WaterHistoryYears : MarketHistoryYears));

    public bool IsPrice => Kind is SeriesKind.Price or SeriesKind.ReservePrice;

    public bool IsWater => Kind is SeriesKind.Inflow or SeriesKind.Snow;

    /// <summary>Tells whether two definitions agree in kind and unit, so that they can share their data.</summary>
    public bool IsCompatibleWith(SeriesDefinition other) => Kind == other.Kind && Units.AreEquivalent(Unit, other.Unit);
}
