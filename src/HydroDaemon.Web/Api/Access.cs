using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using HydroDaemon.Planning;
using Microsoft.AspNetCore.Http;

namespace HydroDaemon.Web.Api;

/// <summary>Who may read and who may write. Without tokens that is whoever is on this machine, but no web page that they visit.</summary>
internal sealed class Access
{
    private const int ShortestToken = 16;

    private readonly byte[][] readers;
    private readonly byte[][] writers;

    /// <param name="readTokens">Separated by commas or lines, so that one can be replaced without a gap.</param>
    public Access(string urls, string? readTokens, string? writeTokens)
    {
        (ReadTokens, WriteTokens) = (Split(readTokens), Split(writeTokens));
        (readers, writers) = (Array.ConvertAll(ReadTokens, Digest), Array.ConvertAll(WriteTokens, Digest));
        if (ReadTokens.Concat(WriteTokens).Any(token => token.Length < ShortestToken))
        {
            throw new InputException($"a token needs at least {ShortestToken} characters.");
        }

        Urls = urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        foreach (var url in Urls.DefaultIfEmpty(""))
        {
            if (
                !Uri.TryCreate(
                    url.Replace("//*", "//0.0.0.0").Replace("//+", "//0.0.0.0"),
                    UriKind.Absolute,
                    out var address
                )
                || address is not { Scheme: "http" or "https", AbsolutePath: "/" }
                || address is { Host: "localhost", Port: 0 }
            )
            {
                throw new InputException($"--urls: '{url}' is not an address such as http://127.0.0.1:5080.");
            }

            if (IsOpen && !IsLoopback(address.Host))
            {
                throw new InputException(
                    $"--urls: listening on {url} needs authentication. Set HYDRODAEMON_READ_TOKEN and HYDRODAEMON_WRITE_TOKEN."
                );
            }
        }
    }

    public string[] Urls { get; }

    public string[] ReadTokens { get; }

    public string[] WriteTokens { get; }

    public bool IsOpen => readers.Length + writers.Length == 0;

    /// <summary>The answer to a request that may not go on, or null.</summary>
    public IResult? Refusal(HttpRequest request)
    {
        if (request.Path.StartsWithSegments("/health"))
        {
            return null;
        }

        // A browser sends what a foreign page asks it to, and a foreign name can be made to point here.
        var writes = !HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method);
        var isForeign =
            request.Headers.Origin.Count > 0
            && request.Headers.Origin.ToString().Split("://")[^1] != request.Host.Value;

        // It may follow a link to a view, but neither embed one nor set off a solve.
        var isLink =
            request.Headers["Sec-Fetch-Dest"] == "document"
            && request.Path.Value?.TrimEnd('/').Split('/')[^1].ToUpperInvariant() is not ("WHY" or "WHAT-IF");
        var isLured =
            request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site" && (writes || !isLink);
        if ((writes && isForeign) || isLured || (IsOpen && !IsLoopback(request.Host.Host)))
        {
            return ApiRoutes.Problem(403, "the request comes from another site, or for another host's name.");
        }

        var token = Digest(TokenOf(request));
        if (IsOpen || Holds(writes ? writers : readers, token))
        {
            return null;
        }

        request.HttpContext.Response.Headers.WWWAuthenticate = "Basic realm=\"HydroDaemon\"";
        return ApiRoutes.Problem(
            Holds(writes ? readers : writers, token) ? 403 : 401,
            $"this needs a {(writes ? "write" : "read")} token."
        );
    }

    private static string[] Split(string? tokens) =>
        (tokens ?? "").Split([',', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static byte[] Digest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static bool Holds(byte[][] digests, byte[] given) =>
        Array.Exists(digests, digest => CryptographicOperations.FixedTimeEquals(digest, given));

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    // A bearer token, or the password of a browser's login.
    private static string TokenOf(HttpRequest request)
    {
        if (
            !AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header)
            || header.Parameter is not { } given
        )
        {
            return "";
        }

        var login = new byte[given.Length];
        return !header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase) ? given
            : Convert.TryFromBase64String(given, login, out var length)
                ? Encoding.UTF8.GetString(login, 0, length).Split(':', 2)[^1]
            : "";
    }
}
