using System.Net;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Projection;
using HydroDaemon.Web.Api.Views;

namespace HydroDaemon.Tests.Web;

[Collection(nameof(PlanningDaemon))]
public class DocumentRouteTests(PlanningDaemon daemon)
{
    private string BidPath => $"/api/cases/plant/bids/{daemon.Bid.Id}";

    [Fact]
    public async Task A_bid_shows_who_approved_it()
    {
        var approval = $$"""{"id": "ok", "case": "plant", "bidId": "{{daemon.Bid.Id}}", "revision": 1, "by": "desk"}""";

        using var receipt = await daemon.Process.PostMessageAsync("bid-approval", approval);

        var bid = WireJson.Read<BidView>(await daemon.Http.GetStringAsync(BidPath));
        Assert.Equal("desk", bid.Approvals.Single().By);
    }

    [Fact]
    public async Task A_revision_links_to_its_documents()
    {
        var document = await daemon.Http.GetStringAsync(daemon.Bid.Revisions[0].Documents["bid-v7.4.xml"]);

        Assert.Contains("ReserveBid_MarketDocument", document);
    }

    [Fact]
    public async Task An_unknown_revision_is_not_found()
    {
        using var answer = await daemon.Http.GetAsync($"{BidPath}/9/bid.csv");

        Assert.Equal(HttpStatusCode.NotFound, answer.StatusCode);
    }

    [Fact]
    public async Task An_export_until_a_time_before_the_plan_is_refused()
    {
        using var answer = await daemon.Http.GetAsync(
            "/api/cases/plant/exports/shop-cuts.yaml?until=2020-01-01T00:00Z"
        );

        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
    }
}
