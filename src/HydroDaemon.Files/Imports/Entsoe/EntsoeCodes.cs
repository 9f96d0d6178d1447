namespace HydroDaemon.Files.Imports.Entsoe;

/// <summary>The entries of ENTSO-E's code lists that change how a document is read.</summary>
internal static class EntsoeCodes
{
    // These are types of document.
    public const string TotalLoad = "A65";
    public const string WindAndSolarForecast = "A69";
    public const string GenerationForecast = "A71";

    /// <summary>The process type of measured values.</summary>
    public const string Realised = "A16";

    /// <summary>The curve type in which a point holds until the next one, or until the period ends.</summary>
    public const string VariableSizedBlocks = "A03";

    public const string Megawatt = "MAW";
}
