namespace HydroDaemon.Service.Storage;

/// <summary>What the journal made of an entry.</summary>
internal enum AppendStatus
{
    /// <summary>It was stored.</summary>
    New,

    /// <summary>The journal already has it, with the same type and body.</summary>
    Repeat,

    /// <summary>The journal has another entry with its id, which stays.</summary>
    Conflict,
}
