namespace HydroDaemon.Files.Templates;

/// <summary>The few facts from which a newcomer's first case is written: one lake with one turbine.</summary>
internal sealed record StarterCase
{
    public required double CapacityHm3 { get; init; }

    public required double InitialHm3 { get; init; }

    public required double MaxMw { get; init; }

    public required double MinMw { get; init; }

    public required double KwhPerM3 { get; init; }

    /// <summary>What monthly reserve pays per MW and hour, or null if the plant sells none.</summary>
    public required double? ReservePrice { get; init; }

    public required string TimeZone { get; init; }

    public required string Currency { get; init; }

    public required StarterHistory? Prices { get; init; }

    public required StarterHistory? Inflows { get; init; }

    /// <summary>Whether the case can be planned as it is, without synthetic data.</summary>
    public bool HasAllHistories => Prices is not null && Inflows is not null;
}
