using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using NodaTime;

namespace HydroDaemon.Web.Api.Views;

/// <summary>One revision of a bid.</summary>
/// <param name="Documents">The route of each document, by its file name.</param>
internal sealed record RevisionView(
    int Revision,
    Instant PreparedAt,
    string PlanId,
    IReadOnlyList<LadderStep> Steps,
    IReadOnlyDictionary<string, string> Documents
)
{
    public static RevisionView Create(BidDocument bid)
    {
        var message = bid.ToMessage();
        return new RevisionView(bid.Revision, bid.PreparedAt, bid.PlanId, message.Steps, message.Documents);
    }
}
