namespace HydroDaemon.Web.Api;

/// <summary>Where the daemon listens for HTTP, and who may use it.</summary>
internal sealed class WebOptions
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    public string Urls { get; set; } = DefaultUrl;

    public string? ReadToken { get; set; }

    public string? WriteToken { get; set; }

    public string? TlsCertificate { get; set; }

    public string? TlsKey { get; set; }
}
