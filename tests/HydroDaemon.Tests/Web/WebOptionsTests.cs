using HydroDaemon.Tests.Rigs;
using HydroDaemon.Web.Api;

namespace HydroDaemon.Tests.Web;

public class WebOptionsTests
{
    public static TheoryData<string> UrlsBeyondLoopback =>
        ["http://0.0.0.0:5080", "http://*:5080", "http://[::]:5080", "http://127.0.0.1:5080;https://plant.example:443"];

    [Theory]
    [MemberData(nameof(UrlsBeyondLoopback))]
    public void Listening_beyond_loopback_is_refused_without_tokens(string urls) =>
        Assert.Contains("needs authentication", FindError(new WebOptions { Urls = urls }));

    [Theory]
    [MemberData(nameof(UrlsBeyondLoopback))]
    public void Listening_beyond_loopback_is_allowed_with_tokens(string urls)
    {
        using var folder = new ScratchFolder();
        var (certificate, key) = Certificates.Write(folder);
        var options = new WebOptions
        {
            Urls = urls,
            ReadToken = TlsDaemon.ReadToken,
            WriteToken = TlsDaemon.WriteToken,
            TlsCertificate = certificate,
            TlsKey = key,
        };

        Assert.Null(FindError(options));
        Assert.NotEmpty(options.ListUrls());
    }

    [Theory]
    [MemberData(nameof(UrlsBeyondLoopback))]
    public void A_short_token_is_refused(string urls)
    {
        var options = new WebOptions
        {
            Urls = urls,
            ReadToken = "short",
            WriteToken = TlsDaemon.WriteToken,
        };

        Assert.Equal("a token needs at least 16 characters.", FindError(options));
    }

    [Theory]
    [InlineData("")]
    [InlineData("5080")]
    [InlineData("ftp://127.0.0.1:5080")]
    [InlineData("http://127.0.0.1:5080/plant")]
    [InlineData("http://localhost:0")]
    public void What_is_no_address_is_refused(string url) =>
        Assert.Equal(
            $"--urls: '{url}' is not an address such as http://127.0.0.1:5080.",
            FindError(new WebOptions { Urls = url })
        );

    [Fact]
    public void Commas_and_lines_separate_tokens()
    {
        var options = new WebOptions { ReadToken = "first, second,", WriteToken = "third\r\nfourth\n" };

        Assert.Equal(["first", "second", "third", "fourth"], options.ListAllTokens());
    }

    [Fact]
    public async Task A_wrong_setting_ends_the_daemon_before_it_stores_anything()
    {
        using var folder = new ScratchFolder();
        var casePath = folder.Write("plant.yaml", Synthetic.Plant);

        var run = await Project.RunAsync("run", casePath, "--data", folder["data"], "--urls", "https://127.0.0.1:0");

        Assert.Equal(2, run.Code);
        Assert.Contains("error: an https address needs --tls-certificate", run.Errors);
        Assert.False(Directory.Exists(folder["data"]));
    }

    private static string? FindError(WebOptions options) =>
        new WebOptionsValidator().Validate(null, options).FailureMessage;
}
