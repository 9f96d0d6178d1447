using Dapper;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Storage;

/// <summary>One suite for both databases.</summary>
[Collection(nameof(PrivateServers))]
public class StorageTests(PrivateServers servers)
{
    private static readonly Instant Now = At("2025-06-02");

    public static TheoryData<string> Kinds =>
        ["sqlite", new TheoryDataRow<string>("postgres").Needing(Prerequisite.Postgres)];

    /// <summary>Both databases, of which the quick run takes only SQLite.</summary>
    public static TheoryData<string> KindsForSoak =>
        ["sqlite", new TheoryDataRow<string>("postgres").Needing(Prerequisite.Postgres).MarkedLong()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task The_journal_keeps_each_id_once_and_its_text_as_it_was(string kind)
    {
        using var database = await servers.Database(kind);
        var journal = new Journal(database);
        var odd = new JournalEntry(Now, "t", "'; drop table journal; -- é😀", "$body$ @p0")
        {
            Held = "why",
            Expires = Now,
        };
        Assert.Equal(
            [AppendStatus.New, AppendStatus.Repeat, AppendStatus.Conflict],
            journal.Append([odd, odd, odd with { Body = "other" }])
        );
        Assert.Equal(
            [AppendStatus.Conflict, AppendStatus.Repeat],
            journal.Append([odd with { Type = "u" }, odd with { Time = Now + Duration.FromDays(1) }])
        );
        Assert.Equal(odd with { Position = 1 }, Assert.Single(journal.After(0)));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_reader_that_follows_concurrent_writers_misses_nothing(string kind)
    {
        using var database = await servers.Database(kind);
        var (journal, seen) = (new Journal(database), new List<JournalEntry>());
        var writers = Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(writer =>
                    Task.Factory.StartNew(
                        () =>
                            Enumerable
                                .Range(0, 600)
                                .Chunk(6)
                                .ToList()
                                .ForEach(ids =>
                                    journal.Append([
                                        .. ids.Select(id => new JournalEntry(Now, "t", $"{id + (300 * writer)}", "")),
                                    ])
                                ),
                        TaskCreationOptions.LongRunning
                    )
                )
        );
        for (var done = false; !done; )
        {
            done = writers.IsCompleted;
            seen.AddRange(journal.After(seen.Count == 0 ? 0 : seen[^1].Position));
        }

        await writers;
        Assert.Equal(Enumerable.Range(0, 1500).Select(id => $"{id}").Order(), seen.Select(entry => entry.Id).Order());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Work_from_an_outdated_state_is_not_stored_and_a_failed_send_is_repeated(string kind)
    {
        using var database = await servers.Database(kind);
        using var bench = new Bench(Plant, "2025-06-02", database).Until("2025-06-02");
        var (store, outbox) = (bench.Daemon.Station.Plans, bench.Daemon.Station.Outbox);
        var (state, plan, message) = (store.StateOf("plant"), store.Get("plant", 1)!, bench.Targets[0]);
        Assert.True(
            store.Save(
                "plant",
                state with
                {
                    Sequence = 2,
                },
                plan with
                {
                    Sequence = 2,
                    Id = "quick",
                },
                [message with { Id = "quick" }]
            )
        );
        Assert.False(
            store.Save(
                "plant",
                state with
                {
                    Sequence = 2,
                },
                plan with
                {
                    Sequence = 2,
                    Id = "slow",
                },
                [message with { Id = "slow" }]
            )
        );
        Assert.False(store.Save("plant", CaseState.New, null, [message with { Id = "slower" }]));
        Assert.Equal("quick", store.Get("plant", 2)!.Id);

        var sent = new List<string>();
        Assert.Throws<IOException>(() => outbox.Drain(_ => throw new IOException(), Now));
        outbox.Drain(one => sent.Add(one.Id), Now);
        outbox.Drain(one => sent.Add(one.Id), Now);
        Assert.Equal(["quick"], sent);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_refused_message_is_kept_byte_for_byte(string kind)
    {
        using var database = await servers.Database(kind);
        new RefusedMessageStore(database).Add(Now, "a\0b", "half \ud800 a pair", [0, 255, 7]);
        Assert.Equal([0, 255, 7], Assert.Single(new RefusedMessageStore(database).All()).Body);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Every_plan_can_be_computed_again_through_edits_and_corrections(string kind)
    {
        using var database = await servers.Database(kind);
        using var bench = new Bench(ReplanTests.Patient + Reserve, "2025-06-22T08:00", database);
        bench.Level("2025-06-22T09:00", 30, ",'id':'first'");
        bench.Day("2025-06-23T06:00", "river", "2025-06-22", 14);
        bench
            .Until("2025-06-23T07:00")
            .Restart(ReplanTests.Patient.Replace("maxMw: 120", "maxMw: 100") + Reserve, "2025-06-23T08:00");
        bench.Level("2025-06-24T09:00", 31, ",'replaces':'first'");
        bench.Until("2025-06-25");
        Assert.Contains("the case was edited", bench.Reasons());
        Assert.All(bench.Targets, targets =>
            Assert.True(Recomputation.Of(targets.PlanId, database, new SolveOptions()).Identical)
        );
    }

    [Theory]
    [MemberData(nameof(KindsForSoak))]
    public async Task Retention_bounds_the_database_and_keeps_what_a_bid_rests_on(string kind)
    {
        using var database = await servers.Database(kind);
        var text = (ReplanTests.Patient + Reserve).Replace(
            "paths: 400, priceStates: 3, inflowStates: 2",
            "paths: 100, priceStates: 1, inflowStates: 1"
        );
        using var bench = new Bench(text, "2025-01-20", database);
        var (retention, rows) = (new RetentionPolicy(Duration.FromDays(5), Duration.FromDays(45)), new List<long>());
        bench.Send(
            "2025-01-20",
            "outage",
            $"'id':'off','case':'plant','machine':'unit','start':'{At("2025-01-21")}','end':'{At("2027-01-01")}','availableMw':90"
        );
        for (var day = new LocalDate(2025, 1, 21); day < new LocalDate(2025, 8, 12); day = day.PlusDays(1))
        {
            bench.Level($"{day:R}T06:00", 50);
            bench.Send(
                $"{day:R}T06:00",
                "inflow",
                $"'series':'river','forecast':true,'start':'{At($"{day:R}")}','resolution':'P1D','unit':'m3/s','values':[3,3]"
            );
            if (day == new LocalDate(2025, 2, 2))
            {
                bench.Send(
                    $"{day:R}T06:00",
                    "outage",
                    $"'replaces':'off','case':'plant','machine':'unit','start':'{Now}','end':'{At("2025-06-03")}','availableMw':120"
                );
            }

            bench.Until($"{day:R}T23:00").Daemon.Station.Tidy(retention);
            rows.Add(
                DatabaseTable.All.Sum(table =>
                    database.Read(connection => connection.ExecuteScalar<long>($"select count(*) from {table.Name}"))
                )
            );
        }

        // Forecasts count for 60 days and bids for 45, so from day 105 on as much goes as comes.
        Assert.InRange(rows[^30..].Max(), 1, 1.1 * rows[110..140].Max());
        var kept = bench.Daemon.Station.Plans.List("plant");
        var bid = Assert.Single(kept, plan => plan.Bid);
        Assert.Equal(At("2025-07-24T13:30"), bid.Time);
        Assert.All((string[])[bid.Id, kept[^1].Id], id =>
            Assert.True(Recomputation.Of(id, database, new SolveOptions()).Identical)
        );
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_database_of_a_newer_release_is_refused_untouched(string kind)
    {
        using var folder = new ScratchFolder();
        var url = kind == "sqlite" ? null : (await servers.Postgres()).NewDatabase();
        Database Open() =>
            url is null
                ? SqliteDatabase.Open(folder.Path, create: true)
                : new PostgresDatabase(PostgresSettings.Parse(url));
        using var database = Open();
        database.Write(connection =>
            connection.Execute("update schemaversions set scriptname = '999-future.sql'; drop table outbox")
        );
        Assert.Contains("newer release", Assert.Throws<InputException>(Open).Message);
        Assert.ThrowsAny<System.Data.Common.DbException>(() => new Outbox(database).Depth());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_bid_keeps_its_approval_and_its_corrected_result_for_as_long_as_it_is_kept(string kind)
    {
        using var database = await servers.Database(kind);
        using var bench = new Bench(ReplanTests.Patient + ReserveDearInNovember, "2025-10-24T20:00", database);
        var (id, november) = (
            Bidding.BidRoutineTests.Id,
            $"'case':'plant','product':'secondary','start':'{At("2025-11-01")}','end':'{At("2025-12-01")}'"
        );
        bench.Send("2025-10-24T21:00", "bid-approval", $"'case':'plant','bidId':'{id}','revision':1,'by':'desk'");
        bench.Send("2025-10-25T08:00", "reserve-result", $"'id':'wrong',{november},'mw':10,'price':300");
        bench.Send("2025-10-25T09:00", "reserve-result", $"'replaces':'wrong',{november},'mw':48,'price':300");
        new RetentionPolicy(Duration.FromDays(5), Duration.FromDays(400)).Apply(database, At("2026-06-01"), []);

        var bid = Assert.Single(new BidStore(database).Before("plant", null, 5));
        Assert.Equal(("desk", 48), (bid.Approvals.Single().By, bid.Results.Single().Mw));
        new RetentionPolicy(Duration.FromDays(5), Duration.FromDays(400)).Apply(database, At("2027-06-01"), []);
        Assert.Null(new BidStore(database).Get("plant", id));
    }

    [Fact]
    [Needs(Prerequisite.Postgres)]
    public async Task A_site_moves_whole_to_PostgreSQL_and_carries_on()
    {
        using var folder = new ScratchFolder();
        var url = (await servers.Postgres()).NewDatabase();
        using var before = SqliteDatabase.Open(folder.Path, create: true);
        using var old = new Bench(ReplanTests.Patient + ReserveDearInNovember, "2025-10-24T08:00", before);
        old.Level("2025-10-24T09:00", 60);
        old.Send("2025-10-24T09:00", "inflow", "'series':'none'");
        old.Until("2025-10-25T08:00");
        Assert.Equal(0, (await Project.Run("move", "--data", folder.Path, "--postgres", url)).Code);
        Assert.Contains(
            "already holds a site",
            (await Project.Run("move", "--data", folder.Path, "--postgres", url)).Errors
        );

        using var after = new PostgresDatabase(PostgresSettings.Parse(url));
        Assert.Equal(
            DatabaseTable.All.Select(table => table.Name).Order(),
            before
                .Read(connection => connection.Query<string>("select name from sqlite_master where type = 'table'"))
                .Except(["schemaversions", "sqlite_sequence"])
                .Order()
        );
        Assert.All(DatabaseTable.All, table => Assert.Equal(Dump(before, table.Name), Dump(after, table.Name)));
        old.Restart(ReplanTests.Patient + ReserveDearInNovember, "2025-10-25T09:00");
        using var moved = new Bench(ReplanTests.Patient + ReserveDearInNovember, "2025-10-25T09:00", after);
        Assert.Equal(old.Level("2025-10-25T10:00", 40), moved.Level("2025-10-25T10:00", 40, ",'id':'m3'"));
        Assert.Equal(
            WireJson.Write(old.Until("2025-10-25T11:00").Published[^1]),
            WireJson.Write(moved.Until("2025-10-25T11:00").Published[^1])
        );
    }

    [Fact]
    [Needs(Prerequisite.Postgres)]
    [Long]
    public async Task A_user_who_owns_only_a_schema_can_run_a_site()
    {
        var url = (await servers.Postgres()).NewDatabase();
        using var admin = new Npgsql.NpgsqlConnection(PostgresSettings.Parse(url).ConnectionString);
        admin.Execute(
            $"create role planner login password '{PostgresServer.Password}'; create schema planner authorization planner"
        );
        using var folder = new ScratchFolder();
        string[] site =
        [
            Write(folder, Cluster.Quick),
            "--postgres",
            url.Replace("hydro:", "planner:") + "?connect_timeout=9&application_name=desk",
        ];
        await using (var first = await DaemonProcess.Start(site))
        {
            await first.Targets("plant", 1);
            Assert.Equal(0, await first.Stop());
        }

        await using var second = await DaemonProcess.Start(site);
        Assert.Equal(
            "planner",
            admin.QuerySingle<string>(
                "select distinct schemaname from pg_tables where tablename in ('plans', 'qrtz_locks')"
            )
        );
        Assert.Contains("desk", admin.Query<string>("select application_name from pg_stat_activity"));
    }

    [Fact]
    public void An_unknown_parameter_of_a_URL_is_named_but_not_its_value()
    {
        var error = Assert.Throws<InputException>(() =>
            PostgresSettings.Parse("postgres://me@127.0.0.1/site?pasword=secret")
        );
        Assert.Contains("'pasword'", error.Message);
        Assert.DoesNotContain("secret", error.Message);
    }

    private static string Dump(Database database, string table) =>
        System.Text.Json.JsonSerializer.Serialize(
            database.Read(connection => connection.Query($"select * from {table} order by 1, 2").AsList())
        );
}
