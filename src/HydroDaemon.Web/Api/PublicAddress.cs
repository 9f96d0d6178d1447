using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Web.Api;

/// <summary>The address under which a reverse proxy serves the daemon to browsers, if the settings name one.</summary>
internal sealed class PublicAddress(IOptions<WebOptions> options)
{
    // A proxy may strip the prefix or pass it on, so the prefix must not look like the start of a route.
    private static readonly string[] RouteStarts = ["api", "cases", "data", "health", "metrics", "page"];

    private readonly Uri? url = options.Value.PublicUrl is { } text ? new Uri(text) : null;

    /// <summary>What stands before the daemon's own paths, such as <c>/hydro</c>. It may be empty.</summary>
    public PathString Prefix =>
        url is null ? PathString.Empty : PathString.FromUriComponent(url.AbsolutePath.TrimEnd('/'));

    /// <summary>Says what is wrong with an address, or returns null if it can be used.</summary>
    public static string? FindError(string text)
    {
        var isUrl = Uri.TryCreate(text, UriKind.Absolute, out var address);
        if (
            !isUrl
            || address is not { Scheme: "http" or "https", Query: "", Fragment: "", UserInfo: "" }
            || address.AbsolutePath.Contains("//")
        )
        {
            return "--public-url is not an address such as https://hydro.example.com/planner.";
        }

        var firstSegment = address.AbsolutePath.Split('/')[1];
        return RouteStarts.Contains(firstSegment, StringComparer.OrdinalIgnoreCase)
            ? $"--public-url: the path must not start with /{firstSegment}, as the daemon's own routes do."
            : null;
    }

    /// <summary>Turns one of the daemon's own paths into the one that a browser must ask for.</summary>
    public string GetLink(string path) => Prefix.ToUriComponent() + path;

    public bool HasHostName(string name) => name.Equals(url?.IdnHost, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether an Origin header names this address, with its scheme and its port.</summary>
    public bool HasOrigin(string origin) =>
        Uri.TryCreate(origin, UriKind.Absolute, out var other)
        && other.Scheme == url?.Scheme
        && other.Port == url.Port
        && HasHostName(other.IdnHost);
}
