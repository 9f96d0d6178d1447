using NodaTime;

namespace HydroDaemon.Service.Questions;

/// <summary>An outage that a what-if question adds to those that are known.</summary>
internal sealed record WhatIfOutage
{
    public required string Machine { get; init; }

    public required Instant Start { get; init; }

    public required Instant End { get; init; }

    /// <summary>What the machine can still do. Without it, the machine stands still.</summary>
    public double? AvailableMw { get; init; }
}
