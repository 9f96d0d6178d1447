namespace HydroDaemon.Contracts;

/// <summary>Quotes that pin the expectation of a price series. The latest issue stands.</summary>
[MessageType("forward-curve")]
public sealed record ForwardCurve : Message
{
    public required string Series { get; init; }

    public required DateTimeOffset IssuedAt { get; init; }

    public required string Unit { get; init; }

    /// <summary>They may overlap, and leave gaps.</summary>
    public required IReadOnlyList<ForwardProduct> Products { get; init; }
}

public sealed record ForwardProduct
{
    public required DateTimeOffset Start { get; init; }

    public required DateTimeOffset End { get; init; }

    /// <summary><c>base</c>, or <c>peak</c>: from 8 to 20 o'clock, Monday to Friday, in the case's zone.</summary>
    public required string Profile { get; init; }

    public required double Price { get; init; }
}
