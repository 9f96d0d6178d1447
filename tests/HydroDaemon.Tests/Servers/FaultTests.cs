using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers;

[Collection(nameof(PrivateServers))]
[Needs(Prerequisite.RabbitMq, Prerequisite.Postgres)]
public class FaultTests(PrivateServers servers)
{
    [Fact]
    public async Task Messages_come_twice_late_and_out_of_order_to_two_instances()
    {
        await using var cluster = await Cluster.Create(servers, Cluster.Quick);
        var both = await Task.WhenAll(cluster.Start(), cluster.Start());
        await cluster.Feed(400);
        await cluster.AssertNothingLost();
        Assert.All(both, instance => Assert.Contains("Accepted", instance.Log));
        Assert.All(both, instance => Assert.DoesNotContain(" ERR ", instance.Log));
    }

    [Fact]
    [Long]
    public async Task Fifty_kills_at_random_moments_under_load()
    {
        await using var cluster = await Cluster.Create(servers, Cluster.Quick);
        var (random, alive) = (new Random(50), new Queue<DaemonProcess>([await cluster.Start(), cluster.Launch()]));
        for (var kill = 0; kill < 50; kill++)
        {
            // A line of its log is a message stored, a solve begun, or a plan stored or published.
            var victim = alive.Dequeue();
            var lines = victim.Lines + random.Next(1, 120);
            await Wait.Until(
                async () =>
                {
                    await cluster.Feed(victim.Lines > 0 ? 8 : 1);
                    return victim.Lines >= lines;
                },
                () => cluster.Logs
            );
            await victim.DisposeAsync();
            alive.Enqueue(cluster.Launch());
        }

        await cluster.AssertNothingLost();
    }

    [Fact]
    [Long]
    public async Task The_broker_crashes_and_returns()
    {
        await using var cluster = await Cluster.Create(servers, Cluster.Quick);
        var (daemon, broker) = (await cluster.Start(), await servers.Rabbit());
        await cluster.Feed(100);
        await broker.Stop();
        try
        {
            // Plans go on, and wait in the outbox.
            await Wait.Until(async () => !await daemon.IsReady(), () => cluster.Logs);
            await cluster.Post(daemon, "replan-request", "meanwhile", "'case':'plant'");
            await Wait.Until(
                () => cluster.Query<long>("select count(*) from outbox where sent is null") > 0,
                () => cluster.Logs
            );
        }
        finally
        {
            await broker.Start();
            await broker.ElectLeaders();
        }

        await cluster.Feed(100);
        await cluster.AssertNothingLost();
    }

    [Fact]
    [Long]
    public async Task The_database_goes_away_for_longer_than_the_acknowledgement_timeout_and_returns()
    {
        await using var cluster = await Cluster.Create(servers, Cluster.Quick);
        var (daemon, postgres, broker) = (await cluster.Start(), await servers.Postgres(), await servers.Rabbit());
        await cluster.Feed(100);
        var timeouts = Timeouts(broker);
        await postgres.Stop();
        try
        {
            await cluster.Feed(100);
            Assert.False(await daemon.IsReady());
            Assert.Equal(
                503,
                (int)(await daemon.Post("replan-request", """{"id":"never-confirmed","case":"plant"}""")).StatusCode
            );
            await Wait.Until(() => Timeouts(broker) > timeouts, () => broker.Log);
        }
        finally
        {
            await postgres.Start();
        }

        await daemon.Ready();
        await cluster.Feed(100);
        cluster.Reconnect();
        await cluster.AssertNothingLost();
    }

    [Theory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    [Long]
    public async Task An_instance_ends_in_mid_solve_and_another_makes_the_plan(string signal)
    {
        await using var cluster = await Cluster.Create(servers, Cluster.Slow);
        var first = await cluster.Start();
        await first.Logged("Planning plant");
        await first.Signal(signal);
        Assert.Equal(signal == "TERM" ? 0 : 137, await first.Exit());
        Assert.Equal(0, cluster.Query<long>("select count(*) from plans"));
        await (await cluster.Start()).Targets("plant", 1);
        await cluster.AssertNothingLost();
    }

    [Fact]
    [Long]
    public async Task A_solve_that_outlasts_the_acknowledgement_timeout_holds_up_no_message_and_no_other_case()
    {
        var endless = Cluster
            .Slow.Replace("name: plant", "name: slow")
            .Replace("stages: 156", "stages: 520")
            .Replace("priceStates: 31", "priceStates: 51");
        await using var cluster = await Cluster.Create(servers, Cluster.Quick, endless);
        var (daemon, broker) = (await cluster.Start(), await servers.Rabbit());
        await daemon.Logged("Planning slow");
        var (timeouts, until) = (Timeouts(broker), DateTime.UtcNow + (2 * PrivateServers.AckTimeout));
        await Wait.Until(
            async () =>
            {
                await cluster.Feed(1);
                return DateTime.UtcNow > until;
            },
            () => cluster.Logs
        );
        await cluster.AssertNothingLost();
        Assert.DoesNotContain("Planned slow", daemon.Log);
        Assert.Equal(timeouts, Timeouts(broker));
    }

    [Fact]
    [Long]
    public async Task A_frozen_instance_is_replaced_and_its_late_plan_is_dropped()
    {
        await using var cluster = await Cluster.Create(servers, Cluster.Slow);
        var frozen = await cluster.Start();
        await frozen.Logged("Planning plant");
        await frozen.Signal("STOP");
        await (await cluster.Start()).Targets("plant", 1);
        await frozen.Signal("CONT");
        await frozen.Logged("another instance was quicker");
        await cluster.AssertNothingLost();
    }

    private static int Timeouts(RabbitServer broker) =>
        broker.Log.Split("timed out waiting for delivery acknowledgement").Length;
}
