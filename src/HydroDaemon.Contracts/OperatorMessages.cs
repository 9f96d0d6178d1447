namespace HydroDaemon.Contracts;

/// <summary>A planner's last word, until it expires or another override replaces it.</summary>
[MessageType("override")]
public sealed record PlanOverride : CorrectableMessage
{
    /// <summary>
    /// <c>hold</c>: publish no new plan. <c>pin</c>: have <see cref="Reservoir"/> at <see cref="Value"/> at <see cref="Time"/>.
    /// <c>shift</c>: add <see cref="Value"/> to its water values. <c>lift</c>: only end the override that this replaces.
    /// </summary>
    public required string Kind { get; init; }

    public required string Reason { get; init; }

    /// <summary>Who decided it.</summary>
    public string? By { get; init; }

    /// <summary>When it expires. Needed for all but <c>lift</c>.</summary>
    public DateTimeOffset? Until { get; init; }

    public string? Reservoir { get; init; }

    public DateTimeOffset? Time { get; init; }

    /// <summary>In the reservoir's unit for a pin, and in money per such unit for a shift.</summary>
    public double? Value { get; init; }
}

/// <summary>An operator's verdict on a message that was held back as implausible.</summary>
[MessageType("release")]
public sealed record Release : Message
{
    public required string HeldId { get; init; }

    /// <summary>Whether the message is to be dropped, and not to count.</summary>
    public bool Discard { get; init; }

    /// <summary>Who decided it.</summary>
    public string? By { get; init; }
}
