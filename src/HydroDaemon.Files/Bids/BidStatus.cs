namespace HydroDaemon.Files.Bids;

/// <summary>How far a bid has come. The members are in the order in which it passes through them.</summary>
internal enum BidStatus
{
    /// <summary>The auction is still to come, and the latest revision is not approved.</summary>
    Open,

    /// <summary>The auction is still to come, and the latest revision is approved.</summary>
    Approved,

    /// <summary>The deadline has passed, the bid offers something, and no result has come.</summary>
    AwaitingResult,

    Closed,
}
