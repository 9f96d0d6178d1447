using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Bidding;

/// <summary>Holds the bid for a case's next auction, with the plan that it was prepared from.</summary>
internal sealed record PlanAndBid(SolvedPlan Solved, Bid Bid)
{
    /// <summary>The ladder of a bid for just one lot.</summary>
    public Ladder OnlyLadder => Bid.Ladders.Single();

    /// <param name="at">By default this is five days before the gate for November closes.</param>
    /// <param name="pending">An earlier bid that still awaits its result.</param>
    public static PlanAndBid Prepare(
        string text,
        string at = "2025-10-20",
        string method = "auto",
        PendingBid? pending = null
    ) => Prepare(File(text), at, new SolveOptions(method), pending);

    public static PlanAndBid Prepare(CaseFile file, string at, SolveOptions options, PendingBid? pending = null)
    {
        var inputs = Known(file, at);
        if (pending is not null)
        {
            inputs = inputs with { PendingBids = [pending] };
        }

        var solved = Planner.SolveWithPolicy(file.Case, inputs, options);
        var nextAuction = Auction.FindUpcoming(file.Case, solved.Plan.Live!)[0];
        var bid = new Bidder(solved, solved.Live!, options).Prepare(nextAuction);
        return new PlanAndBid(solved, bid);
    }
}
