using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>The equally spaced levels on which a storage is modelled. Level 0 is the lowest.</summary>
/// <remarks>
/// Stored energy is measured in MWh of turbine output. The grid runs through the initial level, and limits that do not
/// lie on it are rounded inwards. <see cref="LevelGridChooser"/> picks the spacing.
/// </remarks>
/// <param name="MwhPerLevel">The energy between two neighbouring levels.</param>
/// <param name="StoredPerPumpMwh">The energy that one MWh of the pump's consumption stores.</param>
/// <param name="Loss">The largest share of a limit of the plant that is lost by rounding it to the grid.</param>
internal sealed record LevelGrid(
    double MwhPerLevel,
    double StoredPerPumpMwh,
    int LevelCount,
    int InitialLevel,
    double Loss
)
{
    /// <summary>An amount within this share of a level from a level counts as lying on it.</summary>
    public const double Tolerance = 1e-4;

    // Keeps the count within the range of an int for a storage that is practically unlimited.
    private const double MaxWholeSteps = 1e6;

    /// <summary>The grid of a plant without storage, which has a single level.</summary>
    public static LevelGrid NoStorage { get; } =
        new(MwhPerLevel: 1, StoredPerPumpMwh: 1, LevelCount: 1, InitialLevel: 0, Loss: 0);

    /// <summary>Returns how many whole steps fit into an amount.</summary>
    public static int CountWholeSteps(double amount, double step) =>
        (int)Math.Min(MaxWholeSteps, (amount / step) + Tolerance);

    /// <summary>Returns the number of levels that it takes to hold some energy, rounded up.</summary>
    public int CountLevelsToHold(double mwh) => (int)Math.Ceiling((mwh / MwhPerLevel) - Tolerance);

    /// <summary>Returns the turbine's loads that move the storage by whole levels in an hour, from off up.</summary>
    public LoadStep[] ListTurbineLoads(Turbine? turbine) => ListLoads(turbine?.MaxMw, turbine?.Commitment, MwhPerLevel);

    /// <summary>Returns the pump's loads that move the storage by whole levels in an hour, from off up.</summary>
    public LoadStep[] ListPumpLoads(Pump? pump) =>
        ListLoads(pump?.MaxMw, pump?.Commitment, MwhPerLevel / StoredPerPumpMwh);

    private static LoadStep[] ListLoads(Parameter? capacity, UnitCommitment? commitment, double mwPerLevel)
    {
        var maxMw = capacity?.MaxValue ?? 0;
        var minMw = commitment?.MinMw ?? 0;
        List<LoadStep> loads = [new LoadStep(Mw: 0, Levels: 0)];
        for (var levels = 1; levels <= CountWholeSteps(maxMw, mwPerLevel); levels++)
        {
            if (levels + Tolerance >= minMw / mwPerLevel)
            {
                loads.Add(new LoadStep(Math.Min(maxMw, levels * mwPerLevel), levels));
            }
        }

        return [.. loads];
    }
}
