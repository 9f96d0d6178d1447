namespace HydroDaemon.Planning.Cases;

/// <summary>Where water arrives, in units of that reservoir for each MWh that the machine handles.</summary>
internal readonly record struct WaterTransfer(int Reservoir, double UnitsPerMwh);

/// <summary>Output up to <paramref name="ToMw"/>, on which each MWh takes so many times the nominal water.</summary>
internal readonly record struct EfficiencySegment(double ToMw, double WaterFactor);

/// <param name="NominalM">The head at which the turbine has its nominal yield.</param>
/// <param name="ReferenceMw">The output at which a change of head is valued.</param>
internal sealed record Head(double NominalM, double TailwaterM, Parameter ReferenceMw);

/// <param name="UnitsPerMwh">What one MWh of output nominally takes from the reservoir.</param>
/// <param name="Meter">The series of its measured output.</param>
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
    /// <summary>The efficiency curve, from the best point up. The last band has no end.</summary>
    public IReadOnlyList<EfficiencySegment> EfficiencySegments { get; init; } = [];

    public Head? Head { get; init; }

    public double TravelHours { get; init; }

    public FuelUse? Fuel { get; init; }

    public UnitCommitment? Commitment { get; init; }

    /// <summary>Per MWh. It counts in the production cost, and does not steer the plan.</summary>
    public double? FullCost { get; init; }

    public bool HasConstantEfficiency => EfficiencySegments.Count == 0 && Head is null && !(Commitment?.LossMw > 0);
}

/// <param name="From">The source, and what one MWh of consumption takes from it.</param>
internal sealed record Pump(
    string Name,
    WaterTransfer To,
    WaterTransfer? From,
    Parameter MaxMw,
    Parameter Cost,
    int Zone,
    string? Meter
)
{
    public Parameter GridFee { get; init; } = Parameter.Zero;

    /// <summary>The turbine that is the same machine.</summary>
    public int? ReversibleTurbine { get; init; }

    public UnitCommitment? Commitment { get; init; }
}

/// <summary>A way for water that passes no turbine.</summary>
internal sealed record Gate(
    string Name,
    int From,
    int? To,
    Parameter MinFlow,
    Parameter? MaxFlow,
    Parameter Cost,
    double TravelHours
);

/// <summary>A thermal plant, or a renewable one: no must-run, and the weather as its limit.</summary>
internal sealed record Generator(string Name, Parameter MinMw, Parameter MaxMw, Parameter Cost, int Zone)
{
    public bool IsThermal { get; init; }

    public FuelUse? Fuel { get; init; }

    public IReadOnlyList<CostStep> CostSteps { get; init; } = [];

    public UnitCommitment? Commitment { get; init; }

    /// <summary>Per MWh. It counts in the production cost, and does not steer the plan.</summary>
    public double? FullCost { get; init; }

    public string? Meter { get; init; }
}

internal sealed record Zone(
    string Name,
    Parameter? Price,
    Parameter? MaxSellMw,
    Parameter? MaxBuyMw,
    Parameter DemandMw,
    Parameter? UnservedCost
)
{
    /// <summary>What thermal units that are on must have to spare.</summary>
    public Parameter? SpinningReserveMw { get; init; }

    /// <summary>On what is bought from the market.</summary>
    public Parameter? GridFee { get; init; }

    /// <summary>Whether any amount can be traded, so that power there is always worth the market's price.</summary>
    public bool IsOpenMarket => Price is not null && MaxSellMw is null && MaxBuyMw is null && GridFee is null;
}

/// <param name="Loss">The share of what is sent that does not arrive.</param>
internal sealed record Line(string Name, int From, int To, Parameter MaxMw, Parameter Cost, double Loss);

/// <summary>Power that is sold ahead at a fixed price, and must be delivered.</summary>
internal sealed record Contract(string Name, int Zone, Parameter Mw, Parameter Price, Parameter? ShortfallCost);

internal sealed record Maintenance(string Machine, NodaTime.Interval Time, double AvailableMw);
