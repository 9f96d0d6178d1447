using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Servers;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Storage;

[Collection(nameof(PrivateServers))]
public class RetentionTests(PrivateServers servers)
{
    // Months of plans are made, so each must be cheap.
    private static readonly string SmallCase = (ReplanTests.Patient + Reserve).Replace(
        "paths: 400, priceStates: 3, inflowStates: 2",
        "paths: 100, priceStates: 1, inflowStates: 1"
    );

    [Theory]
    [MemberData(nameof(DatabaseKinds.BothWithLongPostgres), MemberType = typeof(DatabaseKinds))]
    public async Task Retention_bounds_the_database_and_keeps_what_a_bid_rests_on(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        await using var rig = await DaemonRig.StartAsync(SmallCase, "2025-01-20", database);
        var policy = new RetentionPolicy(Keep: Duration.FromDays(5), KeepBids: Duration.FromDays(45));
        await SendLongOutageAsync(rig);

        List<long> dailyRowCounts = [];
        foreach (var day in new DateInterval(new LocalDate(2025, 1, 21), new LocalDate(2025, 8, 11)))
        {
            await SendMorningMessagesAsync(rig, day);
            if (day == new LocalDate(2025, 2, 2))
            {
                await CorrectLongOutageAsync(rig, day);
            }

            await rig.RunUntilAsync($"{day:R}T23:00");
            await rig.ApplyRetentionAsync(policy);
            dailyRowCounts.Add(await CountRowsAsync(database));
        }

        // Forecasts count for 60 days and bids for 45, so from day 105 on as much goes as comes.
        var steadyRowCount = dailyRowCounts[110..140].Max();
        Assert.InRange(dailyRowCounts[^30..].Max(), 1, 1.1 * steadyRowCount);

        var keptPlans = await rig.Plans.ListAsync("plant", CancellationToken.None);
        var planOfBid = Assert.Single(keptPlans, plan => plan.Bid);
        Assert.Equal(At("2025-07-24T13:30"), planOfBid.Time);
        await StoredPlanAssert.IsReproducibleAsync(rig, planOfBid.Id);
        await StoredPlanAssert.IsReproducibleAsync(rig, keptPlans[^1].Id);
    }

    private static async Task SendLongOutageAsync(DaemonRig rig)
    {
        var period = $"'start':'{At("2025-01-21")}','end':'{At("2027-01-01")}'";
        var fields = $"'id':'off','case':'plant','machine':'unit',{period},'availableMw':90";
        await rig.SendAsync("2025-01-20", "outage", fields);
    }

    // If retention removed this correction before the outage, the outage would come back in a recomputed plan.
    private static async Task CorrectLongOutageAsync(DaemonRig rig, LocalDate day)
    {
        var period = $"'start':'{At("2025-06-02")}','end':'{At("2025-06-03")}'";
        var fields = $"'replaces':'off','case':'plant','machine':'unit',{period},'availableMw':120";
        await rig.SendAsync($"{day:R}T06:00", "outage", fields);
    }

    private static async Task SendMorningMessagesAsync(DaemonRig rig, LocalDate day)
    {
        var morning = $"{day:R}T06:00";
        await rig.SendLevelAsync(morning, 50);

        var values = $"'start':'{At($"{day:R}")}','resolution':'P1D','unit':'m3/s','values':[3,3]";
        await rig.SendAsync(morning, "inflow", $"'series':'river','forecast':true,{values}");
    }

    private static async Task<long> CountRowsAsync(Database database)
    {
        long count = 0;
        foreach (var table in DatabaseTable.All)
        {
            var sql = $"select count(*) from {table.Name}";
            count += await database.QuerySingleAsync<long>(sql, parameters: null, CancellationToken.None);
        }

        return count;
    }
}
