namespace HydroDaemon.Files.Imports.Times;

/// <summary>Which time is meant in the autumn hour that a local clock shows twice.</summary>
internal enum Fold : byte
{
    Unknown,

    /// <summary>The earlier one, in summer time, as in 02:30 CEST.</summary>
    First,

    /// <summary>The later one, in winter time, as in 02:30 CET.</summary>
    Second,
}
