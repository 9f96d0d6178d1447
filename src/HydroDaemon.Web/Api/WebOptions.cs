using HydroDaemon.Web.Api.Security;

namespace HydroDaemon.Web.Api;

/// <summary>Where the daemon listens for HTTP, and who may use it.</summary>
internal sealed class WebOptions
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    private const StringSplitOptions TrimmedEntries =
        StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    /// <summary>The addresses, separated by semicolons.</summary>
    public string Urls { get; set; } = DefaultUrl;

    /// <summary>The address under which a reverse proxy serves the daemon.</summary>
    public string? PublicUrl { get; set; }

    /// <summary>The tokens for reading. Commas or lines separate several, so that one can be replaced without a gap.</summary>
    public string? ReadToken { get; set; }

    /// <summary>The tokens for writing, separated in the same way.</summary>
    public string? WriteToken { get; set; }

    /// <summary>The tokens that have a name and rights of their own, as <see cref="NamedToken"/> reads them.</summary>
    public string? Tokens { get; set; }

    /// <summary>The path of the PEM certificate for an https address.</summary>
    public string? TlsCertificate { get; set; }

    /// <summary>The path of the certificate's key, if that is in a file of its own.</summary>
    public string? TlsKey { get; set; }

    /// <summary>Whether callers must show a token. If not, everyone on this machine may read and write.</summary>
    public bool NeedsTokens => Tokens is not null || ListAllTokens().Length > 0;

    public string[] ListUrls() => Urls.Split(';', TrimmedEntries);

    public string[] ListReadTokens() => SplitTokens(ReadToken);

    public string[] ListWriteTokens() => SplitTokens(WriteToken);

    public List<NamedToken> ListNamedTokens() => NamedToken.ParseAll(Tokens);

    public string[] ListAllTokens() =>
        [.. ListReadTokens(), .. ListWriteTokens(), .. ListNamedTokens().Select(token => token.Secret)];

    private static string[] SplitTokens(string? tokens) => tokens?.Split([',', '\n'], TrimmedEntries) ?? [];
}
