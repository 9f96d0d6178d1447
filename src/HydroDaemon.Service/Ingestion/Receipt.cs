namespace HydroDaemon.Service.Ingestion;

/// <summary>The answer to a message. It is sent as JSON, so its names are a released format.</summary>
internal sealed record Receipt(Verdict Status, string? Id, string? Reason = null)
{
    /// <summary>What the sender of a stored message should know, where it does not do all that it seems to.</summary>
    public string? Note { get; init; }

    /// <summary>Whether the message was kept out of the journal.</summary>
    public bool IsRejected() => Status is Verdict.Refused or Verdict.Conflict;
}
