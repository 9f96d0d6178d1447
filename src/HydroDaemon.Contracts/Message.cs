namespace HydroDaemon.Contracts;

/// <summary>A message on the bus. On the wire it is plain JSON in camel case.</summary>
public abstract record Message
{
    private protected Message() { }

    /// <summary>Chosen by the sender. A repeat changes nothing, and the same id with other content is refused.</summary>
    [System.Text.Json.Serialization.JsonPropertyOrder(-3)]
    public required string Id { get; init; }
}

/// <summary>The name of a message's type: its exchange is <c>hydro.NAME</c>, and its route <c>/api/messages/NAME</c>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class MessageTypeAttribute(string name) : Attribute
{
    public string Name => name;
}
