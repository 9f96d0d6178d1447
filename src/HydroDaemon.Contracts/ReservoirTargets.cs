namespace HydroDaemon.Contracts;

[MessageType("reservoir-targets")]
public sealed record ReservoirTargets : PlanPublication
{
    public required IReadOnlyList<ReservoirCourse> Reservoirs { get; init; }

    /// <summary>The water left at a time is worth the least of the cuts for that time.</summary>
    public required IReadOnlyList<WaterValueCut> Cuts { get; init; }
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
