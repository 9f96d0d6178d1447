using Dapper;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Commands;
using HydroDaemon.Tests.Rigs;
using Npgsql;

namespace HydroDaemon.Tests.Servers;

/// <summary>The daemon behind a pooler, and with timers that Quartz has given up.</summary>
[Collection(nameof(PrivateServers))]
[Long]
public class PostgresOperationTests(PrivateServers servers)
{
    private const string ShowIdleLimit = $"show {PostgresSettings.IdleLimitName}";

    // Each check-in of Quartz, which takes no lock, notes the limit that its transaction has.
    private const string RecordIdleLimits = $"""
        create table idle_limits (value text);
        create function record_idle_limit() returns trigger language plpgsql as $$ begin
            insert into idle_limits values (current_setting('{PostgresSettings.IdleLimitName}'));
            return null;
        end $$;
        create trigger record after update on qrtz_scheduler_state execute function record_idle_limit();
        """;

    [Fact]
    [Needs(Prerequisite.Postgres, Prerequisite.PgBouncer)]
    public async Task Two_instances_work_behind_PgBouncer_and_outlast_its_restart()
    {
        var url = (await servers.GetPostgresAsync()).CreateDatabase();
        await using var pooler = await PgBouncer.CreateAsync(url);
        using var folder = new ScratchFolder();
        string[] arguments = [Synthetic.Write(folder, Cluster.QuickCase), "--postgres", pooler.Url];
        await using var first = new DaemonProcess(arguments);
        await using var second = new DaemonProcess(arguments);
        await Task.WhenAll(first.WaitUntilReadyAsync(), second.WaitUntilReadyAsync());
        await using var admin = new NpgsqlConnection(PostgresSettings.Parse(url).ConnectionString);
        await admin.ExecuteAsync(RecordIdleLimits);

        await SendLevelAndWaitForPlanAsync(first, second, hm3: 70);
        Assert.DoesNotContain("failed", first.Log + second.Log);
        await pooler.RestartAsync();
        await SendLevelAndWaitForPlanAsync(second, first, hm3: 70.01);

        await Wait.UntilAsync(
            () => admin.ExecuteScalarAsync<bool>("select count(*) > 0 from idle_limits"),
            () => "a check-in"
        );
        Assert.Equal(["10s"], await admin.QueryAsync<string>("select distinct value from idle_limits"));
        Assert.Equal(0, (await Project.RunAsync("plans", "plant", "--postgres", pooler.Url)).Code);
    }

    [Fact]
    [Needs(Prerequisite.Postgres, Prerequisite.PgBouncer)]
    public async Task The_limit_on_idling_holds_in_each_transaction_and_stays_in_no_session()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var url = (await servers.GetPostgresAsync()).CreateDatabase();
        await using var pooler = await PgBouncer.CreateAsync(url);
        using var pooled = new PostgresDatabase(PostgresSettings.Parse(pooler.Url));
        using var direct = new PostgresDatabase(PostgresSettings.Parse(url));
        using var withOwnLimit = new PostgresDatabase(
            PostgresSettings.Parse($"{url}?options=-c%20{PostgresSettings.IdleLimitName}%3D5s")
        );

        Assert.Equal("1min", await pooled.WriteAsync(ReadIdleLimitAsync, cancellation));
        Assert.Equal("1min", await direct.WriteAsync(ReadIdleLimitAsync, cancellation));
        Assert.Equal("0", await direct.ReadAsync(ReadIdleLimitAsync, cancellation));
        Assert.Equal("5s", await withOwnLimit.WriteAsync(ReadIdleLimitAsync, cancellation));
    }

    [Fact]
    [Needs(Prerequisite.Postgres)]
    public async Task Timers_that_are_in_error_or_gone_run_again()
    {
        string[] faults =
        [
            "update qrtz_triggers set trigger_state = 'ERROR'",
            "update qrtz_job_details set job_class_name = 'Gone, gone'; update qrtz_triggers set trigger_state = 'ERROR'",
            "delete from qrtz_simple_triggers; delete from qrtz_triggers; delete from qrtz_job_details",
        ];
        var url = (await servers.GetPostgresAsync()).CreateDatabase();
        using var folder = new ScratchFolder();
        await using var daemon = await DaemonProcess.StartAsync([
            Synthetic.Write(folder, Cluster.QuickCase),
            "--postgres",
            url,
        ]);
        await using var admin = new NpgsqlConnection(PostgresSettings.Parse(url).ConnectionString);
        var targets = await daemon.WaitForTargetsAsync("plant", 1);

        foreach (var (index, fault) in faults.Index())
        {
            await admin.ExecuteAsync($"select from qrtz_locks where lock_name = 'TRIGGER_ACCESS' for update; {fault}");
            await Wait.UntilAsync(() => daemon.CountLogged("had stopped, and run again") > index, () => daemon.Log);
            await daemon.PostMessageAsync("replan-request", $$"""{"id": "{{index}}", "case": "plant"}""");
            targets = await daemon.WaitForTargetsAsync("plant", targets.Sequence + 1);
        }

        Assert.DoesNotContain("ERROR", await admin.QueryAsync<string>("select trigger_state from qrtz_triggers"));
    }

    private static Task<string?> ReadIdleLimitAsync(System.Data.Common.DbConnection connection) =>
        connection.ExecuteScalarAsync<string>(ShowIdleLimit);

    /// <summary>Sends a level until it is taken, asks for a plan, and waits until the other instance serves it.</summary>
    private static async Task SendLevelAndWaitForPlanAsync(DaemonProcess sender, DaemonProcess reader, double hm3)
    {
        await PostUntilTakenAsync(sender, "reservoir-level", RunTests.CreateLevelJson($"level {hm3}", hm3));
        await PostUntilTakenAsync(sender, "replan-request", $$"""{"id": "plan {{hm3}}", "case": "plant"}""");
        await reader.WaitForTargetsAsync("plant", targets => Math.Abs(targets.Reservoirs[0].Level - hm3) < 0.005);
    }

    private static Task PostUntilTakenAsync(DaemonProcess daemon, string type, string json) =>
        Wait.UntilAsync(async () => (await daemon.PostMessageAsync(type, json)).IsSuccessStatusCode, () => daemon.Log);
}
