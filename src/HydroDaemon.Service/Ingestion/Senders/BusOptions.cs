namespace HydroDaemon.Service.Ingestion.Senders;

/// <summary>What the daemon takes from the bus, where it cannot tell one sender from another.</summary>
internal sealed class BusOptions
{
    /// <summary>Marks the type of a message that the bus had no right to bring, so that no retry lets it in.</summary>
    public const string BarredPrefix = "bus:";

    public IReadOnlyList<string> GrantedRights { get; set; } = Rights.All;

    /// <summary>Why a type of message is not taken from the bus, or null if it is.</summary>
    public string? FindRefusal(string messageType)
    {
        var right = Rights.GetNeededFor(messageType);
        return GrantedRights.Contains(right)
            ? null
            : $"the bus does not have the right '{right}' here. Send it over HTTP, with a token that has.";
    }
}
