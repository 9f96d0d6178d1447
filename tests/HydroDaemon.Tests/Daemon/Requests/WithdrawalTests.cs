using System.Text;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Servers;
using HydroDaemon.Tests.Storage;
using NodaTime;
using static HydroDaemon.Tests.Daemon.ReplanTests;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon.Requests;

/// <summary>An operator takes back any stored value, and what it had replaced counts again.</summary>
[Collection(nameof(PrivateServers))]
public class WithdrawalTests(PrivateServers servers)
{
    private const string Now = "2025-06-02T08:00";

    private static readonly Interval Yesterday = Between("2025-06-01", "2025-06-02");
    private static readonly double PriceInHistory = Synthetic.Series["spot"].AverageOver(Yesterday).Mean;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_span_takes_back_the_values_that_count_from_all_their_sources_down_to_the_history()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        await rig.SendDayAsync(Now, "spot", "2025-06-01", 70);
        await rig.SendDayAsync(Now, "spot", "2025-06-01", 90);
        await rig.SendDayAsync(Now, "spot", "2025-06-01", 90);

        // Half a day of 90 is left, beside half a day of 70.
        await WithdrawSpanAsync(rig, "2025-06-01T12:00", "2025-06-02");
        Assert.Equal(80, await ReadPriceAsync(rig));

        await WithdrawSpanAsync(rig, "2025-06-01", "2025-06-01T12:00");
        await WithdrawSpanAsync(rig, "2025-06-01", "2025-06-02");
        Assert.Equal(PriceInHistory, await ReadPriceAsync(rig));

        var ofHistory = await WithdrawSpanAsync(rig, "2025-06-01", "2025-06-02");
        var ofNothing = await WithdrawSpanAsync(rig, "2025-06-01", "2025-06-02");
        Assert.Contains("no measured value of 'spot' counts", ofNothing.Reason);

        await WithdrawAsync(rig, ofHistory.Id);
        Assert.Equal(PriceInHistory, await ReadPriceAsync(rig));

        await rig.SendDayAsync(Now, "spot", "2025-06-01", 90);
        Assert.Equal(90, await ReadPriceAsync(rig));
    }

    [Fact]
    [Long]
    public async Task Every_kind_of_message_can_be_withdrawn_by_its_id()
    {
        await using var rig = await DaemonRig.StartAsync(Patient + Reserve, Now);
        await rig.SendLevelAsync(Now, hm3: 60, ",'id':'level'");
        await SendCurveAsync(rig, price: 80);
        Receipt[] wrong =
        [
            await rig.SendDayAsync(Now, "spot", "2025-06-01", 90),
            await SendCurveAsync(rig, price: 95),
            await rig.SendLevelAsync(Now, hm3: 59.9, ",'replaces':'level'"),
            await rig.SendResultAsync(Now, "2025-06-01", "2025-07-01", mw: 20, price: 40),
            await rig.SendOutageAsync(Now, "2025-06-05", "2025-06-06", availableMw: 0),
        ];

        foreach (var receipt in wrong)
        {
            Assert.Equal(Verdict.Accepted, receipt.Status);
            Assert.Equal(Verdict.Accepted, (await WithdrawAsync(rig, receipt.Id)).Status);
        }

        var inputs = await ReadInputsAsync(rig);
        Assert.Equal(PriceInHistory, await ReadPriceAsync(rig));
        Assert.Equal(80, Assert.Single(inputs.Series["spot"].Forwards).Price);
        Assert.Equal(60, Assert.Single(inputs.Levels).Value);
        Assert.Empty(inputs.Awards);
        Assert.Empty(inputs.Outages);
        Assert.Contains("withdrawn already", (await WithdrawAsync(rig, wrong[0].Id)).Reason);
        Assert.Contains("no message or imported file", (await WithdrawAsync(rig, "unknown")).Reason);
    }

    [Fact]
    [Long]
    public async Task The_forecasts_of_a_span_go_with_all_their_members()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        var forecast =
            $"'series':'spot','forecast':true,'start':'{At("2025-06-05")}','resolution':'P1D','unit':'EUR/MWh'";
        await rig.SendAsync(Now, "market-price", $"{forecast},'member':1,'values':[60,60]");
        await rig.SendAsync(Now, "market-price", $"{forecast},'member':2,'values':[80,80]");

        await WithdrawSpanAsync(rig, "2025-06-05", "2025-06-06", ",'forecast':true");

        var inputs = await ReadInputsAsync(rig);
        Assert.Equal(At("2025-06-06"), inputs.Series["spot"].Forecast.Start);
    }

    [Fact]
    [Long]
    public async Task A_withdrawn_file_stays_out_of_a_replay_and_of_a_single_plan_and_cannot_slip_back()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        var report = await ImportPricesWithGapAsync(rig);
        await WithdrawAsync(rig, report.Id);
        await WithdrawSpanAsync(rig, "2025-05-20", "2025-05-21");
        var recording = await rig.Get<JournalRecorder>().ReadRecordingAsync(Cancellation).ToListAsync(Cancellation);

        await using var replay = await DaemonRig.StartAsync(Patient, Now);
        var fromRecording = new PlanningInputsBuilder(File(Patient), At(Now));
        foreach (var line in recording)
        {
            Assert.Equal(Verdict.Accepted, (await replay.Daemon.SendAsync(line, Cancellation)).Status);
            await fromRecording.AddMessageAsync(line, Cancellation);
        }

        var fromDatabase = new PlanningInputsBuilder(File(Patient), At(Now));
        await fromDatabase.AddDatabaseAsync(rig.Database, Cancellation);

        PlanningInputs[] all =
        [
            await ReadInputsAsync(rig),
            await ReadInputsAsync(replay),
            fromRecording.Build(),
            fromDatabase.Build(),
        ];
        Assert.All(all, inputs =>
        {
            var spot = inputs.Series["spot"].Measured;
            Assert.Equal(PriceInHistory, spot.AverageOver(Yesterday).Mean);
            Assert.Equal([Between("2025-05-20", "2025-05-21")], spot.FindGaps());
        });
        var error = await Assert.ThrowsAsync<InputException>(() => ImportPricesWithGapAsync(rig));
        Assert.Contains("have been withdrawn", error.Message);
    }

    [Theory]
    [Long]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task A_withdrawal_brings_a_plan_and_outlasts_retention_while_older_plans_stay_as_they_were(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        await using var rig = await DaemonRig.StartAsync(Patient, Now, database);
        await using var otherInstance = await DaemonRig.StartAsync(Patient, Now, database);
        await rig.SendLevelAsync(Now, hm3: 60);
        var outage = await rig.SendOutageAsync(Now, "2025-06-03", "2025-09-01", availableMw: 0);
        await rig.RunUntilAsync("2025-06-02T09:00");
        Assert.Single((await ReadInputsAsync(otherInstance)).Outages);

        await WithdrawAsync(rig, outage.Id);
        await WithdrawSpanAsync(rig, "2025-06-01", "2025-06-02");
        await rig.RunUntilAsync("2025-06-02T09:01");

        Assert.Equal(["the first plan", "a withdrawal"], await rig.GetPlanReasonsAsync());
        Assert.Empty((await ReadInputsAsync(otherInstance)).Outages);
        await StoredPlanAssert.IsReproducibleAsync(rig, rig.Targets[0].PlanId);
        await StoredPlanAssert.IsReproducibleAsync(rig, rig.Targets[1].PlanId);
        var why = await rig.Get<PlanChangeExplainer>().ExplainAsync(await rig.GetLatestPlanAsync(), null, Cancellation);
        Assert.Contains(why.Moves, move => move.Parts["outages"] != 0);

        await rig.RunUntilAsync("2025-06-06T09:00");
        await rig.ApplyRetentionAsync(new RetentionPolicy(Duration.FromDays(1), Duration.FromDays(1)));
        await rig.RestartAsync(Patient, "2025-06-06T09:01");

        var inputs = await ReadInputsAsync(rig);
        Assert.Empty(inputs.Outages);
        Assert.Equal(0, inputs.Series["spot"].Measured.AverageOver(Yesterday).Coverage);
        Assert.True(await rig.CanRecomputeLatestPlanAsync());
    }

    private static string GetLocalNow(DaemonRig rig) => $"{rig.Daemon.Now.InZone(Zurich).LocalDateTime:s}";

    private static Task<Receipt> WithdrawAsync(DaemonRig rig, string? id) =>
        rig.SendAsync(GetLocalNow(rig), "withdrawal", $"'withdrawnId':'{id}','reason':'wrong'");

    private static Task<Receipt> WithdrawSpanAsync(DaemonRig rig, string start, string end, string moreFields = "")
    {
        var fields = $"'series':'spot','start':'{At(start)}','end':'{At(end)}','reason':'wrong'";
        return rig.SendAsync(GetLocalNow(rig), "withdrawal", fields + moreFields);
    }

    private static Task<Receipt> SendCurveAsync(DaemonRig rig, double price)
    {
        var quote = $"{{'start':'{At("2025-07-01")}','end':'{At("2025-08-01")}','profile':'base','price':{price}}}";
        var fields = $"'series':'spot','unit':'EUR/MWh','issuedAt':'{At(Now)}','products':[{quote}]";
        return rig.SendAsync(Now, "forward-curve", fields);
    }

    // The gap makes a recording split the file into two messages.
    private static Task<ImportReport> ImportPricesWithGapAsync(DaemonRig rig)
    {
        var csv = Encoding.UTF8.GetBytes("date,EUR/MWh\n2025-05-28,71\n2025-05-29,72\n2025-05-31,73\n2025-06-01,74\n");
        var request = new ImportRequest("spot", null, new());
        return rig.Get<FileImporter>().ImportAsync(csv, "prices.csv", request, Cancellation);
    }

    private static Task<PlanningInputs> ReadInputsAsync(DaemonRig rig) =>
        rig.ReadProjectionAsync(projection =>
            projection.GetInputsAt(projection.Catalogue.Cases[0], rig.Daemon.Now).Inputs
        );

    private static async Task<double> ReadPriceAsync(DaemonRig rig) =>
        (await rig.GetMeasuredAsync("spot", Now)).AverageOver(Yesterday).Mean;
}
