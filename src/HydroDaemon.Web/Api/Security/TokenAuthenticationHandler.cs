using System.Net.Http.Headers;
using System.Security.Claims;
using System.Text;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;

namespace HydroDaemon.Web.Api.Security;

/// <summary>Gives a caller the rights of the token that it sends as a bearer token, or as the password of a login.</summary>
/// <remarks>
/// The framework's base class is not used, because it logs every challenge, and a browser's login starts with one.
/// </remarks>
internal sealed class TokenAuthenticationHandler(AccessTokens tokens) : IAuthenticationHandler
{
    public const string SchemeName = "Token";

    private HttpContext context = null!;

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        this.context = context;
        return Task.CompletedTask;
    }

    public Task<AuthenticateResult> AuthenticateAsync()
    {
        var claims = tokens.ListClaims(ReadToken(context.Request));
        if (claims.Count == 0)
        {
            return Task.FromResult(AuthenticateResult.NoResult());
        }

        var identity = new ClaimsIdentity(claims, SchemeName);
        var ticket = new AuthenticationTicket(new ClaimsPrincipal(identity), SchemeName);
        return Task.FromResult(AuthenticateResult.Success(ticket));
    }

    public Task ChallengeAsync(AuthenticationProperties? properties) =>
        WriteRefusalAsync(StatusCodes.Status401Unauthorized);

    public Task ForbidAsync(AuthenticationProperties? properties) => WriteRefusalAsync(StatusCodes.Status403Forbidden);

    /// <summary>Gives the request's token, or an empty text if it has none.</summary>
    private static string ReadToken(HttpRequest request)
    {
        if (
            !AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header)
            || header.Parameter is null
        )
        {
            return "";
        }

        var isLogin = header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase);
        return isLogin ? ReadPassword(header.Parameter) : header.Parameter;
    }

    private static string ReadPassword(string encodedLogin)
    {
        var bytes = new byte[encodedLogin.Length];
        if (!Convert.TryFromBase64String(encodedLogin, bytes, out var length))
        {
            return "";
        }

        var userAndPassword = Encoding.UTF8.GetString(bytes, 0, length).Split(':', count: 2);
        return userAndPassword[^1];
    }

    private Task WriteRefusalAsync(int status)
    {
        // This header makes a browser ask its user for a login.
        context.Response.Headers.WWWAuthenticate = "Basic realm=\"HydroDaemon\"";
        var reason = $"this needs a {AccessPolicies.GetRequiredRight(context)} token.";
        return JsonResults.Error(status, reason).ExecuteAsync(context);
    }
}
