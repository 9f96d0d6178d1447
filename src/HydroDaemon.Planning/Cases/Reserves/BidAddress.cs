namespace HydroDaemon.Planning.Cases.Reserves;

/// <summary>Names the European balancing process that a reserve product belongs to.</summary>
internal enum ReserveProcess
{
    /// <summary>Frequency containment reserve, or primary control.</summary>
    Fcr,

    /// <summary>Automatic frequency restoration reserve, or secondary control.</summary>
    Afrr,

    /// <summary>Manual frequency restoration reserve, or tertiary control.</summary>
    Mfrr,

    /// <summary>Replacement reserve.</summary>
    Rr,
}

/// <summary>
/// A bid address says who bids to whom, for the XML bid document. Each party is named by its Energy Identification Code
/// (EIC), or is null if the case does not give it.
/// </summary>
/// <param name="Sender">The bidder.</param>
/// <param name="Receiver">The grid operator.</param>
/// <param name="Area">The area for which the reserve is offered.</param>
/// <param name="Resource">The plant that holds the reserve.</param>
internal sealed record BidAddress(
    ReserveProcess Process,
    string? Sender = null,
    string? Receiver = null,
    string? Area = null,
    string? Resource = null
);
