namespace HydroDaemon.Planning.Cases.Concessions;

/// <summary>Says from which levels a reservoir can spill more than its minimum spill.</summary>
internal enum Spillway
{
    /// <summary>From any level, as through a bottom outlet.</summary>
    Any,

    /// <summary>Only when it is full, and never what is pumped into it.</summary>
    Crest,
}
