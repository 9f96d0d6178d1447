using System.Net;
using System.Net.Http.Headers;
using System.Text;

namespace HydroDaemon.Tests.Web;

/// <summary>Over TLS, reading and writing each need their own token.</summary>
public class AccessTests(TlsDaemon daemon) : IClassFixture<TlsDaemon>
{
    private const string ReplanPath = "/api/messages/replan-request";
    private const string ReplanRequest = """{"id":"a","case":"plant"}""";

    [Theory]
    [InlineData(null, 401, 401)]
    [InlineData("wrong", 401, 401)]
    [InlineData(TlsDaemon.ReadToken, 200, 403)]
    [InlineData(TlsDaemon.WriteToken, 403, 202)]
    public async Task A_bearer_token_gives_its_own_right_and_no_other(string? token, int readStatus, int writeStatus)
    {
        var caller = CreateBearer(token);

        Assert.Equal(200, await GetStatusAsync(HttpMethod.Get, "/health/live", caller));
        Assert.Equal(readStatus, await GetStatusAsync(HttpMethod.Get, "/api/cases", caller));
        Assert.Equal(readStatus, await GetStatusAsync(HttpMethod.Get, "/metrics", caller));
        Assert.Equal(readStatus, await GetStatusAsync(HttpMethod.Get, "/", caller));
        Assert.Equal(writeStatus, await GetStatusAsync(HttpMethod.Post, ReplanPath, caller, ReplanRequest));
        Assert.DoesNotContain("token-for-tests", daemon.Process.Log);
    }

    [Fact]
    public async Task The_password_of_a_login_is_a_token()
    {
        var login = Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{TlsDaemon.ReadToken}"));
        var caller = new AuthenticationHeaderValue("Basic", login);

        Assert.Equal(200, await GetStatusAsync(HttpMethod.Get, "/health/live", caller));
        Assert.Equal(200, await GetStatusAsync(HttpMethod.Get, "/api/cases", caller));
        Assert.Equal(200, await GetStatusAsync(HttpMethod.Get, "/metrics", caller));
        Assert.Equal(403, await GetStatusAsync(HttpMethod.Post, ReplanPath, caller, ReplanRequest));
    }

    [Theory]
    [InlineData("GET", "/nowhere", null, 401)]
    [InlineData("GET", "/nowhere", TlsDaemon.ReadToken, 404)]
    [InlineData("PUT", "/api/cases", TlsDaemon.ReadToken, 403)]
    [InlineData("PUT", "/api/cases", TlsDaemon.WriteToken, 405)]
    [InlineData("GET", "/health/nowhere", null, 404)]
    public async Task A_request_that_matches_no_route_needs_the_token_of_its_method(
        string method,
        string path,
        string? token,
        int status
    ) => Assert.Equal(status, await GetStatusAsync(new HttpMethod(method), path, CreateBearer(token)));

    [Theory]
    [InlineData("GET", "/api/cases", null, "read")]
    [InlineData("POST", ReplanPath, TlsDaemon.ReadToken, "write")]
    [InlineData("POST", "/api/cases/plant/what-if", TlsDaemon.WriteToken, "read")]
    public async Task A_refusal_names_the_token_and_makes_a_browser_ask_for_it(
        string method,
        string path,
        string? token,
        string right
    )
    {
        using var answer = await SendAsync(new HttpMethod(method), path, CreateBearer(token));

        Assert.Equal("Basic realm=\"HydroDaemon\"", answer.Headers.WwwAuthenticate.ToString());
        Assert.Equal($$"""{"reason":"this needs a {{right}} token."}""", await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_read_token_may_ask_what_if()
    {
        var caller = CreateBearer(TlsDaemon.ReadToken);

        using var answer = await SendAsync(HttpMethod.Post, "/api/cases/plant/what-if", caller, "{}");

        Assert.Equal(HttpStatusCode.NotFound, answer.StatusCode);
        Assert.Contains("has no plan yet", await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task Authentication_keeps_no_keys_in_the_home_folder()
    {
        await GetStatusAsync(HttpMethod.Get, "/", CreateBearer(TlsDaemon.ReadToken));

        Assert.Empty(Directory.GetFiles(daemon.HomeFolder, "*", SearchOption.AllDirectories));
    }

    private static AuthenticationHeaderValue? CreateBearer(string? token) =>
        token is null ? null : new("Bearer", token);

    private async Task<int> GetStatusAsync(
        HttpMethod method,
        string path,
        AuthenticationHeaderValue? caller,
        string? body = null
    )
    {
        using var answer = await SendAsync(method, path, caller, body);
        return (int)answer.StatusCode;
    }

    private async Task<HttpResponseMessage> SendAsync(
        HttpMethod method,
        string path,
        AuthenticationHeaderValue? caller,
        string? body = null
    )
    {
        using var request = new HttpRequestMessage(method, path);
        request.Headers.Authorization = caller;
        request.Content = body is null ? null : new StringContent(body);
        return await daemon.Http.SendAsync(request);
    }
}
