using HydroDaemon.Files.Bids;
using HydroDaemon.Web.Components;
using HydroDaemon.Web.Components.Bids;

namespace HydroDaemon.Web.Reports;

internal static class BidPage
{
    public static IEnumerable<string> Parts(BidDocument bid) =>
        [ComponentRenderer.RenderAsync<BidDetails>("Bid", BidDetailsModel.Create(bid)).GetAwaiter().GetResult()];
}
