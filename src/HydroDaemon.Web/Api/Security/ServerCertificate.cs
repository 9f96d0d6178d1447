using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;

namespace HydroDaemon.Web.Api.Security;

/// <summary>Reads the certificate for TLS from its PEM files.</summary>
internal static class ServerCertificate
{
    /// <summary>Gives null if no address needs one, and throws an <see cref="InputException"/> if it is unusable.</summary>
    public static X509Certificate2? Load(WebOptions options)
    {
        if (!options.ListUrls().Any(url => url.StartsWith("https", StringComparison.OrdinalIgnoreCase)))
        {
            return null;
        }

        var path = options.TlsCertificate
            ?? throw new InputException("an https address needs --tls-certificate, and --tls-key if that is apart.");
        try
        {
            return X509Certificate2.CreateFromPem(TextFile.Read(path), TextFile.Read(options.TlsKey ?? path));
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"{path}: this is not a PEM certificate with its unencrypted key. {error.Message}"
            );
        }
    }
}
