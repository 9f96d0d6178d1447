namespace HydroDaemon.Contracts;

[MessageType("reservoir-targets")]
public sealed record ReservoirTargets : PlanPublication
{
    public required IReadOnlyList<ReservoirCourse> Reservoirs { get; init; }

    /// <summary>The water left at a time is worth the least of the cuts for that time.</summary>
    public required IReadOnlyList<WaterValueCut> Cuts { get; init; }

    /// <summary>How the cuts of a midnight move with the price of the day before it. Absent if there are none.</summary>
    public IReadOnlyList<CutPriceResponse>? PriceResponses { get; init; }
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
