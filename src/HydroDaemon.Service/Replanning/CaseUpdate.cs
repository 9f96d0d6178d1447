using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Replanning;

/// <summary>What one step has done for a case. It is stored in one transaction.</summary>
internal sealed record CaseUpdate(CaseState State)
{
    public StoredPlan? Plan { get; init; }

    public IReadOnlyList<BidDocument> BidRevisions { get; init; } = [];

    /// <summary>The messages for the outbox, in the order of their publication.</summary>
    public IReadOnlyList<Publication> Messages { get; init; } = [];
}
