using System.Net;
using HydroDaemon.Tests.Commands;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Web;

/// <summary>The page in a real browser, worked by keyboard.</summary>
[Needs(Prerequisite.Chromium)]
public class PageTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private static readonly string Bidding =
        Servers.Cluster.Quick + Synthetic.Reserve.Replace("stepMw: 1", "stepMw: 1, bid: {prepare: P40D}");

    [Fact]
    public async Task An_operator_walks_through_every_view()
    {
        using var folder = new ScratchFolder();
        await using var daemon = await DaemonProcess.Start([Synthetic.Write(folder, Bidding), "--data", folder.Path]);
        await using var browser = await Browser.Open(daemon.Http.BaseAddress!);
        var page = browser.Page;

        await page.GotoAsync("/");
        await browser.Sees("never measured");
        await daemon.Post("reservoir-level", RunTests.Level("measured", 70));
        await browser.Sees("70 hm3");
        var plan = await daemon.Targets("plant", targets => Math.Abs(targets.Reservoirs[0].Level - 70) < 0.01);

        await browser.Go("Plan");
        await page.Locator("figure .tip").Nth(3).HoverAsync();
        await browser.Sees("this plan: ", "#tip");
        var download = await page.RunAndWaitForDownloadAsync(() => page.Locator("a.data").First.PressAsync("Enter"));
        Assert.Contains(
            "measured,",
            await File.ReadAllTextAsync(await download.PathAsync(), TestContext.Current.CancellationToken)
        );

        await browser.Go("Why it changed");
        await browser.Sees("The level", "table");

        await browser.Go("What if");
        await page.GetByLabel("Level of lake").FillAsync("20");
        await browser.Press("Plan it");
        await browser.Sees("Beside the live plan");
        Assert.Equal(plan.PlanId, (await daemon.Targets("plant", 1)).PlanId);

        await browser.Go("Bids");
        await page.GetByLabel("Your name").FillAsync(Markup);
        await page.Keyboard.PressAsync("Enter");
        await browser.Sees($"approved by {Markup}");

        await browser.Go("Overrides");
        await page.Locator("#hold").GetByLabel("Reason").FillAsync(Markup);
        await browser.Press("Hold publication");
        await browser.Sees(Markup, "#banner");
        await browser.Go("History");
        await browser.Sees(Markup, "#banner");
        await page.Locator("td a").First.PressAsync("Enter");
        await browser.Sees("\"id\":\"measured\"");
        await browser.Go("Overrides");
        await page.Locator("td").GetByLabel("Reason").FillAsync("over");
        await browser.Press("Lift");
        await browser.Sees("No override is in force.");

        await browser.Go("Data");
        await page.GetByLabel("File", new() { Exact = true })
            .SetInputFilesAsync(folder.Write("flow.csv", "Datum;Q [l/s]\n01.10.2025;7000\n02.10.2025;8000"));
        await page.GetByLabel("Into the series").SelectOptionAsync("river");
        await daemon.Post("reservoir-level", RunTests.Level(Markup, 700));
        await daemon.Post("reservoir-level", RunTests.Level("early", 7).Replace("\"lake\"", "\"pond\""));
        await browser.Sees("there is no reservoir 'pond'");
        await browser.Press("Preview");
        await browser.Sees("2 values in m3/s");
        await browser.Press("Store");
        await browser.Sees("Stored.");
        await browser.Press("Retry");
        await browser.Sees("Not done: there is no reservoir", "#said");
        await browser.Press("Discard");
        await browser.Sees("No message is held back.");

        Assert.Empty(browser.Faults);
        await daemon.Stop();
        await browser.Sees("The daemon is lost");
    }

    [Fact]
    public async Task The_page_keeps_to_the_rights_and_other_sites_get_nothing()
    {
        using var folder = new ScratchFolder();
        var (read, write) = ("read-0123456789abcdef", "write-0123456789abcdef");
        var tokens = new Dictionary<string, string>
        {
            ["HYDRODAEMON_READ_TOKEN"] = read,
            ["HYDRODAEMON_WRITE_TOKEN"] = write,
        };
        await using var daemon = await DaemonProcess.Start(
            [Synthetic.Write(folder, Servers.Cluster.Quick), "--data", folder.Path],
            tokens
        );
        await using var browser = await Browser.Open(daemon.Http.BaseAddress!, read);
        var hold = browser.Page.Locator("#hold");

        await browser.Page.GotoAsync("/cases/plant/overrides");
        await hold.GetByLabel("Reason").FillAsync("a trial");
        await hold.GetByLabel("Write token").FillAsync(read);
        await browser.Press("Hold publication");
        await browser.Sees("this needs a write token", "#said");
        await hold.GetByLabel("Write token").FillAsync(write);
        await browser.Press("Hold publication");
        await browser.Sees("a trial", "#banner");

        Assert.Equal(HttpStatusCode.Unauthorized, (await daemon.Http.GetAsync("/")).StatusCode);
        daemon.Http.DefaultRequestHeaders.Authorization = new("Bearer", read);
        daemon.Http.DefaultRequestHeaders.Add("Sec-Fetch-Site", "cross-site");
        daemon.Http.DefaultRequestHeaders.Add("Sec-Fetch-Dest", "document");
        Assert.Contains(
            "frame-ancestors 'none'",
            (await daemon.Http.GetAsync("/")).Headers.GetValues("Content-Security-Policy").Single()
        );
        Assert.Equal(HttpStatusCode.Forbidden, (await daemon.Http.GetAsync("/cases/plant/what-if?go=1")).StatusCode);
        daemon.Http.DefaultRequestHeaders.Authorization = new("Bearer", write);
        Assert.Equal(
            HttpStatusCode.Forbidden,
            (await daemon.Http.PostAsync("/page/send/override", new FormUrlEncodedContent([]))).StatusCode
        );
    }
}
