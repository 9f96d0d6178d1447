using HydroDaemon.Planning.Cases.Concessions;

namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>A reservoir is a place where water is balanced: a lake that stores it, or an intake that cannot.</summary>
/// <remarks>
/// A <i>level</i> is a content in the reservoir's <paramref name="Unit"/>, and not a height. A <i>flow</i> is an amount
/// of that unit per stage in an explicit case, and a rate in the unit's <see cref="StorageUnit.FlowUnit"/> in a live
/// case.
/// </remarks>
/// <param name="Unit">What the content is counted in: hm³, MWh or GWh.</param>
/// <param name="MinLevel">The lowest level allowed.</param>
/// <param name="MaxLevel">The highest level possible: the capacity. A constant 0 makes the reservoir an intake.</param>
/// <param name="InitialLevel">The level at the start of the horizon.</param>
/// <param name="Inflow">The natural inflow, without the releases of reservoirs above.</param>
/// <param name="SpillTo">The index of the reservoir that receives the spill, or null if it leaves the case.</param>
/// <param name="MinSpill">The flow that must be spilled, such as a residual flow for the river.</param>
/// <param name="MaxSpill">The highest flow that the spillway can take, or null for no limit.</param>
/// <param name="SpillCost">The cost of each unit of content that is spilled.</param>
/// <param name="EndMin">The lowest level allowed at the end of the horizon, if there is one.</param>
/// <param name="EndMax">The highest level allowed at the end of the horizon, if there is one.</param>
/// <param name="EndValue">
/// What each unit that is left at the end of the horizon earns. A live plan estimates it for a lake that has none of
/// the three end conditions. With an <see cref="EndValueDecline"/>, it is what the lowest units earn.
/// </param>
internal sealed record Reservoir(
    string Name,
    StorageUnit Unit,
    Parameter MinLevel,
    Parameter MaxLevel,
    double InitialLevel,
    Parameter Inflow,
    int? SpillTo,
    Parameter MinSpill,
    Parameter? MaxSpill,
    Parameter SpillCost,
    double? EndMin,
    double? EndMax,
    double? EndValue
)
{
    /// <summary>How the end value falls as the lake fills, or null if it is the same for every unit.</summary>
    public EndValueDecline? EndValueDecline { get; init; }

    /// <summary>How long spilled water takes to reach the reservoir <see cref="SpillTo"/>.</summary>
    public double SpillTravelHours { get; init; }

    /// <summary>The flow that turbines, gates and spill must release together, in every block.</summary>
    public Parameter? MinOutflow { get; init; }

    /// <summary>From which levels it can spill. Null if the case does not say, and it then spills from any.</summary>
    public Spillway? Spillway { get; init; }

    /// <summary>The upper limits on what it releases.</summary>
    public ConcessionRules Rules { get; init; } = ConcessionRules.None;

    /// <summary>The content that must stay free below <see cref="MaxLevel"/>, to take up a flood.</summary>
    public Parameter? FloodRoom { get; init; }

    /// <summary>By how much the content may grow in 24 hours, or null for no limit.</summary>
    public Parameter? MaxRisePerDay { get; init; }

    /// <summary>By how much the content may shrink in 24 hours, or null for no limit.</summary>
    public Parameter? MaxFallPerDay { get; init; }

    /// <summary>Relates the content to the height of the surface. Heads and levels in metres need it.</summary>
    public LevelCurve? LevelCurve { get; init; }

    /// <summary>
    /// The expected level over time, around which the <see cref="Head"/> of turbines is linearised. It is null if there
    /// is no <see cref="LevelCurve"/>.
    /// </summary>
    public Parameter? ReferenceLevel { get; init; }

    /// <summary>How each stage's inflow depends on the one before. Only explicit cases have this.</summary>
    public Autoregression? Autoregression { get; init; }

    /// <summary>Whether it holds nothing, as at a run-of-river plant. Its level is then no part of the state.</summary>
    public bool IsIntake => MaxLevel is ConstantParameter { Number: 0 };

    /// <summary>What one more unit earns at the end of the horizon, on top of a level.</summary>
    public double EndValueAt(double level) => (EndValue ?? 0) - (EndValueDecline?.DropAt(level) ?? 0);

    /// <summary>What all the water up to a level earns at the end of the horizon.</summary>
    public double ValueOfWaterLeft(double level) => ((EndValue ?? 0) * level) - (EndValueDecline?.LossAt(level) ?? 0);

    /// <summary>Converts a measured level, or a height in metres, to the owner's content in the reservoir's unit.</summary>
    /// <param name="ownerShare">The <see cref="Portfolio.OwnerShare"/>, to which the level curve is scaled already.</param>
    /// <returns>Null for an unknown unit, between volume and energy, and for metres without a level curve.</returns>
    public double? ConvertToContent(double level, string unit, double ownerShare)
    {
        var unitName = Units.Canonicalize(unit);
        if (unitName == LevelCurve.Unit)
        {
            return LevelCurve?.ContentAt(level);
        }

        var givenUnit = StorageUnit.All.FirstOrDefault(known => known.Name == unitName);
        if (givenUnit is null || givenUnit.IsVolume != Unit.IsVolume)
        {
            return null;
        }

        return ownerShare * level * givenUnit.ConversionFactorTo(Unit);
    }
}

/// <summary>
/// An autoregression makes inflow persist: a stage's inflow is its own <see cref="Reservoir.Inflow"/> plus a share of
/// the inflow of the stage before.
/// </summary>
/// <param name="Coefficient">That share.</param>
/// <param name="LastInflow">The inflow of the stage before the first, in the reservoir's unit.</param>
internal sealed record Autoregression(Parameter Coefficient, double LastInflow);
