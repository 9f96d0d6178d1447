using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace HydroDaemon.Tests.Rigs;

/// <summary>Makes certificates for the servers that tests start.</summary>
internal static class Certificates
{
    /// <summary>Writes a self-signed certificate for loopback, and its key.</summary>
    public static CertificateFiles Write(ScratchFolder folder)
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        names.AddIpAddress(IPAddress.Loopback);

        using var key = RSA.Create(keySizeInBits: 2048);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(names.Build());

        var now = DateTimeOffset.UtcNow;
        using var certificate = request.CreateSelfSigned(notBefore: now.AddDays(-1), notAfter: now.AddDays(1));

        var certificatePath = folder.Write("certificate.pem", certificate.ExportCertificatePem());
        var keyPath = folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem());
        return new CertificateFiles(certificatePath, keyPath);
    }
}
