using System.Security.Cryptography.X509Certificates;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Web;

/// <summary>A daemon that listens with TLS and needs tokens. Its case has no data, and so no plan.</summary>
public sealed class TlsDaemon : IAsyncLifetime
{
    public const string ReadToken = "reader-token-for-tests";
    public const string WriteToken = "writer-token-for-tests";

    private readonly ScratchFolder folder = new();

    internal DaemonProcess Process { get; private set; } = null!;

    /// <summary>A client that trusts the daemon's certificate alone.</summary>
    internal HttpClient Http { get; private set; } = null!;

    internal string HomeFolder => folder["home"];

    public async ValueTask InitializeAsync()
    {
        var (certificate, key) = Certificates.Write(folder);
        string[] tlsArguments = ["--urls", "https://127.0.0.1:0", "--tls-certificate", certificate, "--tls-key", key];
        var environment = new Dictionary<string, string>
        {
            ["HOME"] = Directory.CreateDirectory(HomeFolder).FullName,
            ["HYDRODAEMON_READ_TOKEN"] = ReadToken,
            ["HYDRODAEMON_WRITE_TOKEN_FILE"] = folder.Write("token", WriteToken + "\n"),
        };
        var casePath = folder.Write("plant.yaml", Synthetic.Plant);
        Process = new DaemonProcess([casePath, "--data", folder.Path, .. tlsArguments], environment);
        await Process.WaitUntilServingAsync();

        Http = CreateClientTrusting(certificate);
        Http.BaseAddress = Process.Http.BaseAddress;
    }

    public async ValueTask DisposeAsync()
    {
        await Process.DisposeAsync();
        Http.Dispose();
        folder.Dispose();
    }

    private static HttpClient CreateClientTrusting(string certificatePath)
    {
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        trust.CustomTrustStore.ImportFromPemFile(certificatePath);
        return new HttpClient(
            new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } }
        );
    }
}
