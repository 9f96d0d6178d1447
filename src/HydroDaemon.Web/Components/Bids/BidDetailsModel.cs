using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Tables;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Components.Bids;

/// <summary>What is shown of one revision of a bid.</summary>
/// <param name="Origin">A sentence that names the revision and the plan that it rests on.</param>
public sealed record BidDetailsModel(
    string Title,
    string Origin,
    IReadOnlyList<string> Warnings,
    ReportTable Steps,
    IReadOnlyList<string> Reasons,
    ReportTable Outcomes,
    IReadOnlyList<Chart> Charts
)
{
    internal static BidDetailsModel Create(BidDocument bid)
    {
        var tables = new BidTables(bid);
        var preparedAt = DisplayText.FormatLocalTime(bid.PreparedAt, bid.Zone);
        return new BidDetailsModel(
            tables.Title,
            $"Revision {bid.Revision}, prepared {preparedAt} from the plan {bid.PlanId}.",
            bid.Warnings,
            tables.CreateStepTable(),
            [.. tables.ListReasons()],
            tables.CreateOutcomeTable(),
            new BidCharts(bid).CreateAll()
        );
    }
}
