namespace HydroDaemon.Planning.Cases;

/// <summary>Where water arrives, in units of that reservoir for each MWh that the machine handles.</summary>
internal readonly record struct Arrival(int Reservoir, double UnitsPerMwh);

/// <summary>Output up to <paramref name="ToMw"/>, on which each MWh takes so many times the nominal water.</summary>
internal readonly record struct LoadBand(double ToMw, double Water);

/// <param name="NominalM">The head at which the turbine has its nominal yield.</param>
/// <param name="UsualMw">The output at which a change of head is valued.</param>
internal sealed record Head(double NominalM, double TailwaterM, Value UsualMw);

/// <param name="UnitsPerMwh">What one MWh of output nominally takes from the reservoir.</param>
/// <param name="Meter">The series of its measured output.</param>
internal sealed record Turbine(
    string Name,
    int From,
    double UnitsPerMwh,
    IReadOnlyList<Arrival> To,
    Value MaxMw,
    double MinMw,
    Value Cost,
    int Zone,
    string? Meter
)
{
    /// <summary>The efficiency curve, from the best point up. The last band has no end.</summary>
    public IReadOnlyList<LoadBand> Bands { get; init; } = [];

    public Head? Head { get; init; }

    public double TravelHours { get; init; }

    public Burn? Burn { get; init; }

    public OnOff? OnOff { get; init; }

    /// <summary>Per MWh. It counts in the production cost, and does not steer the plan.</summary>
    public double? FullCost { get; init; }

    public bool IsNominal => Bands.Count == 0 && Head is null && !(OnOff?.LossMw > 0);
}

/// <param name="From">The source, and what one MWh of consumption takes from it.</param>
internal sealed record Pump(string Name, Arrival To, Arrival? From, Value MaxMw, Value Cost, int Zone, string? Meter)
{
    public Value GridFee { get; init; } = Value.Zero;

    /// <summary>The turbine that is the same machine.</summary>
    public int? Reverses { get; init; }

    public OnOff? OnOff { get; init; }
}

/// <summary>A way for water that passes no turbine.</summary>
internal sealed record Gate(
    string Name,
    int From,
    int? To,
    Value MinFlow,
    Value? MaxFlow,
    Value Cost,
    double TravelHours
);

/// <summary>A thermal plant, or a renewable one: no must-run, and the weather as its limit.</summary>
internal sealed record Generator(string Name, Value MinMw, Value MaxMw, Value Cost, int Zone)
{
    public bool IsThermal { get; init; }

    public Burn? Burn { get; init; }

    public IReadOnlyList<CostStep> Steps { get; init; } = [];

    public OnOff? OnOff { get; init; }

    /// <summary>Per MWh. It counts in the production cost, and does not steer the plan.</summary>
    public double? FullCost { get; init; }

    public string? Meter { get; init; }
}

internal sealed record Zone(
    string Name,
    Value? Price,
    Value? MaxSellMw,
    Value? MaxBuyMw,
    Value DemandMw,
    Value? UnservedCost
)
{
    /// <summary>What thermal units that are on must have to spare.</summary>
    public Value? SpinningReserveMw { get; init; }

    /// <summary>On what is bought from the market.</summary>
    public Value? GridFee { get; init; }

    /// <summary>Whether any amount can be traded, so that power there is always worth the market's price.</summary>
    public bool IsOpenMarket => Price is not null && MaxSellMw is null && MaxBuyMw is null && GridFee is null;
}

/// <param name="Loss">The share of what is sent that does not arrive.</param>
internal sealed record Line(string Name, int From, int To, Value MaxMw, Value Cost, double Loss);

/// <summary>Power that is sold ahead at a fixed price, and must be delivered.</summary>
internal sealed record Contract(string Name, int Zone, Value Mw, Value Price, Value? ShortfallCost);

internal sealed record Maintenance(string Machine, NodaTime.Interval Time, double AvailableMw);
