using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection.Thinning;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Service.Storage.Decisions;
using HydroDaemon.Service.Storage.Thinning;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Servers;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Storage.Thinning;

/// <summary>An inflow and a level come by the minute on 1 March, and the daemon's clock stands on 10 March.</summary>
/// <remarks>The inflow is 1 m³/s plus a hundredth for each minute of the hour, so that its mean is 1.295.</remarks>
[Collection(nameof(PrivateServers))]
public class ThinningTests(PrivateServers servers)
{
    private const string Now = "2025-03-10T12:00";
    private const int MinutesPerDay = NodaConstants.MinutesPerDay;
    private const double MeanInflow = 1.295;
    private const string LastMinuteOfFirstHour =
        "'series':'river','start':'2025-03-01T00:59Z','end':'2025-03-01T01:00Z'";

    // Midnight in UTC, by which hours and days are thinned.
    private static readonly Instant FirstMinute = At("2025-03-01T01:00");
    private static readonly Interval Day = new(FirstMinute, FirstMinute + Duration.FromDays(1));

    private static readonly string SmallCase = ReplanTests.Patient.ReplaceOnce(
        "paths: 400, priceStates: 3, inflowStates: 2",
        "paths: 100, priceStates: 1, inflowStates: 1"
    );

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Old_minutes_become_hourly_means_and_the_extremes_of_each_day()
    {
        await using var rig = await StartWithMinutesAsync();

        Assert.Equal(1, await ThinAsync(rig));

        var hours = await GetInflowOfDayAsync(rig);
        Assert.Equal(24, hours.Length);
        Assert.All(hours, hour => Assert.Equal(MeanInflow, hour.Value, tolerance: 1e-12));
        var levels = await rig.ReadProjectionAsync(projection =>
            projection.GetCase("plant").GetMeasuredLevels(projection.Catalogue.Cases[0], "lake")
        );
        Assert.Equal([49.99, 50.01, 50], levels.Select(level => level.Value));
        Assert.Equal(Day.End - Duration.FromMinutes(1), levels[^1].Time);
        Assert.Equal(0, await ThinAsync(rig));
    }

    [Theory]
    [Long]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task Plans_from_before_and_after_thinning_can_be_recomputed(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        await using var rig = await StartWithMinutesAsync(database);
        await rig.RunUntilAsync("2025-03-10T12:01");
        await ThinAsync(rig);
        await RequestPlanAsync(rig, "2025-03-10T12:10");
        await AppendAsync(rig, At("2025-03-10T12:20"), CreateInflow("fix", minute: 10, value: 2));
        await RequestPlanAsync(rig, "2025-03-10T12:20");
        Assert.Equal(1, await ThinAsync(rig));
        await rig.RestartAsync(SmallCase, "2025-03-10T12:30");
        await RequestPlanAsync(rig, "2025-03-10T12:30");

        await rig.ApplyRetentionAsync(new RetentionPolicy(Keep: Duration.FromDays(1), KeepBids: Duration.FromDays(1)));

        Assert.Equal(4, rig.Targets.Count);
        foreach (var targets in rig.Targets)
        {
            await StoredPlanAssert.IsReproducibleAsync(rig, targets.PlanId);
        }

        var earliest = await rig.Plans.FindAsync(rig.Targets[0].PlanId, Cancellation);
        var explainer = rig.Get<PlanChangeExplainer>();
        var change = await explainer.ExplainAsync(await rig.GetLatestPlanAsync(), earliest, Cancellation);
        Assert.NotEmpty(change.Moves);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_correction_replaces_its_minute_and_no_more(bool comesAfterThinning)
    {
        await using var rig = await StartWithMinutesAsync();
        if (comesAfterThinning)
        {
            await ThinAsync(rig);
        }

        await AppendAsync(rig, At(Now), CreateInflow("fix", minute: 59, value: 0.99));
        await ThinAsync(rig);

        // The minute falls from 1.59 to 0.99, and its hour by a sixtieth of that.
        var inflow = new TimeSeries(await GetInflowOfDayAsync(rig));
        var firstHour = new Interval(FirstMinute, FirstMinute + Duration.FromHours(1));
        Assert.Equal(MeanInflow - 0.01, inflow.AverageOver(firstHour).Mean, tolerance: 1e-12);
        Assert.Equal(25, inflow.Samples.Length);
        Assert.Equal(0, await ThinAsync(rig));
    }

    [Theory]
    [Long]
    [InlineData("'withdrawnId':'q59'", true)]
    [InlineData("'withdrawnId':'q59'", false)]
    [InlineData(LastMinuteOfFirstHour, true)]
    [InlineData(LastMinuteOfFirstHour, false)]
    public async Task A_withdrawn_minute_leaves_its_mean_until_that_is_undone(string target, bool comesAfterThinning)
    {
        await using var rig = await StartWithMinutesAsync();
        if (comesAfterThinning)
        {
            await ThinAsync(rig);
        }

        // The minutes from 1.00 to 1.58 remain.
        await rig.SendAsync(Now, "withdrawal", $"'id':'out','reason':'wrong',{target}");
        await AssertMeanOfFirstMinutesAsync(rig, minuteCount: 59, mean: 1.29);
        await RequestPlanAsync(rig, "2025-03-10T12:10");
        Assert.Equal(1, await ThinAsync(rig));
        await AssertMeanOfFirstMinutesAsync(rig, minuteCount: 59, mean: 1.29);
        Assert.InRange((await GetInflowOfDayAsync(rig)).Length, 24, 25);
        Assert.Equal(0, await ThinAsync(rig));

        await rig.SendAsync("2025-03-10T12:20", "withdrawal", "'withdrawnId':'out','reason':'it was right'");
        await AssertMeanOfFirstMinutesAsync(rig, minuteCount: 60, MeanInflow);
        await ThinAsync(rig);
        await AssertMeanOfFirstMinutesAsync(rig, minuteCount: 60, MeanInflow);
        Assert.Equal(0, await ThinAsync(rig));
        foreach (var targets in rig.Targets)
        {
            await StoredPlanAssert.IsReproducibleAsync(rig, targets.PlanId);
        }
    }

    [Fact]
    public async Task Thinned_messages_are_still_repeats_and_still_in_a_recording()
    {
        await using var rig = await StartWithMinutesAsync();
        var recording = await rig.Get<JournalRecorder>().ReadRecordingAsync(Cancellation).ToListAsync(Cancellation);
        await ThinAsync(rig);

        var again = HistoryMessages.ToRecordedMessage(At(Now), CreateInflow("q0", minute: 0, value: 1));
        var receipt = await rig.Daemon.SendAsync(again, Cancellation);

        Assert.Equal(Verdict.Repeat, receipt.Status);
        var thinned = await rig.Get<JournalRecorder>().ReadRecordingAsync(Cancellation).ToListAsync(Cancellation);
        Assert.Equal(recording, thinned);
    }

    [Fact]
    public async Task Recent_minutes_stay_as_they_came()
    {
        await using var rig = await StartWithMinutesAsync();

        Assert.Equal(0, await ThinAsync(rig, now: Day.End + Duration.FromDays(6)));

        Assert.Equal(MinutesPerDay, (await GetInflowOfDayAsync(rig)).Length);
    }

    [Fact]
    public async Task Of_two_instances_that_thin_the_same_entries_the_first_counts()
    {
        await using var rig = await StartWithMinutesAsync();
        await ThinAsync(rig);
        var journal = rig.Get<Journal>();
        var first = Assert.Single(await ThinnedRange.ListAsync(journal, long.MaxValue, Cancellation));

        var overlapping = WireJson.Write(first.Thinning with { After = 100, Kept = [], Series = [] });
        await journal.AppendAsync([new JournalEntry(At(Now), ThinningEntry.Type, "other", overlapping)], Cancellation);

        var ranges = await ThinnedRange.ListAsync(journal, long.MaxValue, Cancellation);
        Assert.Equal(first.Position, Assert.Single(ranges).Position);
        Assert.Equal(24, (await GetInflowOfDayAsync(rig)).Length);
    }

    private static async Task<DaemonRig> StartWithMinutesAsync(Database? database = null)
    {
        var rig = await DaemonRig.StartAsync(SmallCase, "2025-02-24", database);
        List<Message> messages = [];
        for (var minute = 0; minute < MinutesPerDay; minute++)
        {
            messages.Add(CreateInflow($"q{minute}", minute, value: 1 + (minute % 60 / 100.0)));
            messages.Add(CreateLevel(minute));
        }

        // A range is full once its entries span a week, which they do with the last message.
        await AppendAsync(rig, Day.End, [.. messages]);
        await AppendAsync(rig, Day.End + Duration.FromDays(1), new ReplanRequest { Id = "last", Case = "plant" });
        await rig.RestartAsync(SmallCase, Now);
        return rig;
    }

    private static Inflow CreateInflow(string id, int minute, double value) =>
        new()
        {
            Id = id,
            Series = "river",
            Start = (FirstMinute + Duration.FromMinutes(minute)).ToDateTimeOffset(),
            Resolution = "PT1M",
            Unit = "m3/s",
            Values = [value],
        };

    private static ReservoirLevel CreateLevel(int minute) =>
        new()
        {
            Id = $"h{minute}",
            Case = "plant",
            Reservoir = "lake",
            Time = (FirstMinute + Duration.FromMinutes(minute)).ToDateTimeOffset(),
            Unit = "hm3",
            Value = minute switch
            {
                100 => 49.99,
                700 => 50.01,
                _ => 50,
            },
        };

    /// <summary>Stores messages in one transaction, which is far quicker than sending each.</summary>
    private static Task<AppendResult[]> AppendAsync(DaemonRig rig, Instant time, params Message[] messages)
    {
        var entries = messages.Select(message => new JournalEntry(
            time,
            MessageTypes.GetName(message.GetType()),
            message.Id,
            WireJson.Write(message)
        )
        {
            Zone = message is Inflow ? Zurich.Id : null,
            Expires = message is Inflow ? At("2045-01-01") : null,
        });
        return rig.Get<Journal>().AppendAsync([.. entries], Cancellation);
    }

    private static Task<int> ThinAsync(DaemonRig rig, Instant? now = null) =>
        new ThinningRound(
            rig.Get<Journal>(),
            rig.Get<JournalLookup>(),
            rig.Get<HistoryStore>(),
            now ?? rig.Daemon.Now
        ).RunAsync(Cancellation);

    private static async Task RequestPlanAsync(DaemonRig rig, string time)
    {
        await rig.SendAsync(time, "replan-request", "'case':'plant'");
        await rig.Daemon.SettleAsync(Cancellation);
    }

    private static async Task AssertMeanOfFirstMinutesAsync(DaemonRig rig, int minuteCount, double mean)
    {
        var inflow = new TimeSeries(await GetInflowOfDayAsync(rig));
        var minutes = new Interval(FirstMinute, FirstMinute + Duration.FromMinutes(minuteCount));
        Assert.Equal(mean, inflow.AverageOver(minutes).Mean, tolerance: 1e-12);
    }

    private static async Task<Sample[]> GetInflowOfDayAsync(DaemonRig rig)
    {
        var measured = await rig.GetMeasuredAsync("river", Now);
        return measured.EndingAfter(Day.Start).StartingBefore(Day.End).Samples.ToArray();
    }
}
