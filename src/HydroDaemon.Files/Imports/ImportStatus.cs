namespace HydroDaemon.Files.Imports;

/// <summary>What became of the values of a file.</summary>
internal enum ImportStatus
{
    /// <summary>They were only read.</summary>
    Preview,

    /// <summary>A daemon has stored them.</summary>
    Stored,

    /// <summary>A daemon had stored the same values before, so nothing has changed.</summary>
    Repeat,
}
