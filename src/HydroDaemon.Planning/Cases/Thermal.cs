namespace HydroDaemon.Planning.Cases;

/// <summary>What a machine burns, in MWh of fuel for each MWh that it makes.</summary>
/// <param name="Co2PerMwh">Tonnes for each MWh of fuel.</param>
internal sealed record Burn(double PerMwh, Value Price, double Co2PerMwh, Value Co2Price)
{
    /// <summary>Of one MWh of fuel, with its CO₂.</summary>
    public double Cost(in Situation at) => Price.At(at) + (Co2PerMwh * Co2Price.At(at));
}

/// <summary>Each MWh above an output costs so much more than those just below it.</summary>
internal readonly record struct CostStep(double AboveMw, double Rise);

/// <summary>What a start costs once the machine has been off for so long.</summary>
internal readonly record struct StartCost(double AfterHours, double Cost);

/// <summary>A machine that is on or off (Nowak), or of which any share is online (Epe).</summary>
/// <param name="Starts">From 0 hours on, rising in both.</param>
/// <param name="InitialHours">For how long it has been on, or off, at the start.</param>
internal sealed record OnOff(
    double MinMw,
    bool IsContinuous,
    IReadOnlyList<StartCost> Starts,
    double MinUpHours,
    double MinDownHours,
    double InitialMw,
    double InitialHours
)
{
    public Value CostPerHour { get; init; } = Value.Zero;

    public double FuelPerHour { get; init; }

    /// <summary>What a storage machine loses while it is on, counted as output or as consumption.</summary>
    public double LossMw { get; init; }

    /// <summary>For each MW by which the load moves.</summary>
    public double ChangeCost { get; init; }

    public bool IsOn => InitialMw > 0;

    /// <summary>For how long a stop bears on later decisions.</summary>
    public double OffMemory => Math.Max(MinDownHours, Starts[^1].AfterHours);

    /// <summary>Whether so few MW are left that it cannot run.</summary>
    public bool IsOutAt(double availableMw) => availableMw <= 0 || (!IsContinuous && availableMw < MinMw - 1e-9);

    public double StartAfter(double hoursOff) => Starts.Last(start => start.AfterHours <= hoursOff + 1e-9).Cost;

    public double Hourly(Burn? burn, in Situation at) => CostPerHour.At(at) + (FuelPerHour * burn?.Cost(at) ?? 0);
}

internal enum MachineKind
{
    Turbine,
    Pump,
    Generator,
}

/// <param name="Index">Among those of its kind.</param>
internal sealed record CommittedMachine(MachineKind Kind, int Index, string Name, OnOff Rules, Burn? Burn, Value MaxMw);
