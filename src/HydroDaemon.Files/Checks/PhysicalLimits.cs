namespace HydroDaemon.Files.Checks;

/// <summary>Figures that no real plant exceeds. A larger one was most likely given in the wrong unit.</summary>
internal static class PhysicalLimits
{
    /// <summary>More than the largest reservoirs on earth hold.</summary>
    public const double MaxContentHm3 = 250_000;

    /// <summary>What a cubic metre yields in a fall of about 4,000 m.</summary>
    public const double MaxKwhPerM3 = 10;
}
