using System.Net;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;
using HydroDaemon.Web.Api;

namespace HydroDaemon.Tests.Web;

/// <summary>The page behind a real nginx that has another name and ends TLS.</summary>
public class ReverseProxyTests
{
    private const string PassHost = "proxy_set_header Host $http_host;";

    // The script lists every address of the daemon that a view names.
    private const string ListAddresses = """
        [...document.querySelectorAll('[href], [src], [action]')]
            .map(element => new URL(['href', 'src', 'action'].map(name => element.getAttribute(name)).find(Boolean), location))
            .filter(url => url.protocol !== 'data:')
            .map(url => url.href)
        """;

    [Theory]
    [InlineData("hydro.example.com")]
    [InlineData("ftp://hydro.example.com")]
    [InlineData("https://hydro.example.com/?a=1")]
    [InlineData("https://hydro.example.com//elsewhere.example")]
    [InlineData("https://hydro.example.com/api")]
    public void An_address_that_cannot_be_served_is_refused(string url) => Assert.NotNull(PublicAddress.FindError(url));

    [Fact]
    [Long]
    [Needs(Prerequisite.Nginx, Prerequisite.Chromium)]
    public async Task The_page_works_under_a_path_and_other_sites_get_nothing()
    {
        using var folder = new ScratchFolder();
        await using var nginx = new Nginx();
        var origin = $"https://{Nginx.HostName}:{nginx.Port}";
        var casePath = PlanningDaemon.WriteCase(folder);
        await using var daemon = await DaemonProcess.StartAsync([
            casePath,
            "--data",
            folder.Path,
            "--public-url",
            $"{origin}/planner",
        ]);
        await nginx.StartAsync(daemon.Http.BaseAddress!, site => site);
        await daemon.WaitForTargetsAsync("plant", 1);
        await using var browser = await Browser.OpenAsync(new Uri($"{origin}/planner/"));

        await browser.Page.GotoAsync($"{origin}/planner");
        await HoldPublicationAsync(browser);
        await UploadAsync(browser, folder);
        foreach (var view in new[] { "Overview", "Plan", "Bids", "History", "Overrides", "Data" })
        {
            await browser.GoToViewAsync(view);
            var addresses = await browser.Page.EvaluateAsync<string[]>(ListAddresses);
            Assert.All(addresses, address => Assert.StartsWith($"{origin}/planner/", address));
        }

        Assert.Empty(browser.Faults);
        var host = new Uri(origin).Authority;
        Assert.Equal(HttpStatusCode.Accepted, await PostAsync(daemon, host, origin));
        Assert.Equal(HttpStatusCode.Accepted, await PostAsync(daemon, "127.0.0.1", origin));
        Assert.Equal(HttpStatusCode.Forbidden, await PostAsync(daemon, host, "https://elsewhere.example"));
        Assert.Equal(HttpStatusCode.Forbidden, await PostAsync(daemon, host, $"https://{Nginx.HostName}:1"));
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await PostAsync(daemon, "elsewhere.example", "http://elsewhere.example")
        );
        Assert.Equal(HttpStatusCode.Forbidden, await PostAsync(daemon, "127.0.0.1", "http://elsewhere.example"));
    }

    [Fact]
    [Long]
    [Needs(Prerequisite.Nginx, Prerequisite.Chromium)]
    public async Task Forms_work_without_a_setting_behind_a_proxy_that_hides_its_name()
    {
        using var folder = new ScratchFolder();
        await using var nginx = new Nginx();
        await using var daemon = await DaemonProcess.StartAsync([
            Synthetic.Write(folder, Cluster.QuickCase),
            "--data",
            folder.Path,
        ]);
        await nginx.StartAsync(daemon.Http.BaseAddress!, site =>
            site.ReplaceOnce(PassHost, "").ReplaceOnce("/planner/", "/")
        );
        await using var browser = await Browser.OpenAsync(new Uri($"https://{Nginx.HostName}:{nginx.Port}/"));

        await browser.Page.GotoAsync("/");
        await HoldPublicationAsync(browser);

        Assert.Empty(browser.Faults);
    }

    [Fact]
    [Long]
    public async Task With_tokens_the_forwarded_host_counts_as_the_own_origin()
    {
        const string Token = "write-0123456789abcdef";
        using var folder = new ScratchFolder();
        var tokens = new Dictionary<string, string> { ["HYDRODAEMON_WRITE_TOKEN"] = Token };
        string[] arguments =
        [
            folder.Write("plant.yaml", Synthetic.Plant),
            "--data",
            folder.Path,
            "--public-url",
            "https://other.example/planner",
        ];
        await using var daemon = await DaemonProcess.StartAsync(arguments, tokens);
        daemon.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);

        Assert.Equal(HttpStatusCode.Accepted, await PostAsync(daemon, "127.0.0.1", "https://hydro.example"));

        daemon.Http.DefaultRequestHeaders.Add("Sec-Fetch-Site", "cross-site");
        Assert.Equal(HttpStatusCode.Forbidden, await PostAsync(daemon, "127.0.0.1", "https://hydro.example"));
    }

    private static async Task HoldPublicationAsync(Browser browser)
    {
        await browser.GoToViewAsync("Overrides");
        await browser.Page.Locator("#hold").GetByLabel("Reason").FillAsync("through the proxy");
        await browser.PressButtonAsync("Hold publication");
        await browser.ExpectTextAsync("through the proxy", within: "#banner");
    }

    private static async Task UploadAsync(Browser browser, ScratchFolder folder)
    {
        await browser.GoToViewAsync("Data");
        var path = folder.Write("flow.csv", "Datum;Q [l/s]\n01.10.2025;7000\n02.10.2025;8000");
        await browser.Page.GetByLabel("File", new() { Exact = true }).SetInputFilesAsync(path);
        await browser.Page.Locator("#upload").GetByLabel("Into the series").SelectOptionAsync("river");
        await browser.PressButtonAsync("Preview");
        await browser.ExpectTextAsync("2 values in m3/s");
    }

    /// <summary>Posts what a proxy passes on from a browser that sends no Sec-Fetch-Site.</summary>
    private static async Task<HttpStatusCode> PostAsync(DaemonProcess daemon, string host, string origin)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/planner/api/messages/override");
        var until = DateTimeOffset.UtcNow.AddDays(1);
        request.Content = new StringContent(
            $$"""{"id": "{{Guid.NewGuid()}}", "case": "plant", "kind": "hold", "reason": "a test", "until": "{{until:O}}"}"""
        );
        request.Headers.Host = host;
        request.Headers.Add("Origin", origin);
        request.Headers.Add("X-Forwarded-Host", new Uri(origin).Authority);
        using var answer = await daemon.Http.SendAsync(request);
        return answer.StatusCode;
    }
}
