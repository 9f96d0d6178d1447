namespace HydroDaemon.Planning.Cases.Reading.Sizes;

/// <summary>How large a case may be. The manual states each limit.</summary>
/// <remarks>They lie far above what a plant needs, and keep a short text from taking hours or gigabytes.</remarks>
internal static class CaseLimits
{
    /// <summary>The characters of the text, also with all aliases written out.</summary>
    public const int MaxCharacters = 16_000_000;

    /// <summary>The names, values, lists and maps of the text, also with all aliases written out.</summary>
    public const int MaxElements = 2_000_000;

    /// <summary>The levels of lists and maps within each other. A merge is a level too.</summary>
    public const int MaxDepth = 64;

    /// <summary>The characters of one name or value. This is the longest path that Linux allows.</summary>
    public const int MaxScalarLength = 4096;

    /// <summary>The entries of a map, such as the turbines. Some checks compare each with every other.</summary>
    public const int MaxMapEntries = 2000;

    /// <summary>The items of a list that does not run over stages, blocks or nodes.</summary>
    public const int MaxListItems = 10_000;

    /// <summary>The scenarios of a live tree. There are never more paths to fill them with.</summary>
    public const int MaxTreeScenarios = 100_000;

    /// <summary>The nodes of one stage of a live case. Counting the transitions takes its square in memory.</summary>
    public const int MaxNodesPerLiveStage = 6000;

    /// <summary>The values of all simulated paths, which are in memory together.</summary>
    public const int MaxSimulatedValues = 50_000_000;

    /// <summary>The blocks of all nodes of all stages.</summary>
    public const int MaxBlocks = 10_000_000;

    /// <summary>The blocks of an explicit case times its assets, since each asset is checked in each block.</summary>
    public const int MaxAssetBlocks = 100_000_000;

    /// <summary>The transitions of an explicit case. Nodes that have the same successors count once.</summary>
    public const int MaxTransitions = 10_000_000;

    public static string DescribeTooDeep() =>
        $"lists, maps and merges are nested more than {MaxDepth} deep, which is the limit.";

    public static string DescribeTooManyElements() =>
        $"the case has more than {MaxElements:N0} names and values, with its aliases written out, which is the limit.";

    public static string DescribeTooManyCharacters() =>
        $"the case has more than {MaxCharacters:N0} characters, with its aliases written out, which is the limit.";
}
