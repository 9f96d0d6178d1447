using System.Net;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Web;

public class PageErrorTests
{
    [Fact]
    public async Task A_faulty_address_gets_its_status_and_an_explanation_inside_the_layout()
    {
        using var folder = new ScratchFolder();
        var casePath = Synthetic.Write(folder, Servers.Cluster.QuickCase);
        await using var daemon = await DaemonProcess.StartAsync([casePath, "--data", folder.Path]);

        await AssertExplainedAsync(daemon, "/cases/plan", HttpStatusCode.NotFound, "there is no case 'plan'.");
        await AssertExplainedAsync(daemon, "/cases/plant/bids?bid=x", HttpStatusCode.NotFound, "there is no bid 'x'.");
        await AssertExplainedAsync(
            daemon,
            "/cases/plant/history?until=noon",
            HttpStatusCode.BadRequest,
            "'until': 'noon' is not a time"
        );
    }

    private static async Task AssertExplainedAsync(
        DaemonProcess daemon,
        string path,
        HttpStatusCode status,
        string explanation
    )
    {
        using var response = await daemon.Http.GetAsync(path);
        var page = WebUtility.HtmlDecode(await response.Content.ReadAsStringAsync());

        Assert.Equal(status, response.StatusCode);
        Assert.True(response.Headers.Contains("Content-Security-Policy"));
        Assert.Contains("<nav aria-label=\"Views\">", page);
        Assert.Contains(explanation, page);
    }
}
