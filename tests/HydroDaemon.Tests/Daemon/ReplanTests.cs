using HydroDaemon.Contracts;
using HydroDaemon.Service.Projection;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon;

/// <summary>When the daemon plans again, and what each plan knows.</summary>
public class ReplanTests
{
    /// <summary>A short case whose feeds may pause without going stale.</summary>
    internal static readonly string Patient = Plant
        .Replace("stages: 14", "stages: 4")
        .Replace("{kind:", "{staleAfter: P400D, kind:");

    // On 30 March there is no 02:30, and on 26 October there are two.
    [Theory]
    [InlineData(
        "2025-03-28",
        "2025-04-01",
        "2025-03-28T02:30",
        "2025-03-29T02:30",
        "2025-03-30T03:30",
        "2025-03-31T02:30"
    )]
    [InlineData(
        "2025-10-24",
        "2025-10-28",
        "2025-10-24T02:30",
        "2025-10-25T02:30",
        "2025-10-26T02:30",
        "2025-10-27T02:30"
    )]
    public async Task The_scheduled_plan_comes_once_a_day_through_a_clock_change(
        string start,
        string end,
        params string[] times
    )
    {
        await using var rig = await DaemonRig.StartAsync(Patient + "replan: {at: '02:30'}", start);

        await rig.RunUntilAsync(end);

        var issueTimes = rig.Targets.Select(targets => Instant.FromDateTimeOffset(targets.IssuedAt));
        Assert.Equal(times.Prepend(start).Select(At), issueTimes);
        Assert.Equal([1, 2, 3, 4, 5], rig.Targets.Select(targets => targets.Sequence));
    }

    [Fact]
    public async Task A_burst_gives_one_plan_that_knows_all_of_it()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, "2025-06-02T08:00");

        for (var second = 0; second < 30; second += 3)
        {
            await rig.SendLevelAsync($"2025-06-02T09:00:{second:00}", hm3: 20 + (second / 100.0));
        }

        await rig.RunUntilAsync("2025-06-02T12:00");

        // The last message comes at second 27, and the quiet period is five seconds.
        var plan = Assert.Single(rig.Targets.Skip(1));
        Assert.Equal(At("2025-06-02T09:00:32").ToDateTimeOffset(), plan.IssuedAt);
        Assert.Equal(20.27, plan.Reservoirs[0].Level, tolerance: 0.001);
    }

    [Fact]
    public async Task A_stream_without_pause_does_not_put_the_plan_off_for_ever()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, "2025-06-02T08:00");

        for (var second = 0; second < 100; second += 4)
        {
            await rig.SendAsync($"2025-06-02T09:{second / 60:00}:{second % 60:00}", "replan-request", "'case':'plant'");
        }

        Assert.Equal(At("2025-06-02T09:01").ToDateTimeOffset(), rig.Targets[1].IssuedAt);
    }

    [Fact]
    public async Task Only_a_material_change_sets_off_a_plan()
    {
        await using var rig = await DaemonRig.StartAsync(Patient + Reserve, "2025-06-02T14:00");
        var usualPrice = Synthetic.Series["spot"].AverageOver(Between("2025-06-03", "2025-06-04")).Mean;
        await rig.SendLevelAsync("2025-06-02T14:00", hm3: 50);

        // These three are too small, or are in the past.
        await rig.SendLevelAsync("2025-06-02T15:00", hm3: 50.2);
        await rig.SendDayAsync("2025-06-02T16:00", "spot", "2025-06-04", 1.1 * usualPrice);
        await rig.SendOutageAsync("2025-06-02T16:30", "2025-05-01", "2025-05-02", availableMw: 0);

        await rig.SendLevelAsync("2025-06-02T17:00", hm3: 51.5);
        await rig.SendDayAsync("2025-06-02T18:00", "spot", "2025-06-04", 2 * usualPrice);
        await rig.SendOutageAsync("2025-06-02T19:00", "2025-06-05", "2025-06-09", availableMw: 0);
        await rig.SendResultAsync("2025-06-02T20:00", "2025-07-01", "2025-08-01", mw: 12, price: 9);
        await rig.RunUntilAsync("2025-06-02T23:00");

        string[] expectedReasons =
        [
            "the first plan",
            "the level of 'lake' is off its band",
            "a jump in 'spot'",
            "an outage of 'unit'",
            "an auction result for 'secondary'",
        ];
        Assert.Equal(expectedReasons, await rig.GetPlanReasonsAsync());
        var july = rig.Published.OfType<ReserveOffers>().Last().Offers[1];
        Assert.Equal(12, july.Mw);
        Assert.Equal(9, july.MinPrice);
        Assert.Equal("awarded", july.Status);
    }

    [Fact]
    public async Task At_the_gate_the_offer_is_fixed_and_a_missing_result_raises_an_alert()
    {
        await using var rig = await DaemonRig.StartAsync(Patient + ReserveDearInNovember, "2025-10-24T20:00");

        await rig.RunUntilAsync("2025-10-26T06:00");

        var messages = rig.Published.OfType<ReserveOffers>().ToList();
        var november = messages.ConvertAll(message => message.Offers[1]);
        Assert.Equal(["open", "offered", "offered"], november.Select(offer => offer.Status));
        Assert.All(november, offer => Assert.Equal(48, offer.Mw));
        Assert.Equal(At("2025-10-25").ToDateTimeOffset(), messages[1].IssuedAt);

        await rig.SendResultAsync("2025-10-26T07:00", "2025-11-01", "2025-12-01", mw: 0, price: 0);
        await rig.RunUntilAsync("2025-10-26T08:00");

        Assert.Equal([false, true], rig.GetClearedFlags("result-missing"));
    }

    [Fact]
    public async Task A_correction_replaces_what_it_names_even_if_it_comes_first()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, "2025-06-02T08:00");

        await rig.SendLevelAsync("2025-06-02T08:00", hm3: 30, ",'replaces':'typo'");
        await rig.SendLevelAsync("2025-06-02T08:00", hm3: 3, ",'id':'typo'");
        await rig.RunUntilAsync("2025-06-02T09:00");

        Assert.Equal(30, rig.Targets[^1].Reservoirs[0].Level);
    }

    [Fact]
    public async Task A_correction_of_another_type_erases_nothing()
    {
        const string Now = "2025-06-02T08:00";
        await using var rig = await DaemonRig.StartAsync(Patient, Now);

        await rig.SendLevelAsync(Now, hm3: 60, ",'id':'level'");
        await rig.SendOutageAsync(Now, "2025-06-05", "2025-06-06", availableMw: 0, ",'replaces':'level'");
        await rig.RunUntilAsync(Now);

        Assert.Equal(60, rig.Targets[0].Reservoirs[0].Level);
    }

    [Fact]
    public async Task After_a_restart_the_daemon_carries_on_and_makes_up_for_missed_plans_once()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, "2025-06-02T08:00");

        // The first restart comes between a level and its plan, the second with nothing due, and the third after days.
        await rig.SendLevelAsync("2025-06-02T09:00", hm3: 30);
        await rig.RestartAsync(Patient, "2025-06-02T09:10");
        await rig.RunUntilAsync("2025-06-02T10:00");
        await rig.RestartAsync(Patient, "2025-06-02T11:00");
        await rig.RunUntilAsync("2025-06-02T12:00");
        await rig.RestartAsync(Patient, "2025-06-07T08:00");
        await rig.RunUntilAsync("2025-06-07T09:00");

        Assert.Equal([1, 2, 3], rig.Targets.Select(targets => targets.Sequence));
        Assert.Equal(30, rig.Targets[1].Reservoirs[0].Level, tolerance: 0.01);
        Assert.Equal([false, true], rig.GetClearedFlags("level-missing"));
    }
}
