using System.Text.Json.Serialization;

namespace HydroDaemon.Contracts;

/// <summary>A message from the daemon. It arrives at least once, always under the same id.</summary>
public abstract record Publication : CaseMessage
{
    private protected Publication() { }

    [JsonPropertyOrder(-2)]
    public required DateTimeOffset IssuedAt { get; init; }
}

/// <summary>A part of a plan.</summary>
public abstract record PlanPublication : Publication
{
    private protected PlanPublication() { }

    [JsonPropertyOrder(-1)]
    public required string PlanId { get; init; }

    /// <summary>Rises with each plan of a case. Drop a message whose sequence is not above the last of its type.</summary>
    [JsonPropertyOrder(-1)]
    public required long Sequence { get; init; }

    /// <summary>By then a newer plan should have come.</summary>
    [JsonPropertyOrder(-1)]
    public required DateTimeOffset ValidUntil { get; init; }

    [JsonPropertyOrder(-1)]
    public required string Currency { get; init; }

    /// <summary>The share of the plant to which all contents, MW and money belong. Absent for the whole plant.</summary>
    [JsonPropertyOrder(-1)]
    public double? OwnerShare { get; init; }

    [JsonPropertyOrder(-1)]
    public required IReadOnlyList<InputFreshness> Inputs { get; init; }

    /// <summary>The pins and shifts that shaped the plan.</summary>
    [JsonPropertyOrder(-1)]
    public IReadOnlyList<PlanOverride> Overrides { get; init; } = [];
}

/// <summary>How fresh one input of a plan was.</summary>
public sealed record InputFreshness
{
    /// <summary><c>series</c> or <c>level</c>.</summary>
    public required string Kind { get; init; }

    public required string Name { get; init; }

    /// <summary>The end of the last measured value, or the time of the measured level. Absent if there is none.</summary>
    public DateTimeOffset? Until { get; init; }

    public required bool Stale { get; init; }
}

[MessageType("alert")]
public sealed record Alert : Publication
{
    /// <summary><c>info</c>, <c>warning</c> or <c>critical</c>.</summary>
    public required string Severity { get; init; }

    public required string Code { get; init; }

    /// <summary>What it is about. An alert is raised once for a code and a subject, until it is cleared.</summary>
    public required string Subject { get; init; }

    /// <summary>What happened.</summary>
    public required string Text { get; init; }

    /// <summary>What to do.</summary>
    public required string Action { get; init; }

    /// <summary>Whether this ends an earlier alert with the same code and subject.</summary>
    public bool Cleared { get; init; }
}
