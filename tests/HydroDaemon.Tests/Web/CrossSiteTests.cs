using System.Net;

namespace HydroDaemon.Tests.Web;

/// <summary>Without tokens, a foreign page can neither write nor read.</summary>
[Collection(nameof(PlanningDaemon))]
public class CrossSiteTests(PlanningDaemon daemon)
{
    [Theory]
    [InlineData("/api/messages/replan-request", """{"id":"a","case":"plant"}""")]
    [InlineData("/api/cases/plant/what-if", "{}")]
    public async Task Another_origin_cannot_post(string path, string body)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path);
        request.Content = new StringContent(body);
        request.Headers.Add("Origin", "https://elsewhere.example");

        using var answer = await daemon.Http.SendAsync(request);

        Assert.Equal(HttpStatusCode.Forbidden, answer.StatusCode);
    }

    [Fact]
    public async Task Another_host_name_cannot_read()
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/api/cases");
        request.Headers.Host = "elsewhere.example";

        using var answer = await daemon.Http.SendAsync(request);

        Assert.Equal(HttpStatusCode.Forbidden, answer.StatusCode);
    }

    [Theory]
    [InlineData("/api/cases", "document", HttpStatusCode.OK)]
    [InlineData("/api/cases", "script", HttpStatusCode.Forbidden)]
    [InlineData("/api/cases/plant/WHY/", "document", HttpStatusCode.Forbidden)]
    public async Task Another_site_may_link_but_neither_embed_nor_set_off_a_solve(
        string path,
        string destination,
        HttpStatusCode status
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        request.Headers.Add("Sec-Fetch-Site", "cross-site");
        request.Headers.Add("Sec-Fetch-Dest", destination);

        using var answer = await daemon.Http.SendAsync(request);

        Assert.Equal(status, answer.StatusCode);
    }
}
