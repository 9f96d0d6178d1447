using HydroDaemon.Contracts;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon;

public class ReplanTests
{
    /// <summary>A case whose feeds may pause without that being news.</summary>
    internal static readonly string Patient = Plant
        .Replace("stages: 14", "stages: 4")
        .Replace("{kind:", "{staleAfter: P400D, kind:");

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
    public void The_scheduled_plan_comes_once_a_day_through_a_clock_change(
        string start,
        string end,
        params string[] times
    )
    {
        using var bench = new Bench(Patient + "replan: {at: '02:30'}", start).Until(end);
        Assert.Equal(
            times.Prepend(start).Select(At),
            bench.Targets.Select(targets => NodaTime.Instant.FromDateTimeOffset(targets.IssuedAt))
        );
        Assert.Equal([1, 2, 3, 4, 5], bench.Targets.Select(targets => targets.Sequence));
    }

    [Fact]
    public void A_burst_gives_one_plan_that_knows_all_of_it()
    {
        using var bench = new Bench(Patient, "2025-06-02T08:00");
        for (var second = 0; second < 30; second += 3)
        {
            bench.Level($"2025-06-02T09:00:{second:00}", 20 + second);
        }

        var plan = Assert.Single(bench.Until("2025-06-02T12:00").Targets.Skip(1));
        Assert.Equal(At("2025-06-02T09:00:32").ToDateTimeOffset(), plan.IssuedAt);
        Assert.Equal(47, plan.Reservoirs[0].Level, 0.001);
    }

    [Fact]
    public void A_stream_without_pause_does_not_put_the_plan_off_for_ever()
    {
        using var bench = new Bench(Patient, "2025-06-02T08:00");
        for (var second = 0; second < 100; second += 4)
        {
            bench.Send($"2025-06-02T09:{second / 60:00}:{second % 60:00}", "replan-request", "'case':'plant'");
        }

        Assert.Equal(At("2025-06-02T09:01").ToDateTimeOffset(), bench.Targets[1].IssuedAt);
    }

    [Fact]
    public void Only_material_news_sets_off_a_plan()
    {
        using var bench = new Bench(Patient + Reserve, "2025-06-02T14:00");
        bench.Level("2025-06-02T14:00", 50);
        var usualPrice = Synthetic.Series["spot"].AverageOver(Between("2025-06-03", "2025-06-04")).Mean;
        bench.Level("2025-06-02T15:00", 50.2);
        bench.Day("2025-06-02T16:00", "spot", "2025-06-04", 1.1 * usualPrice);
        bench.Send(
            "2025-06-02T16:30",
            "outage",
            $"'case':'plant','machine':'unit','start':'{At("2025-05-01")}','end':'{At("2025-05-02")}','availableMw':0"
        );
        bench.Level("2025-06-02T17:00", 53);
        bench.Day("2025-06-02T18:00", "spot", "2025-06-04", 2 * usualPrice);
        bench.Send(
            "2025-06-02T19:00",
            "outage",
            $"'case':'plant','machine':'unit','start':'{At("2025-06-05")}','end':'{At("2025-06-09")}','availableMw':0"
        );
        bench.Result("2025-06-02T20:00", "2025-07-01", "2025-08-01", 12, 9);
        Assert.Equal(
            [
                "the first plan",
                "the level of 'lake' is off its band",
                "a jump in 'spot'",
                "an outage of 'unit'",
                "an auction result for 'secondary'",
            ],
            bench.Until("2025-06-02T23:00").Reasons()
        );
        var july = bench.Published.OfType<ReserveOffers>().Last().Offers[1];
        Assert.Equal((12, 9, "awarded"), (july.Mw, july.MinPrice, july.Status));
    }

    [Fact]
    public void At_the_gate_the_offer_is_fixed_and_a_missing_result_raises_an_alert()
    {
        using var bench = new Bench(Patient + ReserveDearInNovember, "2025-10-24T20:00").Until("2025-10-26T06:00");
        var offers = bench.Published.OfType<ReserveOffers>().ToList();
        Assert.Equal(
            [(48, "open"), (48, "offered"), (48, "offered")],
            offers.Select(message => (message.Offers[1].Mw, message.Offers[1].Status))
        );
        Assert.Equal(At("2025-10-25").ToDateTimeOffset(), offers[1].IssuedAt);
        bench.Result("2025-10-26T07:00", "2025-11-01", "2025-12-01", 0, 0);
        Assert.Equal(
            [false, true],
            bench.Until("2025-10-26T08:00").Alerts("result-missing").Select(alert => alert.Cleared)
        );
    }

    [Fact]
    public void A_correction_replaces_what_it_names_even_if_it_comes_first()
    {
        using var bench = new Bench(Patient, "2025-06-02T08:00");
        bench.Level("2025-06-02T08:00", 30, ",'replaces':'typo'");
        bench.Level("2025-06-02T08:00", 3, ",'id':'typo'");
        Assert.Equal(30, bench.Until("2025-06-02T09:00").Targets[^1].Reservoirs[0].Level);
    }

    [Fact]
    public void After_a_restart_the_daemon_carries_on_and_makes_up_for_missed_plans_once()
    {
        using var bench = new Bench(Patient, "2025-06-02T08:00");
        bench.Level("2025-06-02T09:00", 30);
        bench.Restart(Patient, "2025-06-02T09:10");
        bench.Until("2025-06-02T10:00").Restart(Patient, "2025-06-02T11:00");
        bench.Until("2025-06-02T12:00").Restart(Patient, "2025-06-07T08:00");
        Assert.Equal([1, 2, 3], bench.Until("2025-06-07T09:00").Targets.Select(targets => targets.Sequence));
        Assert.Equal(30, bench.Targets[1].Reservoirs[0].Level, 0.01);
        Assert.Equal([false, true], bench.Alerts("level-missing").Select(alert => alert.Cleared));
    }

    [Fact]
    public void A_silent_feed_raises_one_alert_shows_in_the_plan_and_clears_when_it_returns()
    {
        using var bench = new Bench(
            Patient.Replace("staleAfter: P400D, kind: inflow", "kind: inflow"),
            "2025-06-02T08:00"
        ).Until("2025-06-08");
        var alert = Assert.Single(bench.Alerts("series-stale"));
        Assert.Equal(("river", At("2025-06-05").ToDateTimeOffset()), (alert.Subject, alert.IssuedAt));
        Assert.True(bench.Targets[^1].Inputs.Single(input => input.Name == "river").Stale);

        bench.Day("2025-06-08T06:00", "river", "2025-06-07", 7);
        Assert.Equal([false, true], bench.Until("2025-06-08T07:00").Alerts("series-stale").Select(one => one.Cleared));
        Assert.False(bench.Targets[^1].Inputs.Single(input => input.Name == "river").Stale);
    }

    [Fact]
    public void A_level_is_stale_after_14_days()
    {
        using var bench = new Bench(Patient, "2025-06-02T08:00");
        bench.Level("2025-06-02T08:00", 30);
        Assert.Equal(
            At("2025-06-16T08:00").ToDateTimeOffset(),
            Assert.Single(bench.Until("2025-06-17").Alerts("level-stale")).IssuedAt
        );
    }

    [Fact]
    public void Without_data_there_is_an_alert_and_a_plan_as_soon_as_it_comes()
    {
        using var bench = new Bench(Patient, "2020-06-02T08:00").Until("2020-06-02T09:00");
        Assert.Empty(bench.Targets);
        bench.Day("2020-06-02T09:01", "spot", "2020-06-02", 40);
        bench.Day("2020-06-02T09:01", "river", "2020-06-01", 5);
        Assert.Single(bench.Until("2020-06-02T09:02").Targets);
        Assert.Equal([false, true], bench.Alerts("no-data").Select(alert => alert.Cleared));
    }

    [Fact]
    public void An_award_that_the_water_cannot_carry_raises_an_alert()
    {
        using var bench = new Bench(Patient + Reserve, "2025-02-02T08:00");
        bench.Level("2025-02-02T08:00", 1);
        bench.Result("2025-02-02T08:00", "2025-02-01", "2025-03-01", 40, 9);
        var alert = Assert.Single(bench.Until("2025-02-02T09:00").Alerts("limit-broken"));
        Assert.Equal(("critical", "the reserve held on turbine 'unit'"), (alert.Severity, alert.Subject));
    }
}
