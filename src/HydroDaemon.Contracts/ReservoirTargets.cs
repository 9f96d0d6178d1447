namespace HydroDaemon.Contracts;

[MessageType("reservoir-targets")]
public sealed record ReservoirTargets : PlanPublication
{
    public required IReadOnlyList<ReservoirCourse> Reservoirs { get; init; }

    /// <summary>The water left at a time is worth the least of the cuts for that time.</summary>
    public required IReadOnlyList<WaterValueCut> Cuts { get; init; }

    /// <summary>How the cuts of a midnight move with the price of the day before it. Absent if there are none.</summary>
    public IReadOnlyList<CutPriceResponse>? PriceResponses { get; init; }

    /// <summary>The levels beyond which a limit, and not the price, decides the release. Absent if there are none.</summary>
    public IReadOnlyList<ReservoirReleaseLimit>? ReleaseLimits { get; init; }
}

/// <summary>At <c>Time</c>, a limit decides what the reservoir releases on one side of <c>Level</c>.</summary>
public sealed record ReservoirReleaseLimit
{
    /// <summary>From when the level holds at every moment up to <c>Time</c>. Absent if it counts only at <c>Time</c>.</summary>
    public DateTimeOffset? From { get; init; }

    public required DateTimeOffset Time { get; init; }

    public required string Reservoir { get; init; }

    /// <summary>
    /// With <c>no-release</c>, nothing is released below the level but what other limits demand, and with
    /// <c>inflow-only</c> no more than the natural inflow. With
    /// <c>must-release</c>, the water above the level is released whatever the price.
    /// </summary>
    public required string Kind { get; init; }

    /// <summary>In the unit of the reservoir.</summary>
    public required double Level { get; init; }

    /// <summary>The limits behind it, in words.</summary>
    public required string Limit { get; init; }

    /// <summary>Whether a reservoir beyond the level is to be brought back by all means, pumps included.</summary>
    public required bool MustReach { get; init; }
}

public sealed record ReservoirCourse
{
    public required string Name { get; init; }

    public required string Unit { get; init; }

    /// <summary>The level that the plan starts from.</summary>
    public required double Level { get; init; }

    /// <summary>Daily for 14 days, then at the end of each stage.</summary>
    public required IReadOnlyList<LevelTarget> Targets { get; init; }
}

public sealed record LevelTarget
{
    public required DateTimeOffset Time { get; init; }

    public required double Mean { get; init; }

    /// <summary>The same in metres, where the reservoir has a level curve.</summary>
    public double? MeanM { get; init; }

    public required double P10 { get; init; }

    public required double P50 { get; init; }

    public required double P90 { get; init; }

    /// <summary>The value of one more unit of the reservoir.</summary>
    public required double WaterValue { get; init; }
}

/// <summary>The plane <c>Constant + Σ Slopes[reservoir] · level</c>.</summary>
public sealed record WaterValueCut
{
    public required DateTimeOffset Time { get; init; }

    public required double Constant { get; init; }

    public required IReadOnlyDictionary<string, double> Slopes { get; init; }
}

/// <summary>
/// Once the prices of the day that ends at <c>Time</c> are known, add
/// <c>SlopeChanges[reservoir] · (mean price − ExpectedPrice)</c> to the slopes of that time's cuts.
/// </summary>
public sealed record CutPriceResponse
{
    public required DateTimeOffset Time { get; init; }

    /// <summary>The name of the price series.</summary>
    public required string Series { get; init; }

    /// <summary>The day's mean price that the plan expected, in the unit of the series.</summary>
    public required double ExpectedPrice { get; init; }

    /// <summary>By reservoir, how much its water value rises if the day's mean price is higher by 1.</summary>
    public required IReadOnlyDictionary<string, double> SlopeChanges { get; init; }
}
