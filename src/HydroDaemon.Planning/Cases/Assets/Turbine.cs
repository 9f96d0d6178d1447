namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>A turbine makes power from the water of one reservoir.</summary>
/// <param name="From">The index of the reservoir that it draws from.</param>
/// <param name="UnitsPerMwh">
/// The nominal water for one MWh of output, in that reservoir's unit. The efficiency curve and the head correct it.
/// </param>
/// <param name="To">The reservoirs that its water reaches. What reaches none of them leaves the case.</param>
/// <param name="MaxMw">Its capacity, before outages.</param>
/// <param name="MinMw">
/// Its minimum load, which binds only while it holds reserve for which it must run. One that binds whenever it runs
/// belongs to its <see cref="Commitment"/>.
/// </param>
/// <param name="Cost">The running cost per MWh of output, without fuel.</param>
/// <param name="Zone">The index of the zone that it feeds.</param>
/// <param name="Meter">The name of the series that measures its output in MW, if a live case has one.</param>
internal sealed record Turbine(
    string Name,
    int From,
    double UnitsPerMwh,
    IReadOnlyList<WaterTransfer> To,
    Parameter MaxMw,
    double MinMw,
    Parameter Cost,
    int Zone,
    string? Meter
)
{
    /// <summary>
    /// The efficiency curve, by rising output, or empty if there is none. The first segment ends at the best point, and
    /// the last goes on up to the capacity.
    /// </summary>
    public IReadOnlyList<EfficiencySegment> EfficiencySegments { get; init; } = [];

    /// <summary>The points of its curve by rising output, of which the segments are the hull.</summary>
    public IReadOnlyList<OperatingPoint> OperatingPoints { get; init; } = [];

    /// <summary>How its yield depends on the reservoir's level, or null if it does not.</summary>
    public Head? Head { get; init; }

    /// <summary>
    /// Its limits in m³/s. They are part of <see cref="MinMw"/> and <see cref="MaxMw"/> already, but with a head only
    /// as the widest range that any level allows.
    /// </summary>
    public DataSheet DataSheet { get; init; } = DataSheet.None;

    /// <summary>How long its water takes to reach the reservoirs below.</summary>
    public double TravelHours { get; init; }

    /// <summary>The fuel that it burns besides, as the turbine of a compressed-air storage does.</summary>
    public FuelUse? Fuel { get; init; }

    /// <summary>The rules for switching it on and off, or null if it can take any load at any time.</summary>
    public UnitCommitment? Commitment { get; init; }

    /// <summary>
    /// The cost per MWh that the production report shows in place of the running cost. It does not steer the plan.
    /// </summary>
    public double? FullCost { get; init; }

    /// <summary>Whether every MWh takes exactly <see cref="UnitsPerMwh"/>, whatever the load and the level.</summary>
    public bool HasConstantEfficiency =>
        EfficiencySegments.Count == 0 && Head is null && Commitment is not { LossMw: > 0 };

    /// <summary>The water for each MWh at its best point, as a multiple of the nominal water.</summary>
    public double BestPointWaterFactor => EfficiencySegments.Count > 0 ? EfficiencySegments[0].WaterFactor : 1;

    /// <summary>The value that one MWh takes from the turbine's reservoir, less what it gives to those below.</summary>
    /// <param name="waterValues">By reservoir, the value of one unit.</param>
    public double ValueOfWaterPerMwh(IReadOnlyList<double> waterValues) =>
        (UnitsPerMwh * waterValues[From]) - To.Sum(arrival => arrival.UnitsPerMwh * waterValues[arrival.Reservoir]);
}

/// <summary>An efficiency segment is a range of a turbine's output in which each MWh takes the same water.</summary>
/// <param name="ToMw">The output at which it ends. It starts where the segment before ends, or at 0.</param>
/// <param name="WaterFactor">The water for each MWh within it, as a multiple of the nominal water.</param>
internal readonly record struct EfficiencySegment(double ToMw, double WaterFactor);

/// <summary>
/// The head is the height from a reservoir's surface down to a turbine's tailwater. The turbine's yield is in
/// proportion to it.
/// </summary>
/// <param name="NominalM">The head, in metres, at which the turbine has its nominal yield.</param>
/// <param name="TailwaterM">The height of the water below the turbine, on the scale of the level curve.</param>
/// <param name="ReferenceMw">The output at which a change of head is valued until a plan has its own.</param>
internal sealed record Head(double NominalM, double TailwaterM, Parameter ReferenceMw)
{
    /// <summary>The head at a level of the turbine's lake, as a multiple of the nominal head.</summary>
    public double RatioAt(Reservoir lake, double level) => MetresAt(lake, level) / NominalM;

    /// <summary>The share by which one more unit in the lake raises the head.</summary>
    public double GainPerUnit(Reservoir lake, double level) =>
        lake.LevelCurve!.MetresPerUnit(level) / MetresAt(lake, level);

    private double MetresAt(Reservoir lake, double level) => lake.LevelCurve!.MetresAt(level) - TailwaterM;
}
