using HydroDaemon.Files.Bids;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Replanning;

/// <summary>What the daemon has done for a case so far.</summary>
/// <param name="Bids">The bids whose delivery is not over.</param>
internal sealed record StoredCase(CaseState State, StoredPlan? LastPlan, List<BidRecord> Bids);
