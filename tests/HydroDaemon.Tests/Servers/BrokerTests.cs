using System.Diagnostics;
using HydroDaemon.Tests.Commands;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers;

[Collection(nameof(PrivateServers))]
[Needs(Prerequisite.RabbitMq)]
public class BrokerTests(PrivateServers servers)
{
    [Fact]
    public async Task Malformed_messages_are_set_aside_and_block_nothing_whatever_their_content_type()
    {
        using var folder = new ScratchFolder();
        var uri = (await servers.Rabbit()).NewHost();
        await using var daemon = await DaemonProcess.Start([
            Synthetic.Write(folder, Cluster.Quick),
            "--data",
            folder.Path,
            "--rabbitmq",
            uri,
        ]);
        await using var client = new PlainClient(uri);
        await client.Subscribe("mine", "plant", "reservoir-targets");
        await client.Subscribe("theirs", "another-plant", "reservoir-targets");
        string?[] types =
        [
            null,
            "text/plain",
            "application/json; charset=utf-8",
            "application/vnd.masstransit+json",
            "no type at all",
        ];
        foreach (var (body, type) in ((string[])["", "{", "[]", "\0\0\0", """{"id":"a","case":"plant"}"""]).Zip(types))
        {
            await client.Send("reservoir-level", body, type);
            await client.Send("replan-request", $$"""{"id":"{{type}}.","case":"plant"}""", type);
        }

        await client.Send(
            "reservoir-level",
            $$"""{"messageType":["urn:message:Any:Level"],"message":{{RunTests.Level("b", 70)}}}""",
            types[3]
        );
        await Wait.Until(
            async () =>
                (await client.Receive("mine")).Exists(body => body.Contains("/targets") && body.Contains("\"until\"")),
            () => daemon.Log
        );
        await daemon.Targets("plant", targets => Math.Abs(targets.Reservoirs[0].Level - 70) < 0.01);
        await Wait.Until(
            () =>
                daemon.Log.Split("Refused reservoir-level").Length == 6
                && daemon.Log.Split("Accepted replan").Length == 6,
            () => daemon.Log
        );
        Assert.Contains("5 refused", (await Project.Run("refused", "--data", folder.Path)).Output);
        Assert.Empty(await client.Receive("theirs"));

        // Declaring it otherwise would be refused.
        var quorum = new Dictionary<string, object?> { ["x-queue-type"] = "quorum", ["x-delivery-limit"] = 1_000_000 };
        Assert.Equal(
            1U,
            (
                await (await client.Channel()).QueueDeclareAsync("hydrodaemon.inflow", true, false, false, quorum)
            ).ConsumerCount
        );
    }

    [Fact]
    [Long]
    public async Task A_message_larger_than_the_clients_usual_limit_is_refused_and_blocks_nothing()
    {
        using var folder = new ScratchFolder();
        var uri = (await servers.Rabbit()).NewHost();
        await using var daemon = await DaemonProcess.Start([
            Synthetic.Write(folder, Cluster.Quick),
            "--data",
            folder.Path,
            "--rabbitmq",
            uri,
        ]);
        await using var client = new PlainClient(uri);
        await client.Send("reservoir-level", new string('x', 65 << 20));
        await client.Send("reservoir-level", RunTests.Level("after", 70));

        await daemon.Logged("Refused reservoir-level");
        await daemon.Targets("plant", targets => Math.Abs(targets.Reservoirs[0].Level - 70) < 0.01);
    }

    [Fact]
    [Needs(Prerequisite.Pika)]
    [Long]
    public async Task The_example_scheduler_follows_the_water_value()
    {
        const string Python = "/usr/bin/python3";
        using var folder = new ScratchFolder();
        var uri = (await servers.Rabbit()).NewHost();
        await using var daemon = await DaemonProcess.Start([
            Synthetic.Write(folder, Cluster.Quick),
            "--data",
            folder.Path,
            "--rabbitmq",
            uri,
        ]);
        await daemon.Targets("plant", 1);
        await daemon.Logged("/offers");
        using var scheduler = Process.Start(
            new ProcessStartInfo(
                Python,
                [Project.File("examples/scheduler.py"), "plant", "lake", "64.5", "2000", "1", "9000"]
            )
            {
                RedirectStandardOutput = true,
                Environment = { ["AMQP_URL"] = uri },
            }
        )!;
        try
        {
            var line = await scheduler.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2));
            var targets = await daemon.Targets("plant", plan => Math.Abs(plan.Reservoirs[0].Level - 64.5) < 0.01);
            Assert.Equal(
                $"plan {targets.Sequence}: water is worth {targets.Reservoirs[0].Targets[0].WaterValue / 2000:0.00} per MWh; stop, run",
                line
            );
        }
        finally
        {
            scheduler.Kill();
        }
    }

    [Fact]
    public async Task Over_TLS_only_a_broker_with_a_trusted_certificate_is_used()
    {
        using var folder = new ScratchFolder();
        var broker = await servers.Rabbit();
        string[] arguments =
        [
            folder.Write("plant.yaml", Cluster.Quick),
            "--data",
            folder.Path,
            "--rabbitmq",
            broker.NewHost(tls: true),
        ];
        await using (var wary = new DaemonProcess(arguments))
        {
            await wary.Serving();
            await wary.Logged("certificate");
            Assert.False(await wary.IsReady());
        }

        await using var trusting = await DaemonProcess.Start(
            arguments,
            new Dictionary<string, string> { ["SSL_CERT_FILE"] = broker.Certificate }
        );
        await trusting.Logged("Published");
    }

    [Fact]
    [Needs(Prerequisite.Postgres)]
    public async Task A_wrong_password_is_reported_and_not_repeated()
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("plant.yaml", Cluster.Quick);
        var (code, _, errors) = await Project.Run(
            "run",
            path,
            "--postgres",
            (await servers.Postgres()).NewDatabase().Replace("4711", "wrong")
        );
        Assert.Equal(1, code);
        Assert.Contains("password authentication failed", errors);

        await using var daemon = new DaemonProcess([
            path,
            "--data",
            folder.Path,
            "--rabbitmq",
            (await servers.Rabbit()).NewHost().Replace("0815", "wrong"),
        ]);
        await daemon.Logged("ACCESS_REFUSED");
        Assert.DoesNotContain("only-for-this-test", errors + daemon.Log);
    }
}
