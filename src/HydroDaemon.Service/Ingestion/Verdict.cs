namespace HydroDaemon.Service.Ingestion;

/// <summary>What became of a message. Senders read these words in their receipts, so they are a released format.</summary>
internal enum Verdict
{
    Accepted,

    /// <summary>The journal already has this message.</summary>
    Repeat,

    /// <summary>It is stored, but looks wrong, and does not count until an operator releases it.</summary>
    Held,

    /// <summary>It cannot be read, or makes no sense for the cases in force.</summary>
    Refused,

    /// <summary>The journal has other content under its id.</summary>
    Conflict,
}
