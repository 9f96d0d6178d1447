namespace HydroDaemon.Contracts;

/// <summary>A revision of the bid for one gate closure. The daemon never submits it.</summary>
[MessageType("bid-prepared")]
public sealed record BidPrepared : Publication
{
    /// <summary>The same for all revisions.</summary>
    public required string BidId { get; init; }

    /// <summary>From 1.</summary>
    public required int Revision { get; init; }

    public required string PlanId { get; init; }

    /// <summary>The gate closure.</summary>
    public required DateTimeOffset Deadline { get; init; }

    public required string Currency { get; init; }

    /// <summary>The share of the plant for which the bid is made. Absent for the whole plant.</summary>
    public double? OwnerShare { get; init; }

    public required IReadOnlyList<InputFreshness> Inputs { get; init; }

    /// <summary>By delivery and product, each ladder from its first step up. Empty if nothing can be offered.</summary>
    public required IReadOnlyList<LadderStep> Steps { get; init; }

    /// <summary>By file name, its route on the daemon.</summary>
    public required IReadOnlyDictionary<string, string> Documents { get; init; }
}

/// <summary>MW on top of the steps before. It is awarded whole or not at all, and only together with those.</summary>
public sealed record LadderStep
{
    public required string Product { get; init; }

    public required DateTimeOffset Start { get; init; }

    public required DateTimeOffset End { get; init; }

    public required double Mw { get; init; }

    /// <summary>Per MW and hour.</summary>
    public required double Price { get; init; }

    /// <summary>Per MW and hour: what the step displaces.</summary>
    public required double Cost { get; init; }

    /// <summary>Of winning, where past results tell.</summary>
    public double? Chance { get; init; }
}

/// <summary>A trader's approval of one revision of a bid, before its deadline. The last one counts.</summary>
[MessageType("bid-approval")]
public sealed record BidApproval : CaseMessage
{
    public required string BidId { get; init; }

    public required int Revision { get; init; }

    /// <summary>Who decided it.</summary>
    public required string By { get; init; }

    /// <summary>Whether this takes the approval back, so that no revision has one.</summary>
    public bool Withdraw { get; init; }

    /// <summary>True if <see cref="By"/> is the name of a token. The daemon sets it, and ignores a sender's.</summary>
    public bool? Authenticated { get; init; }
}
