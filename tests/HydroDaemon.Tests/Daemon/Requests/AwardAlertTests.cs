using HydroDaemon.Contracts;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Bidding;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon.Requests;

/// <summary>Results that add up to more than was offered, or than the machines can hold, raise an alert.</summary>
public class AwardAlertTests
{
    // The turbine can hold (120 − 24) / 2 = 48 MW.
    [Theory]
    [InlineData(18, "2025-11-01", false)]
    [InlineData(19, "2025-11-20", true)]
    [InlineData(48, "2025-12-01", false)]
    public void Without_a_bid_the_machines_are_the_limit_for_the_same_hours(double mw, string start, bool isTooMuch)
    {
        var alerts = new AwardAlertConditions(File(Plant + Reserve).Case, bids: [], At("2025-10-26"));
        ReserveResult[] results = [CreateResult(30, "2025-11-01", "2025-12-01"), CreateResult(mw, start, "2026-01-01")];

        Assert.Equal(isTooMuch, alerts.ForResults(results).Any());
    }

    [Fact]
    [Long]
    public async Task A_result_that_comes_twice_raises_an_alert_until_it_is_withdrawn()
    {
        const string AfterGate = "2025-10-25T08:00";
        await using var rig = await DaemonRig.StartAsync(
            ReplanTests.Patient + ReserveDearInNovember,
            "2025-10-24T20:00"
        );

        // With 84 MW for a day, the bid offers (84 − 24) / 2 = 30 MW.
        await rig.SendOutageAsync("2025-10-24T20:00", "2025-11-10", "2025-11-11", availableMw: 84);
        await rig.SendResultAsync(AfterGate, "2025-11-01", "2025-12-01", mw: 20, price: 300);
        await rig.SendResultAsync(AfterGate, "2025-11-01", "2025-12-01", mw: 10, price: 310);
        await rig.RunUntilAsync("2025-10-25T08:30");
        Assert.Empty(rig.GetAlerts("award-excess"));

        var twice = await rig.SendResultAsync("2025-10-25T09:00", "2025-11-01", "2025-12-01", mw: 10, price: 310);
        await rig.SendAsync("2025-10-25T10:00", "withdrawal", $"'withdrawnId':'{twice.Id}','reason':'sent twice'");
        await rig.RunUntilAsync("2025-10-25T10:01");

        Assert.Contains("add up to 40 MW, but only 30 MW were offered", rig.GetAlerts("award-excess")[0].Text);
        Assert.Equal([false, true], rig.GetClearedFlags("award-excess"));
        var bid = await rig.Get<BidStore>().FindAsync("plant", BidRoutineTests.Id, CancellationToken.None);
        Assert.Equal([20, 10], bid!.Results.Select(result => result.Mw));
    }

    private static ReserveResult CreateResult(double mw, string start, string end) =>
        new()
        {
            Id = $"{start}/{mw}",
            Case = "plant",
            Product = "secondary",
            Start = At(start).ToDateTimeOffset(),
            End = At(end).ToDateTimeOffset(),
            Mw = mw,
            Price = 40,
        };
}
