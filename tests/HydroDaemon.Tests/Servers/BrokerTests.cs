using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers;

/// <summary>Tests the real daemon on the real broker, with a client that knows nothing of MassTransit.</summary>
[Collection(nameof(PrivateServers))]
[Needs(Prerequisite.RabbitMq)]
public class BrokerTests(PrivateServers servers)
{
    private const string EnvelopeContentType = "application/vnd.masstransit+json";

    private static readonly MalformedMessage[] MalformedLevels =
    [
        new(Body: "", ContentType: null),
        new(Body: "{", ContentType: "text/plain"),
        new(Body: "[]", ContentType: "application/json; charset=utf-8"),
        new(Body: "\0\0\0", ContentType: EnvelopeContentType),
        new(Body: """{"id":"a","case":"plant"}""", ContentType: "no type at all"),
    ];

    // These checks share one test, because each daemon takes seconds to start.
    [Fact]
    public async Task Malformed_messages_are_set_aside_and_block_nothing_whatever_their_content_type()
    {
        await using var rig = await DaemonOnBroker.StartAsync(servers);
        await rig.Client.SubscribeAsync("mine", "reservoir-targets", routingKey: "plant");
        await rig.Client.SubscribeAsync("theirs", "reservoir-targets", routingKey: "another-plant");

        foreach (var (body, contentType) in MalformedLevels)
        {
            var request = $$"""{"id":"{{contentType}}.","case":"plant"}""";
            await rig.Client.SendAsync("reservoir-level", body, contentType);
            await rig.Client.SendAsync("replan-request", request, contentType);
        }

        var envelope = $$"""{"messageType":["urn:message:Any:Level"],"message":{{CreateLevel("b", 70)}}}""";
        await rig.Client.SendAsync("reservoir-level", envelope, EnvelopeContentType);

        await WaitForTargetsInQueueAsync(rig, "mine");
        await rig.WaitForPlanFromLevelAsync(70);
        await Wait.UntilAsync(() => rig.Daemon.CountLogged("Refused reservoir-level") == 5, () => rig.Daemon.Log);
        await Wait.UntilAsync(() => rig.Daemon.CountLogged("Accepted replan") == 5, () => rig.Daemon.Log);

        var listing = await Project.RunAsync("refused", "--data", rig.DataFolder);
        Assert.Contains("5 refused", listing.Output);
        Assert.Empty(await rig.Client.DrainAsync("theirs"));

        var quorumQueue = await rig.Client.DeclareDaemonQueueAsync("inflow");
        Assert.Equal(1U, quorumQueue.ConsumerCount);
    }

    [Fact]
    [Long]
    public async Task A_message_larger_than_the_clients_default_limit_is_refused_and_blocks_nothing()
    {
        const int ClientLimitBytes = 64 * 1024 * 1024;
        const int ExcessBytes = 1024 * 1024;
        await using var rig = await DaemonOnBroker.StartAsync(servers);

        await rig.Client.SendAsync("reservoir-level", new string('x', ClientLimitBytes + ExcessBytes));
        await rig.Client.SendAsync("reservoir-level", CreateLevel("after", 70));

        await rig.Daemon.WaitForLogAsync("Refused reservoir-level");
        await rig.WaitForPlanFromLevelAsync(70);
    }

    [Fact]
    public async Task Over_TLS_only_a_broker_with_a_trusted_certificate_is_used()
    {
        using var folder = new ScratchFolder();
        var broker = await servers.GetRabbitAsync();
        var casePath = folder.Write("plant.yaml", Cluster.QuickCase);
        string[] arguments = [casePath, "--data", folder.Path, "--rabbitmq", broker.TakeVirtualHost(tls: true)];

        await using (var distrusting = new DaemonProcess(arguments))
        {
            await distrusting.WaitUntilServingAsync();
            await distrusting.WaitForLogAsync("certificate");
            Assert.False(await distrusting.IsReadyAsync());
        }

        var trustInBroker = new Dictionary<string, string> { ["SSL_CERT_FILE"] = broker.Certificate };
        await using var trusting = await DaemonProcess.StartAsync(arguments, trustInBroker);
        await trusting.WaitForLogAsync("Published");
    }

    [Fact]
    [Needs(Prerequisite.Postgres)]
    public async Task A_wrong_database_password_is_reported_and_not_repeated()
    {
        using var folder = new ScratchFolder();
        var postgres = await servers.GetPostgresAsync();
        var url = postgres.CreateDatabase().ReplaceOnce(PostgresServer.Password, "only-for-this-test-wrong");

        var run = await Project.RunAsync("run", folder.Write("plant.yaml", Cluster.QuickCase), "--postgres", url);

        Assert.Equal(1, run.Code);
        Assert.Contains("password authentication failed", run.Errors);
        Assert.DoesNotContain("only-for-this-test", run.Errors);
    }

    [Fact]
    public async Task A_wrong_broker_password_is_reported_and_not_repeated()
    {
        using var folder = new ScratchFolder();
        var casePath = folder.Write("plant.yaml", Cluster.QuickCase);
        var uri = await servers.TakeVirtualHostAsync();
        var wrongUri = uri.ReplaceOnce(RabbitServer.Password, "only-for-this-test-wrong");

        await using var daemon = new DaemonProcess([casePath, "--data", folder.Path, "--rabbitmq", wrongUri]);

        await daemon.WaitForLogAsync("ACCESS_REFUSED");
        Assert.DoesNotContain("only-for-this-test", daemon.Log);
    }

    private static string CreateLevel(string id, double hm3) =>
        $$"""
            {"id":"{{id}}","case":"plant","reservoir":"lake","time":"{{DateTimeOffset.UtcNow:O}}","unit":"hm3","value":{{hm3}}}
            """;

    private static Task WaitForTargetsInQueueAsync(DaemonOnBroker rig, string queue) =>
        Wait.UntilAsync(
            async () =>
            {
                var bodies = await rig.Client.DrainAsync(queue);
                return bodies.Exists(body => body.Contains("/targets") && body.Contains("\"until\""));
            },
            () => rig.Daemon.Log
        );

    private sealed record MalformedMessage(string Body, string? ContentType);
}
