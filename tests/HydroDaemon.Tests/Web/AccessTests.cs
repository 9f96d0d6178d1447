using System.Net.Http.Headers;
using System.Security.Cryptography.X509Certificates;
using HydroDaemon.Planning;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Web.Api;

namespace HydroDaemon.Tests.Web;

public class AccessTests
{
    private const string Reader = "reader-token-for-tests";
    private const string Writer = "writer-token-for-tests";
    private const string Request = """{"id":"a","case":"plant"}""";

    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://[::]:5080")]
    [InlineData("http://127.0.0.1:5080;https://plant.example:443")]
    public void Listening_beyond_loopback_needs_tokens(string urls)
    {
        Assert.Contains(
            "needs authentication",
            Assert.Throws<InputException>(() => new Access(urls, null, null)).Message
        );
        Assert.NotEmpty(new Access(urls, Reader, Writer).Urls);
        Assert.Throws<InputException>(() => new Access(urls, "short", Writer));
    }

    [Fact]
    public async Task Over_TLS_reading_and_writing_each_need_their_own_token()
    {
        using var folder = new ScratchFolder();
        var (certificate, key) = Certificates.Write(folder);
        var path = folder.Write("plant.yaml", Synthetic.Plant);
        await using var daemon = new DaemonProcess(
            [
                path,
                "--data",
                folder.Path,
                "--urls",
                "https://127.0.0.1:0",
                "--tls-certificate",
                certificate,
                "--tls-key",
                key,
            ],
            new Dictionary<string, string>
            {
                ["HYDRODAEMON_READ_TOKEN"] = Reader,
                ["HYDRODAEMON_WRITE_TOKEN_FILE"] = folder.Write("token", Writer + "\n"),
            }
        );
        await daemon.Serving();
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        trust.CustomTrustStore.ImportFromPemFile(certificate);
        using var http = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } }
        );
        http.BaseAddress = daemon.Http.BaseAddress;
        AuthenticationHeaderValue?[] callers =
        [
            null,
            new("Bearer", "wrong"),
            new("Bearer", Reader),
            new("Bearer", Writer),
            new("Basic", Convert.ToBase64String(System.Text.Encoding.UTF8.GetBytes($"anyone:{Reader}"))),
        ];
        var answers = new List<string>();
        foreach (var caller in callers)
        {
            http.DefaultRequestHeaders.Authorization = caller;
            HttpResponseMessage[] tries =
            [
                await http.GetAsync("/health/live"),
                await http.GetAsync("/api/cases"),
                await http.GetAsync("/metrics"),
                await http.PostAsync("/api/messages/replan-request", new StringContent(Request)),
            ];
            answers.Add(string.Join(' ', tries.Select(answer => (int)answer.StatusCode)));
        }

        Assert.Equal(
            ["200 401 401 401", "200 401 401 401", "200 200 200 403", "200 403 403 202", "200 200 200 403"],
            answers
        );
        Assert.DoesNotContain("token-for-tests", daemon.Log);
    }

    [Fact]
    public async Task Without_tokens_a_foreign_page_can_neither_write_nor_read()
    {
        using var folder = new ScratchFolder();
        await using var daemon = await DaemonProcess.Start([
            folder.Write("plant.yaml", Synthetic.Plant),
            "--data",
            folder.Path,
        ]);
        using var posted = new HttpRequestMessage(HttpMethod.Post, "/api/messages/replan-request")
        {
            Content = new StringContent(Request),
        };
        posted.Headers.Add("Origin", "https://elsewhere.example");
        using var rebound = new HttpRequestMessage(HttpMethod.Get, "/api/cases")
        {
            Headers = { Host = "elsewhere.example" },
        };
        Assert.Equal(
            (403, 403),
            (
                (int)(await daemon.Http.SendAsync(posted)).StatusCode,
                (int)(await daemon.Http.SendAsync(rebound)).StatusCode
            )
        );
    }
}
