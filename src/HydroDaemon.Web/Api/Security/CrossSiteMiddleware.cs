using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Web.Api.Security;

/// <summary>Refuses what a browser sends on behalf of another site's page.</summary>
/// <remarks>
/// A token does not prevent this, because a browser adds its user's login to such a request. Another site may link to
/// a view, but it may not send anything, embed anything, or set off a solve.
/// </remarks>
internal sealed class CrossSiteMiddleware(
    RequestDelegate next,
    IOptions<WebOptions> options,
    PublicAddress publicAddress
)
{
    private const string Reason =
        "the request comes from another site, or for another host's name. Behind a reverse proxy, set --public-url.";

    private static readonly string[] ViewsThatSolve = ["why", "what-if"];

    private readonly bool needsTokens = options.Value.NeedsTokens;

    public Task InvokeAsync(HttpContext context)
    {
        // A browser must not take an answer for a script or a page unless its content type says so.
        context.Response.Headers.XContentTypeOptions = "nosniff";
        if (IsAllowed(context.Request))
        {
            return next(context);
        }

        return JsonResults.Error(StatusCodes.Status403Forbidden, Reason).ExecuteAsync(context);
    }

    // A browser calls another port or subdomain "same-site". Only "same-origin" is the daemon's own page.
    private static bool IsMarkedAsFromOtherSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";

    private static bool IsHarmlessLink(HttpRequest request)
    {
        var lastSegment = request.Path.Value?.TrimEnd('/').Split('/')[^1];
        var startsSolve = ViewsThatSolve.Contains(lastSegment, StringComparer.OrdinalIgnoreCase);
        return request.Headers["Sec-Fetch-Dest"] == "document" && !startsSolve;
    }

    private bool HasForeignOrigin(HttpRequest request)
    {
        // No page can set this mark, and the browser knows the address that a proxy hides from the daemon.
        if (request.Headers.Origin.Count == 0 || request.Headers["Sec-Fetch-Site"] == "same-origin")
        {
            return false;
        }

        // The scheme is left out, because a reverse proxy may end TLS before the daemon.
        var origin = request.Headers.Origin.ToString();
        var originHost = origin.Split("://")[^1];

        // Another site cannot add this header. But it can point its own name at the proxy, which only a token stops.
        var isForwardedHost = needsTokens && request.Headers["X-Forwarded-Host"] == originHost;
        return originHost != request.Host.Value && !isForwardedHost && !publicAddress.HasOrigin(origin);
    }

    private bool IsAllowed(HttpRequest request)
    {
        if (AccessPolicies.IsPublic(request))
        {
            return true;
        }

        // Another site can make its own name point at this machine. Without tokens, only that name gives it away.
        if (!needsTokens && !HostNames.IsLoopback(request.Host.Host) && !publicAddress.HasHostName(request.Host.Host))
        {
            return false;
        }

        if (AccessPolicies.IsGetOrHead(request))
        {
            return !IsMarkedAsFromOtherSite(request) || IsHarmlessLink(request);
        }

        return !IsMarkedAsFromOtherSite(request) && !HasForeignOrigin(request);
    }
}
