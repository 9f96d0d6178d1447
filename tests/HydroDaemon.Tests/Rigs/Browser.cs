using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace HydroDaemon.Tests.Rigs;

/// <summary>A page in the system's Chromium, worked by keyboard. It notes all that should never happen.</summary>
internal sealed class Browser : IAsyncDisposable
{
    // A view may have to wait for a plan, on a machine that runs other tests too.
    private const int TimeoutMilliseconds = 60_000;

    private static readonly ViewportSize LaptopScreen = new() { Width = 1366, Height = 768 };

    private readonly IPlaywright playwright;
    private readonly IBrowser chromium;
    private readonly Uri address;

    private Browser(IPlaywright playwright, IBrowser chromium, IPage page, Uri address)
    {
        this.playwright = playwright;
        this.chromium = chromium;
        this.address = address;
        Page = page;

        page.SetDefaultTimeout(TimeoutMilliseconds);
        page.Console += (_, message) => NoteIfError(message);
        page.PageError += (_, error) => Faults.Enqueue(error);
        page.Request += (_, request) => NoteIfForeign(request);
    }

    public IPage Page { get; }

    /// <summary>Errors in the console or the script, and requests to anywhere but the daemon.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    /// <param name="readToken">The password to give when the daemon asks for a login.</param>
    public static async Task<Browser> OpenAsync(Uri address, string? readToken = null)
    {
        Prerequisites.AssertDeclared(Prerequisite.Chromium);
        var launchOptions = new BrowserTypeLaunchOptions
        {
            ExecutablePath = Shell.FindProgram("chromium"),
            Args = ["--no-proxy-server"],
        };
        var pageOptions = new BrowserNewPageOptions
        {
            BaseURL = address.AbsoluteUri,
            ViewportSize = LaptopScreen,

            // The tests' servers sign their own certificates.
            IgnoreHTTPSErrors = true,
            HttpCredentials = readToken is null ? null : new() { Username = "desk", Password = readToken },
        };

        var playwright = await Playwright.CreateAsync();
        var chromium = await playwright.Chromium.LaunchAsync(launchOptions);
        var page = await chromium.NewPageAsync(pageOptions);
        return new Browser(playwright, chromium, page, address);
    }

    /// <summary>Waits until a text is visible, and fails if it does not appear in time.</summary>
    /// <param name="within">The CSS selector of the elements to look in.</param>
    public Task ExpectTextAsync(string text, string within = "body")
    {
        var matches = Page.Locator(within).GetByText(text);
        return matches.Filter(new() { Visible = true }).First.WaitForAsync();
    }

    /// <summary>Follows a link of the navigation, and waits for its view.</summary>
    public async Task GoToViewAsync(string title)
    {
        var navigation = Page.GetByRole(AriaRole.Navigation);
        await navigation.GetByRole(AriaRole.Link, new() { Name = title, Exact = true }).PressAsync("Enter");
        await ExpectTextAsync(title, within: "h1");
    }

    public Task PressButtonAsync(string label) =>
        Page.GetByRole(AriaRole.Button, new() { Name = label, Exact = true }).First.PressAsync("Enter");

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }

    private void NoteIfError(IConsoleMessage message)
    {
        if (message.Type == "error")
        {
            Faults.Enqueue(message.Text);
        }
    }

    private void NoteIfForeign(IRequest request)
    {
        var goesToDaemon = $"{request.Url}/".StartsWith(address.AbsoluteUri, StringComparison.Ordinal);
        var isInline = request.Url.StartsWith("data:", StringComparison.Ordinal);
        if (!goesToDaemon && !isInline)
        {
            Faults.Enqueue(request.Url);
        }
    }
}
