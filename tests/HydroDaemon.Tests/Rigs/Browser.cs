using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace HydroDaemon.Tests.Rigs;

/// <summary>A page in the system's Chromium, which notes all that should never happen.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    /// <summary>Errors in the console, and requests to anywhere else.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    public static async Task<Browser> Open(Uri address, string? readToken = null)
    {
        Prerequisites.AssertDeclared(Prerequisite.Chromium);
        var path = Shell.FindProgram("chromium");
        var playwright = await Playwright.CreateAsync();
        var chromium = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = path, Args = ["--no-proxy-server"] }
        );
        var page = await chromium.NewPageAsync(
            new()
            {
                BaseURL = address.AbsoluteUri,
                ViewportSize = new() { Width = 1366, Height = 768 },
                HttpCredentials = readToken is null ? null : new() { Username = "desk", Password = readToken },
            }
        );
        var browser = new Browser(playwright, chromium, page);
        page.SetDefaultTimeout(60_000);
        page.Console += (_, line) => browser.Note(line.Type == "error", line.Text);
        page.PageError += (_, error) => browser.Note(true, error);
        page.Request += (_, request) =>
            browser.Note(
                !request.Url.StartsWith(address.AbsoluteUri, StringComparison.Ordinal) && request.Url[..5] != "data:",
                request.Url
            );
        return browser;
    }

    /// <summary>Waits until a text is shown.</summary>
    public Task Sees(string text, string within = "body") =>
        page.Locator(within).GetByText(text).Filter(new() { Visible = true }).First.WaitForAsync();

    public async Task Go(string view)
    {
        await page.GetByRole(AriaRole.Navigation)
            .GetByRole(AriaRole.Link, new() { Name = view, Exact = true })
            .PressAsync("Enter");
        await Sees(view, "h1");
    }

    public Task Press(string button) =>
        page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).First.PressAsync("Enter");

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            Faults.Enqueue(text);
        }
    }
}
