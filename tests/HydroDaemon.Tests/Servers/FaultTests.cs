using System.Diagnostics;
using System.Net;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers;

/// <summary>Breaks instances, the broker and the database under load, and then audits that nothing was lost.</summary>
[Collection(nameof(PrivateServers))]
[Needs(Prerequisite.RabbitMq, Prerequisite.Postgres)]
public class FaultTests(PrivateServers servers)
{
    // A shell reports death by signal 9 as 128 + 9.
    private const int ExitCodeWhenKilled = 137;

    [Fact]
    public async Task Messages_come_twice_late_and_out_of_order_to_two_instances()
    {
        await using var cluster = await Cluster.CreateAsync(servers, Cluster.QuickCase);
        var instances = await Task.WhenAll(cluster.StartInstanceAsync(), cluster.StartInstanceAsync());

        await cluster.Feed.SendRandomAsync(400);

        await cluster.AssertNothingLostAsync();
        Assert.All(instances, instance => Assert.Contains("Accepted", instance.Log));
        Assert.All(instances, instance => Assert.DoesNotContain(" ERR ", instance.Log));
    }

    [Fact]
    [Long]
    public async Task Fifty_kills_at_random_moments_under_load()
    {
        var random = new Random(50);
        await using var cluster = await Cluster.CreateAsync(servers, Cluster.QuickCase);
        var running = new Queue<DaemonProcess>();
        running.Enqueue(await cluster.StartInstanceAsync());
        running.Enqueue(cluster.LaunchInstance());

        for (var kill = 0; kill < 50; kill++)
        {
            var victim = running.Dequeue();
            await FeedUntilLoggedAsync(cluster, victim, moreLines: random.Next(1, 120));
            await victim.DisposeAsync();
            running.Enqueue(cluster.LaunchInstance());
        }

        await cluster.AssertNothingLostAsync();
    }

    [Fact]
    [Long]
    public async Task The_broker_crashes_and_returns()
    {
        var broker = await servers.GetRabbitAsync();
        await using var cluster = await Cluster.CreateAsync(servers, Cluster.QuickCase);
        var daemon = await cluster.StartInstanceAsync();
        await cluster.Feed.SendRandomAsync(100);

        await broker.CrashAsync();
        try
        {
            await Wait.UntilAsync(async () => !await daemon.IsReadyAsync(), () => cluster.Logs);

            // Planning goes on, and its messages wait in the outbox.
            await cluster.Feed.PostReplanRequestAsync(daemon, id: "meanwhile");
            await Wait.UntilAsync(
                async () => await cluster.CountRowsAsync("outbox where sent is null") > 0,
                () => cluster.Logs
            );
        }
        finally
        {
            await broker.StartAsync();
            await broker.ElectLeadersAsync();
        }

        await cluster.Feed.SendRandomAsync(100);
        await cluster.AssertNothingLostAsync();
    }

    [Fact]
    [Long]
    public async Task The_database_goes_away_for_longer_than_the_acknowledgement_timeout_and_returns()
    {
        var broker = await servers.GetRabbitAsync();
        var postgres = await servers.GetPostgresAsync();
        await using var cluster = await Cluster.CreateAsync(servers, Cluster.QuickCase);
        var daemon = await cluster.StartInstanceAsync();
        await cluster.Feed.SendRandomAsync(100);
        var timeoutsBefore = broker.CountAckTimeouts();

        await postgres.CrashAsync();
        try
        {
            await cluster.Feed.SendRandomAsync(100);
            Assert.False(await daemon.IsReadyAsync());

            var response = await daemon.PostMessageAsync(
                "replan-request",
                """{"id":"never-confirmed","case":"plant"}"""
            );
            Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);

            await daemon.WaitForLogAsync("Messages from the broker wait for the database");
            await Wait.UntilAsync(() => broker.CountAckTimeouts() > timeoutsBefore, () => broker.Log);
        }
        finally
        {
            await postgres.StartAsync();
        }

        await daemon.WaitUntilReadyAsync();
        await cluster.Feed.SendRandomAsync(100);
        cluster.ReconnectToDatabase();
        await cluster.AssertNothingLostAsync();
    }

    [Theory]
    [InlineData("KILL", ExitCodeWhenKilled)]
    [InlineData("TERM", 0)]
    [Long]
    public async Task An_instance_ends_in_mid_solve_and_another_makes_the_plan(string signal, int exitCode)
    {
        await using var cluster = await Cluster.CreateAsync(servers, Cluster.SlowCase);
        var first = await cluster.StartInstanceAsync();
        await first.WaitForLogAsync("Planning plant");

        await first.SendSignalAsync(signal);
        Assert.Equal(exitCode, await first.WaitForExitCodeAsync());
        Assert.Equal(0, await cluster.CountRowsAsync("plans"));

        var second = await cluster.StartInstanceAsync();
        await second.WaitForTargetsAsync("plant", sequence: 1);
        await cluster.AssertNothingLostAsync();
    }

    [Fact]
    [Long]
    public async Task A_solve_that_outlasts_the_acknowledgement_timeout_holds_up_no_message_and_no_other_case()
    {
        var endlessCase = Cluster
            .SlowCase.ReplaceOnce("name: plant", "name: slow")
            .ReplaceOnce("stages: 156", "stages: 520")
            .ReplaceOnce("priceStates: 31", "priceStates: 51");
        var broker = await servers.GetRabbitAsync();
        await using var cluster = await Cluster.CreateAsync(servers, Cluster.QuickCase, endlessCase);
        var daemon = await cluster.StartInstanceAsync();
        await daemon.WaitForLogAsync("Planning slow");
        var timeoutsBefore = broker.CountAckTimeouts();

        await FeedForAsync(cluster, 2 * PrivateServers.AckTimeout);

        await cluster.AssertNothingLostAsync();
        Assert.DoesNotContain("Planned slow", daemon.Log);
        Assert.Equal(timeoutsBefore, broker.CountAckTimeouts());
    }

    [Fact]
    [Long]
    public async Task A_frozen_instance_is_replaced_and_its_late_plan_is_dropped()
    {
        await using var cluster = await Cluster.CreateAsync(servers, Cluster.SlowCase);
        var frozen = await cluster.StartInstanceAsync();
        await frozen.WaitForLogAsync("Planning plant");

        await frozen.SendSignalAsync("STOP");
        var replacement = await cluster.StartInstanceAsync();
        await replacement.WaitForTargetsAsync("plant", sequence: 1);
        await frozen.SendSignalAsync("CONT");

        await frozen.WaitForLogAsync("another instance was quicker");
        await cluster.AssertNothingLostAsync();
    }

    // A line of the log is a message stored, a solve begun, or a plan stored or published. Counting lines therefore
    // spreads the kills over everything that an instance does.
    private static Task FeedUntilLoggedAsync(Cluster cluster, DaemonProcess instance, int moreLines)
    {
        var wantedLines = instance.LogLineCount + moreLines;
        return Wait.UntilAsync(
            async () =>
            {
                // While the instance is still starting, a full feed would only pile up.
                var hasStarted = instance.LogLineCount > 0;
                await cluster.Feed.SendRandomAsync(hasStarted ? 8 : 1);
                return instance.LogLineCount >= wantedLines;
            },
            () => cluster.Logs
        );
    }

    private static Task FeedForAsync(Cluster cluster, TimeSpan duration)
    {
        var stopwatch = Stopwatch.StartNew();
        return Wait.UntilAsync(
            async () =>
            {
                await cluster.Feed.SendRandomAsync(1);
                return stopwatch.Elapsed > duration;
            },
            () => cluster.Logs
        );
    }
}
