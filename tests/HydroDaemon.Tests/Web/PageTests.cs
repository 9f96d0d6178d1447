using System.Net;
using HydroDaemon.Tests.Commands;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Web;

/// <summary>The control-room page in a real browser, worked by keyboard.</summary>
[Needs(Prerequisite.Chromium)]
public class PageTests
{
    private const string ReadToken = "read-0123456789abcdef";
    private const string WriteToken = "write-0123456789abcdef";

    /// <summary>What someone might type. The page must show it as text.</summary>
    private const string TextWithTags = "<img src=x onerror=alert(1)>";

    /// <summary>A case that prepares its bid so long before the gate closure that there always is one.</summary>
    private static readonly string CaseWithBid =
        Servers.Cluster.QuickCase + Synthetic.Reserve.Replace("stepMw: 1", "stepMw: 1, bid: {prepare: P40D}");

    [Fact]
    public async Task An_operator_walks_through_every_view()
    {
        using var folder = new ScratchFolder();
        var casePath = Synthetic.Write(folder, CaseWithBid);
        await using var daemon = await DaemonProcess.StartAsync([casePath, "--data", folder.Path]);
        await using var browser = await Browser.OpenAsync(daemon.Http.BaseAddress!);

        var planId = await WatchMeasurementArriveAsync(browser, daemon);
        await ReadChartAsync(browser);
        await AskWhyAsync(browser);
        await AskWhatIfAsync(browser);
        var targetsAfterQuestions = await daemon.WaitForTargetsAsync("plant", 1);
        Assert.Equal(planId, targetsAfterQuestions.PlanId);

        await ApproveBidAsync(browser);
        await HoldPublicationAsync(browser);
        await OpenPastPlanDuringHoldAsync(browser);
        await LiftHoldAsync(browser);

        await browser.GoToViewAsync("Data");
        await FillUploadFormAsync(browser, folder);
        await WatchFaultyMessagesArriveAsync(browser, daemon);

        // The view has been updated since the form was filled, so this also shows that an update keeps a form.
        await PreviewAndStoreUploadAsync(browser);
        await RetryRefusedMessageAsync(browser);
        await DiscardHeldMessageAsync(browser);
        await WithdrawSpanAsync(browser);
        Assert.Empty(browser.Faults);

        await daemon.StopAsync();
        await browser.ExpectTextAsync("The daemon is lost");
    }

    [Fact]
    public async Task The_page_keeps_to_the_rights_and_other_sites_get_nothing()
    {
        using var folder = new ScratchFolder();
        var casePath = Synthetic.Write(folder, Servers.Cluster.QuickCase);
        var tokens = new Dictionary<string, string>
        {
            ["HYDRODAEMON_READ_TOKEN"] = ReadToken,
            ["HYDRODAEMON_WRITE_TOKEN"] = WriteToken,
        };
        await using var daemon = await DaemonProcess.StartAsync([casePath, "--data", folder.Path], tokens);
        await using var browser = await Browser.OpenAsync(daemon.Http.BaseAddress!, ReadToken);

        await AssertFormNeedsWriteTokenAsync(browser);

        using var withoutToken = await daemon.Http.GetAsync("/");
        Assert.Equal(HttpStatusCode.Unauthorized, withoutToken.StatusCode);

        await AssertOtherSiteMayOnlyLinkAsync(daemon.Http);
    }

    /// <summary>Gives the id of the plan that starts from the measured level.</summary>
    private static async Task<string> WatchMeasurementArriveAsync(Browser browser, DaemonProcess daemon)
    {
        await browser.Page.GotoAsync("/");
        await browser.ExpectTextAsync("never measured");

        await daemon.PostMessageAsync("reservoir-level", RunTests.CreateLevelJson("measured", 70));
        await browser.ExpectTextAsync("70 hm3");

        var newTargets = await daemon.WaitForTargetsAsync("plant", targets =>
            Math.Abs(targets.Reservoirs[0].Level - 70) < 0.01
        );
        return newTargets.PlanId;
    }

    private static async Task ReadChartAsync(Browser browser)
    {
        await browser.GoToViewAsync("Plan");
        await browser.Page.Locator("figure .tip").Nth(3).HoverAsync();
        await browser.ExpectTextAsync("this plan: ", within: "#tip");

        var csvLink = browser.Page.Locator("a.data").First;
        var download = await browser.Page.RunAndWaitForDownloadAsync(() => csvLink.PressAsync("Enter"));
        var csv = await File.ReadAllTextAsync(await download.PathAsync(), TestContext.Current.CancellationToken);
        Assert.Contains("measured,", csv);
    }

    private static async Task AskWhyAsync(Browser browser)
    {
        await browser.GoToViewAsync("Why it changed");
        await browser.ExpectTextAsync("The level", within: "table");
    }

    private static async Task AskWhatIfAsync(Browser browser)
    {
        await browser.GoToViewAsync("What if");
        await browser.Page.GetByLabel("Level of lake").FillAsync("20");
        await browser.PressButtonAsync("Plan it");
        await browser.ExpectTextAsync("Beside the live plan");
    }

    private static async Task ApproveBidAsync(Browser browser)
    {
        await browser.GoToViewAsync("Bids");
        await browser.Page.GetByLabel("Your name").FillAsync(TextWithTags);
        await browser.Page.Keyboard.PressAsync("Enter");
        await browser.ExpectTextAsync($"approved by {TextWithTags}");
    }

    private static async Task HoldPublicationAsync(Browser browser)
    {
        await browser.GoToViewAsync("Overrides");
        await browser.Page.Locator("#hold").GetByLabel("Reason").FillAsync(TextWithTags);
        await browser.PressButtonAsync("Hold publication");
        await browser.ExpectTextAsync(TextWithTags, within: "#banner");
    }

    private static async Task OpenPastPlanDuringHoldAsync(Browser browser)
    {
        await browser.GoToViewAsync("History");
        await browser.ExpectTextAsync(TextWithTags, within: "#banner");

        await browser.Page.Locator("td a").First.PressAsync("Enter");
        await browser.ExpectTextAsync("\"id\":\"measured\"");
    }

    private static async Task LiftHoldAsync(Browser browser)
    {
        await browser.GoToViewAsync("Overrides");
        await browser.Page.Locator("td").GetByLabel("Reason").FillAsync("over");
        await browser.PressButtonAsync("Lift");
        await browser.ExpectTextAsync("No override is in force.");
    }

    private static async Task FillUploadFormAsync(Browser browser, ScratchFolder folder)
    {
        var path = folder.Write("flow.csv", "Datum;Q [l/s]\n01.10.2025;7000\n02.10.2025;8000");
        await browser.Page.GetByLabel("File", new() { Exact = true }).SetInputFilesAsync(path);
        await browser.Page.GetByLabel("Into the series").SelectOptionAsync("river");
    }

    private static async Task WatchFaultyMessagesArriveAsync(Browser browser, DaemonProcess daemon)
    {
        var implausibleLevel = RunTests.CreateLevelJson(TextWithTags, 700);
        await daemon.PostMessageAsync("reservoir-level", implausibleLevel);

        var levelOfUnknownReservoir = RunTests.CreateLevelJson("early", 7).Replace("\"lake\"", "\"pond\"");
        await daemon.PostMessageAsync("reservoir-level", levelOfUnknownReservoir);
        await browser.ExpectTextAsync("there is no reservoir 'pond'");
    }

    private static async Task PreviewAndStoreUploadAsync(Browser browser)
    {
        await browser.PressButtonAsync("Preview");
        await browser.ExpectTextAsync("2 values in m3/s");
        await browser.PressButtonAsync("Store");
        await browser.ExpectTextAsync("Stored.");
    }

    private static async Task RetryRefusedMessageAsync(Browser browser)
    {
        await browser.PressButtonAsync("Retry");
        await browser.ExpectTextAsync("Not done: there is no reservoir", within: "#said");
    }

    private static async Task DiscardHeldMessageAsync(Browser browser)
    {
        await browser.PressButtonAsync("Discard");
        await browser.ExpectTextAsync("No message is held back.");
    }

    private static async Task WithdrawSpanAsync(Browser browser)
    {
        var form = browser.Page.Locator("#withdraw-span");
        await form.GetByLabel("From (").FillAsync("2025-06-01T00:00");
        await form.GetByLabel("Up to").FillAsync("2025-06-02T00:00");
        await form.GetByLabel("Reason").FillAsync("in cents");
        await browser.PressButtonAsync("Withdraw the span");
        await browser.ExpectTextAsync("Withdrew the values of 'spot' from 2025-06-01 00:00");
    }

    private static async Task AssertFormNeedsWriteTokenAsync(Browser browser)
    {
        await browser.Page.GotoAsync("/cases/plant/overrides");
        var holdForm = browser.Page.Locator("#hold");
        await holdForm.GetByLabel("Reason").FillAsync("a trial");

        await holdForm.GetByLabel("Write token").FillAsync(ReadToken);
        await browser.PressButtonAsync("Hold publication");
        await browser.ExpectTextAsync("this needs a write token", within: "#said");

        await holdForm.GetByLabel("Write token").FillAsync(WriteToken);
        await browser.PressButtonAsync("Hold publication");
        await browser.ExpectTextAsync("a trial", within: "#banner");
    }

    /// <summary>Sends the headers of a browser that comes from another site.</summary>
    private static async Task AssertOtherSiteMayOnlyLinkAsync(HttpClient http)
    {
        http.DefaultRequestHeaders.Add("Sec-Fetch-Site", "cross-site");
        http.DefaultRequestHeaders.Add("Sec-Fetch-Dest", "document");
        http.DefaultRequestHeaders.Authorization = new("Bearer", ReadToken);

        using var overview = await http.GetAsync("/");
        Assert.Contains("frame-ancestors 'none'", overview.Headers.GetValues("Content-Security-Policy").Single());

        using var solve = await http.GetAsync("/cases/plant/what-if?go=1");
        Assert.Equal(HttpStatusCode.Forbidden, solve.StatusCode);

        http.DefaultRequestHeaders.Authorization = new("Bearer", WriteToken);
        using var post = await http.PostAsync("/page/send/override", new FormUrlEncodedContent([]));
        Assert.Equal(HttpStatusCode.Forbidden, post.StatusCode);
    }
}
