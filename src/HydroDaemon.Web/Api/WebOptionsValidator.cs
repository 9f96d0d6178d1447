using HydroDaemon.Planning;
using HydroDaemon.Web.Api.Security;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Web.Api;

/// <summary>Refuses settings that cannot be served, or that would let other machines in without a token.</summary>
internal sealed class WebOptionsValidator : IValidateOptions<WebOptions>
{
    // A shorter token could be guessed.
    private const int MinTokenLength = 16;

    public ValidateOptionsResult Validate(string? name, WebOptions options)
    {
        var error = FindNamedTokenError(options)
            ?? FindTokenError(options)
            ?? FindUrlError(options)
            ?? FindPublicUrlError(options)
            ?? FindCertificateError(options);
        return error is null ? ValidateOptionsResult.Success : ValidateOptionsResult.Fail(error);
    }

    private static string? FindNamedTokenError(WebOptions options)
    {
        List<NamedToken> namedTokens;
        try
        {
            namedTokens = options.ListNamedTokens();
        }
        catch (InputException error)
        {
            return error.Message;
        }

        var secrets = options.ListAllTokens();
        var shared = namedTokens.FindIndex(token => secrets.Count(secret => secret == token.Secret) > 1);
        return shared < 0 ? null : $"tokens: the token of entry {shared + 1} is given twice, so it would name nobody.";
    }

    private static string? FindTokenError(WebOptions options)
    {
        var hasShortToken = options.ListAllTokens().Any(token => token.Length < MinTokenLength);
        return hasShortToken ? $"a token needs at least {MinTokenLength} characters." : null;
    }

    private static string? FindUrlError(WebOptions options)
    {
        foreach (var url in options.ListUrls().DefaultIfEmpty(""))
        {
            var address = ParseAddress(url);
            if (address is null)
            {
                return $"--urls: '{url}' is not an address such as {WebOptions.DefaultUrl}.";
            }

            if (!options.NeedsTokens && !HostNames.IsLoopback(address.Host))
            {
                return $"--urls: listening on {url} needs authentication. "
                    + "Set HYDRODAEMON_TOKENS, or HYDRODAEMON_READ_TOKEN and HYDRODAEMON_WRITE_TOKEN.";
            }
        }

        return null;
    }

    /// <summary>Gives the address, or null if Kestrel cannot listen on it.</summary>
    private static Uri? ParseAddress(string url)
    {
        // Kestrel takes * and + for every interface, but a Uri does not.
        var withoutWildcard = url.Replace("//*", "//0.0.0.0").Replace("//+", "//0.0.0.0");
        if (!Uri.TryCreate(withoutWildcard, UriKind.Absolute, out var address))
        {
            return null;
        }

        // The name localhost stands for two interfaces, and Kestrel cannot pick one free port for both.
        var isFreePortOnLocalhost = address is { Host: "localhost", Port: 0 };
        var isWebRoot = address is { Scheme: "http" or "https", AbsolutePath: "/" };
        return isWebRoot && !isFreePortOnLocalhost ? address : null;
    }

    private static string? FindPublicUrlError(WebOptions options) =>
        options.PublicUrl is { } url ? PublicAddress.FindError(url) : null;

    private static string? FindCertificateError(WebOptions options)
    {
        try
        {
            using var certificate = ServerCertificate.Load(options);
            return null;
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }
}
