using System.Collections.ObjectModel;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>A block is a set of hours in a stage that are alike, and are operated alike.</summary>
/// <param name="Date">
/// The local day on which parameters that follow the calendar are read. Only live cases have one.
/// </param>
internal sealed record Block(double Hours, LocalDate Date)
{
    /// <summary>The block's place in the calendar, if its hours follow each other in a live case.</summary>
    public Interval? Time { get; init; }

    /// <summary>By machine name, the MW that an outage leaves. A machine that is not listed has no outage.</summary>
    public IReadOnlyDictionary<string, double> AvailableMw { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>By product index, the reserve that must be held. A product that is not listed is still open.</summary>
    public IReadOnlyDictionary<int, HeldReserve> HeldReserves { get; init; } =
        ReadOnlyDictionary<int, HeldReserve>.Empty;
}
