using System.Net;
using HydroDaemon.Files.Formats;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;
using HydroDaemon.Web.Api;
using HydroDaemon.Web.Api.Views;

namespace HydroDaemon.Tests.Web;

/// <summary>A named token has its own rights, and its name is what the daemon records.</summary>
[Collection(nameof(PrivateServers))]
public class NamedTokenTests(PrivateServers servers)
{
    private const string Feeder = "feeder-secret-0123456789";
    private const string Planner = "planner-secret-0123456789";
    private const string Trader = "trader-secret-0123456789";
    private const string Writer = "writer-secret-0123456789";

    private const string TokenFile = $"""
        # The plant; its people
        scada feed {Feeder}
        paula read,plan {Planner}; tom read,approve {Trader}
        """;

    [Theory]
    [InlineData($"tom {Trader}", "entry 1 is not of the form")]
    [InlineData($"scada feed {Feeder}\ntom {Trader} approve", "entry 2 has an unknown right")]
    [InlineData($"tom approve {Trader};paula plan {Trader}", "is given twice")]
    [InlineData($"tom approve {Writer}", "is given twice")]
    [InlineData("tom approve secret", "at least 16 characters")]
    public void A_faulty_entry_is_refused_without_being_quoted(string tokens, string cause)
    {
        var options = new WebOptions { Tokens = tokens, WriteToken = Writer };

        var error = new WebOptionsValidator().Validate(name: null, options).FailureMessage;

        Assert.Contains(cause, error);
        Assert.DoesNotContain("secret", error);
    }

    [Fact]
    [Long]
    public async Task Each_token_keeps_to_its_rights_and_signs_with_its_name()
    {
        using var folder = new ScratchFolder();
        await using var daemon = await StartAsync(folder);
        var bid = await WaitForBidAsync(daemon);
        var approval = CreateApproval("approval", bid);
        var hold =
            $$"""{"id":"hold","case":"plant","kind":"hold","reason":"r","by":"eve","until":"2199-01-01T00:00Z"}""";
        var outage =
            """{"id":"out","case":"plant","machine":"unit","start":"2198-01-01T00:00Z","end":"2198-01-02T00:00Z","availableMw":0}""";
        const string Withdrawal = """{"id":"w","withdrawnId":"out","reason":"r"}""";

        await AssertOnlyAsync(daemon, Trader, "bid-approval", approval);
        await AssertOnlyAsync(daemon, Planner, "override", hold);
        await AssertOnlyAsync(daemon, Feeder, "outage", outage);
        await AssertOnlyAsync(daemon, Planner, "withdrawal", Withdrawal);
        Assert.Equal(HttpStatusCode.Accepted, await PostAsync(daemon, Writer, "/api/messages/bid-approval", approval));
        Assert.Equal(
            HttpStatusCode.Accepted,
            await PostAsync(daemon, Writer, "/api/messages/bid-approval", CreateApproval("unnamed", bid))
        );

        // Neither the page, a retry nor force gives a feed more rights.
        await PostAsync(daemon, Trader, "/api/messages/bid-approval", "{}");
        string[] otherWays = ["/page/send/bid-approval", "/api/refused/1/retry", "/api/imports?series=river&force"];
        foreach (var path in otherWays)
        {
            Assert.Equal(HttpStatusCode.Forbidden, await PostAsync(daemon, Feeder, path, ""));
        }

        var approvals = (await WaitForBidAsync(daemon)).Approvals;
        Assert.Equal(["tom", "eve"], approvals.Select(recorded => recorded.By));
        Assert.Equal([true, null], approvals.Select(recorded => recorded.Authenticated));
        var page = await daemon.Http.GetStringAsync("/data");
        Assert.Equal(2, page.AsSpan().Count("paula (authenticated)"));
        Assert.Contains("eve (name not checked)", page);
        Assert.Contains("tom (authenticated)", await daemon.Http.GetStringAsync("/cases/plant/bids"));
        Assert.DoesNotContain("secret-0123", daemon.Log + page);
    }

    [Fact]
    [Long]
    [Needs(Prerequisite.RabbitMq)]
    public async Task A_site_can_keep_approvals_off_the_bus()
    {
        using var folder = new ScratchFolder();
        var broker = await servers.TakeVirtualHostAsync();
        await using var daemon = await StartAsync(folder, "--rabbitmq", broker, "--bus-rights", "feed,plan");
        await using var client = new PlainClient(broker);
        var bid = await WaitForBidAsync(daemon);

        await client.SendAsync("bid-approval", CreateApproval("from-the-bus", bid));
        await client.SendAsync("replan-request", """{"id":"request","case":"plant"}""");
        await daemon.WaitForLogAsync("the bus does not have the right 'approve'");
        await daemon.WaitForLogAsync("Accepted replan-request");
        var retry = await Project.RunAsync("retry", "--data", folder.Path);

        Assert.Contains("the bus does not have the right", retry.Output);
        Assert.Empty((await WaitForBidAsync(daemon)).Approvals);
    }

    private static async Task<DaemonProcess> StartAsync(ScratchFolder folder, params string[] options)
    {
        var environment = new Dictionary<string, string>
        {
            ["HYDRODAEMON_TOKENS_FILE"] = folder.Write("tokens", TokenFile),
            ["HYDRODAEMON_WRITE_TOKEN"] = Writer,
        };
        string[] arguments = [PlanningDaemon.WriteCase(folder), "--data", folder.Path, .. options];
        var daemon = await DaemonProcess.StartAsync(arguments, environment);
        daemon.Http.DefaultRequestHeaders.Authorization = new("Bearer", Trader);
        return daemon;
    }

    private static Task<BidView> WaitForBidAsync(DaemonProcess daemon) =>
        Wait.ForAsync(
            async () =>
                WireJson
                    .Read<List<BidView>>(await daemon.Http.GetStringAsync("/api/cases/plant/bids"))
                    .FirstOrDefault(),
            () => daemon.Log
        );

    private static string CreateApproval(string id, BidView bid) =>
        $$"""{"id":"{{id}}","case":"plant","bidId":"{{bid.Id}}","revision":1,"by":"eve","authenticated":true}""";

    private static async Task AssertOnlyAsync(DaemonProcess daemon, string entitled, string type, string body)
    {
        foreach (var token in new[] { Feeder, Planner, Trader })
        {
            var expected = token == entitled ? HttpStatusCode.Accepted : HttpStatusCode.Forbidden;
            Assert.Equal(expected, await PostAsync(daemon, token, $"/api/messages/{type}", body));
        }
    }

    private static async Task<HttpStatusCode> PostAsync(DaemonProcess daemon, string token, string path, string body)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path);
        request.Headers.Authorization = new("Bearer", token);
        request.Content = new StringContent(body);
        using var answer = await daemon.Http.SendAsync(request);
        return answer.StatusCode;
    }
}
