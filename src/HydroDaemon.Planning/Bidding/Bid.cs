using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>A bid holds the ladders for all lots of one auction.</summary>
/// <param name="Parts">One for all lots that fill whole stages, and one for all shorter lots.</param>
internal sealed record Bid(Instant GateClosure, IReadOnlyList<BidPart> Parts)
{
    /// <summary>The ladders of all parts, by the start of their delivery.</summary>
    public IReadOnlyList<Ladder> Ladders => [.. Parts.SelectMany(part => part.Ladders).OrderBy(ladder => ladder.Start)];
}

/// <summary>A part of a bid holds the ladders that were valued on the same problem.</summary>
/// <param name="Ladders">By lot of the valuation.</param>
internal sealed record BidPart(LotValuation Valuation, Ladder[] Ladders);
