namespace HydroDaemon.Planning.Scenarios.Blocks;

/// <summary>Says how finely a live plan cuts time within its stages.</summary>
/// <param name="NearBlocksPerDay">
/// Into how many blocks in the order of time a day of the near term is cut while its prices are unknown. It is null if
/// the hours of such a day are ranked by price instead.
/// </param>
/// <param name="LaterBlocksPerDay">The same for the time after the near term, on average over a stage.</param>
internal sealed record TimeResolution(int? NearBlocksPerDay, int? LaterBlocksPerDay)
{
    /// <summary>So many blocks a day are single hours.</summary>
    public const int Hourly = 24;

    /// <summary>No hours keep their order, which serves a seasonal lake.</summary>
    public static readonly TimeResolution Ranked = new(NearBlocksPerDay: null, LaterBlocksPerDay: null);

    /// <summary>Whether reserve is sold for parts of a day, so that the near term's blocks are reported.</summary>
    public bool HasShortDeliveries { get; init; }
}
