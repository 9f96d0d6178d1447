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

    /// <summary>True if <see cref="By"/> is the name of a token. The daemon sets it, and ignores a sender's.</summary>
    public bool? Authenticated { get; init; }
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

    /// <summary>True if <see cref="By"/> is the name of a token. The daemon sets it, and ignores a sender's.</summary>
    public bool? Authenticated { get; init; }
}

/// <summary>
/// An operator takes back stored values, and what they had replaced counts again. It names either an id, or a series
/// with a span of time.
/// </summary>
[MessageType("withdrawal")]
public sealed record Withdrawal : Message
{
    /// <summary>The id of a message with values, of an imported file, of a release or of another withdrawal.</summary>
    public string? WithdrawnId { get; init; }

    public string? Series { get; init; }

    public DateTimeOffset? Start { get; init; }

    public DateTimeOffset? End { get; init; }

    /// <summary>Whether the span's forecasts are withdrawn, and not its measured values.</summary>
    public bool Forecast { get; init; }

    public required string Reason { get; init; }

    /// <summary>Who decided it.</summary>
    public string? By { get; init; }

    /// <summary>True if <see cref="By"/> is the name of a token. The daemon sets it, and ignores a sender's.</summary>
    public bool? Authenticated { get; init; }
}
