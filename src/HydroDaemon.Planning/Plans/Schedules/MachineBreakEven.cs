using HydroDaemon.Planning.Cases.Assets;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>This is the price per MWh above which a turbine pays, or below which a pump does, at one target.</summary>
/// <param name="Stage">The calendar stage in which the target lies, or at whose end.</param>
/// <param name="Time">The time of the target, or null in an explicit case.</param>
/// <param name="Price">For a turbine, at its best point.</param>
/// <param name="FullLoadPrice">For a turbine whose last MW take more water, the price above which they pay too.</param>
internal sealed record MachineBreakEven(
    string Machine,
    MachineKind Kind,
    int Stage,
    Instant? Time,
    double Price,
    double? FullLoadPrice
);
