using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace HydroDaemon.Web.Api.Security;

/// <summary>Says which right a request needs. Each right is the name of a role and of the policy that demands it.</summary>
internal static class AccessPolicies
{
    public const string Read = "read";

    /// <summary>Any right to change something. The route then checks for the particular one.</summary>
    public const string Write = "write";

    public static void Configure(AuthorizationOptions options)
    {
        options.AddPolicy(Read, policy => policy.RequireRole(Read));
        options.AddPolicy(Write, policy => policy.RequireRole(Write));

        // This covers what names no policy: the page, the metrics, and paths or methods that match no route.
        options.FallbackPolicy = new AuthorizationPolicyBuilder().RequireAssertion(IsAllowedByDefault).Build();
    }

    /// <summary>Gives the right that the route names, or else the one that the request's method calls for.</summary>
    public static string GetRequiredRight(HttpContext context)
    {
        var namedRight = context.GetEndpoint()?.Metadata.GetMetadata<IAuthorizeData>()?.Policy;
        return namedRight ?? (IsGetOrHead(context.Request) ? Read : Write);
    }

    /// <summary>Whether anyone may send this request. The probes of a supervisor carry no token.</summary>
    public static bool IsPublic(HttpRequest request) => request.Path.StartsWithSegments("/health");

    public static bool IsGetOrHead(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);

    private static bool IsAllowedByDefault(AuthorizationHandlerContext authorization)
    {
        var context = (HttpContext)authorization.Resource!;
        return IsPublic(context.Request) || authorization.User.IsInRole(GetRequiredRight(context));
    }
}
