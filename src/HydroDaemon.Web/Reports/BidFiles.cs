using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Tables;
using HydroDaemon.Web.Components;
using HydroDaemon.Web.Components.Bids;

namespace HydroDaemon.Web.Reports;

internal static class BidFiles
{
    /// <summary>Lists the documents of one revision of a bid: its page, and then the files for other programs.</summary>
    public static IEnumerable<ReportFile> ListFiles(this BidDocument bid) =>
        [ReportFile.FromText(BidDocument.PageFileName, () => RenderPageAsync(bid)), .. bid.ListDataFiles()];

    private static Task<string> RenderPageAsync(BidDocument bid) =>
        ComponentRenderer.RenderAsync<BidReportPage>(nameof(BidReportPage.Bid), BidDetailsModel.Create(bid));
}
