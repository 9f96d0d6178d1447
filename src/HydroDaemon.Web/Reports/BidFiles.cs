using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Tables;

namespace HydroDaemon.Web.Reports;

internal static class BidFiles
{
    /// <summary>All documents of one revision of a bid: its page, and then the files for other programs.</summary>
    public static IEnumerable<ReportFile> ListFiles(this BidDocument bid) =>
        [ReportFile.FromText(BidDocument.PageFileName, () => BidPage.Of(bid)), .. bid.ListDataFiles()];
}
