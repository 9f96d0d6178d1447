using System.Text.Json.Serialization;

namespace HydroDaemon.Contracts;

/// <summary>A message to or from one case.</summary>
public abstract record CaseMessage : Message
{
    private protected CaseMessage() { }

    [JsonPropertyOrder(-2)]
    public required string Case { get; init; }
}

/// <summary>A fact that a later message can correct.</summary>
public abstract record CorrectableMessage : CaseMessage
{
    private protected CorrectableMessage() { }

    /// <summary>The id of the message that this one stands in for.</summary>
    public string? Replaces { get; init; }
}

[MessageType("reservoir-level")]
public sealed record ReservoirLevel : CorrectableMessage
{
    public required string Reservoir { get; init; }

    public required DateTimeOffset Time { get; init; }

    public required string Unit { get; init; }

    public required double Value { get; init; }

    /// <summary><c>good</c>, <c>uncertain</c> or <c>bad</c>, or an OPC status. A bad level does not count.</summary>
    public string? Quality { get; init; }
}

/// <summary>What an auction awarded: 0 MW if the bid lost. Results for the same hours add up.</summary>
[MessageType("reserve-result")]
public sealed record ReserveResult : CorrectableMessage
{
    public required string Product { get; init; }

    public required DateTimeOffset Start { get; init; }

    public required DateTimeOffset End { get; init; }

    public required double Mw { get; init; }

    /// <summary>Per MW and hour, in the case's currency.</summary>
    public required double Price { get; init; }
}

[MessageType("outage")]
public sealed record Outage : CorrectableMessage
{
    /// <summary>A turbine, pump, thermal plant, renewable plant or line.</summary>
    public required string Machine { get; init; }

    public required DateTimeOffset Start { get; init; }

    public required DateTimeOffset End { get; init; }

    public required double AvailableMw { get; init; }
}

[MessageType("replan-request")]
public sealed record ReplanRequest : CaseMessage;
