namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>A generator is a power plant that needs no water: a thermal plant, or a renewable one.</summary>
/// <param name="MinMw">The output that it must always give (must-run). It is 0 for a renewable plant.</param>
/// <param name="MaxMw">
/// Its capacity, before outages. For a renewable plant it is what the weather allows, and may be curtailed.
/// </param>
/// <param name="Cost">The running cost per MWh of output, without fuel.</param>
/// <param name="Zone">The index of the zone that it feeds.</param>
internal sealed record Generator(string Name, Parameter MinMw, Parameter MaxMw, Parameter Cost, int Zone)
{
    /// <summary>Whether it is a thermal plant. Only those have fuel, cost steps, a commitment or a meter.</summary>
    public bool IsThermal { get; init; }

    public FuelUse? Fuel { get; init; }

    /// <summary>The outputs above which the running cost rises, in ascending order.</summary>
    public IReadOnlyList<CostStep> CostSteps { get; init; } = [];

    /// <summary>The rules for switching it on and off, or null if it is always on.</summary>
    public UnitCommitment? Commitment { get; init; }

    /// <summary>
    /// The cost per MWh that the production report shows in place of the running cost. It does not steer the plan.
    /// </summary>
    public double? FullCost { get; init; }

    /// <summary>The name of the series that measures its output in MW. It tells a live plan whether it is on.</summary>
    public string? Meter { get; init; }
}

/// <summary>A cost step is a kink in the convex cost curve of a thermal plant.</summary>
/// <param name="AboveMw">The output at which the kink lies.</param>
/// <param name="ExtraCost">
/// How much more each MWh above that output costs than one just below it. The extra costs of the steps add up.
/// </param>
internal readonly record struct CostStep(double AboveMw, double ExtraCost);
