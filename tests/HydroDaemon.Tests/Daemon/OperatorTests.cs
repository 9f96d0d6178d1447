using HydroDaemon.Contracts;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using static HydroDaemon.Tests.Daemon.ReplanTests;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon;

/// <summary>Bad data, and the planner's last word.</summary>
public class OperatorTests
{
    private const string Now = "2025-06-02T08:00";

    [Theory]
    [InlineData("spot", 70_000, true)]
    [InlineData("spot", 4_000, true)]
    [InlineData("spot", -500, false)]
    [InlineData("spot", 900, false)]
    [InlineData("river", -0.1, true)]
    [InlineData("river", 8_000, true)]
    [InlineData("river", 90, false)]
    [InlineData("wind", 20_000, true)]
    [InlineData("wind", -0.2, false)]
    public void A_days_value_is_held_only_if_it_cannot_be_real(string series, double value, bool held)
    {
        using var bench = new Bench(Patient, Now).Until(Now);
        Assert.Equal(held ? Verdict.Held : Verdict.Accepted, bench.Day(Now, series, "2025-06-01", value).Status);
    }

    [Theory]
    [InlineData("price_ch_hourly.csv", null, "price", "EUR/MWh")]
    [InlineData("price_de_hourly.csv", null, "price", "EUR/MWh")]
    [InlineData("afrr_capacity_de_4h.csv", "up_marginal_eur_per_mw_h", "reserve-price", "EUR/MW/h")]
    [InlineData("discharge_ch_daily.csv", "saltina_2342_m3_per_s", "inflow", "m3/s")]
    [InlineData("discharge_ch_daily.csv", "massa_2161_m3_per_s", "inflow", "m3/s")]
    [InlineData("wind_solar_load_de_hourly.csv", "wind_onshore_mw", "wind", "MW")]
    [Needs(Prerequisite.SharedData)]
    public void No_day_of_the_real_history_would_have_been_held(string file, string? column, string kind, string unit)
    {
        var history = DataFileReader
            .Read(DataFileReader.ReadBytes(Project.Shared($"data/history/{file}")), file, new FileHints(), Zurich)
            .SelectSeries(column)
            .Values;
        var series = Case.Parse(Plant + $"  real: {{kind: {kind}, unit: {unit}}}", "a").Live.FindSeries("real")!;
        var seen = Magnitude.Unknown;
        foreach (
            var day in history.Samples.ToArray().GroupBy(sample => sample.Start / 86400).Select(day => day.ToArray())
        )
        {
            Assert.Null(Plausibility.GetQuarantineReason(series, day, isForecast: false, seen, day[^1].Time.End));
            seen = seen.CombineWith(Magnitude.Measure(day));
        }
    }

    [Theory]
    [InlineData("", 104)]
    [InlineData(",'discard':true", 60)]
    public void A_level_above_the_dam_waits_with_an_alert_until_an_operator_decides(string verdict, double level)
    {
        using var bench = new Bench(Patient, Now);
        bench.Level(Now, 60);
        Assert.Equal(Verdict.Held, bench.Level("2025-06-02T09:00", 104, ",'id':'high'").Status);
        bench.Until("2025-06-02T09:30").Restart(Patient, "2025-06-02T09:31");
        Assert.Equal(60, Assert.Single(bench.Until("2025-06-02T10:00").Targets).Reservoirs[0].Level);
        Assert.Contains("above the reservoir's max", Assert.Single(bench.Alerts("value-held")).Text);

        Assert.Equal(Verdict.Refused, bench.Send("2025-06-02T10:00", "release", "'heldId':'other'").Status);
        bench.Send("2025-06-02T10:00", "release", $"'heldId':'high'{verdict}");
        Assert.Equal(level, bench.Until("2025-06-02T11:00").Targets[^1].Reservoirs[0].Level, 0.5);
        Assert.True(bench.Alerts("value-held")[^1].Cleared);
    }

    [Fact]
    public void A_correction_of_another_type_erases_nothing()
    {
        using var bench = new Bench(Patient, Now);
        bench.Level(Now, 60, ",'id':'level'");
        bench.Send(
            Now,
            "outage",
            $"'replaces':'level','case':'plant','machine':'unit','start':'{At("2025-06-05")}','end':'{At("2025-06-06")}','availableMw':0"
        );
        Assert.Equal(60, bench.Until(Now).Targets[0].Reservoirs[0].Level);
    }

    [Fact]
    public void If_a_solve_fails_the_last_plan_stands_and_an_alert_says_so()
    {
        using var bench = new Bench(Patient, Now).Until(Now);

        // Numbers that the solver refuses.
        var lakes = Patient.Replace(
            "turbines:\n",
            "  pond: {max: 1, initial: 0}\nturbines:\n  mill: {from: lake, maxMw: 1, kwhPerM3: 1e-300}\n"
        );
        bench.Restart(lakes, "2025-06-02T09:00");
        Assert.Single(bench.Until("2025-06-02T10:00").Targets);
        Assert.Equal("critical", Assert.Single(bench.Alerts("plan-failed")).Severity);
        bench.Restart(Patient, "2025-06-02T10:05");
        Assert.Equal(
            (2, true),
            (bench.Until("2025-06-02T10:06").Targets.Count, bench.Alerts("plan-failed")[^1].Cleared)
        );
    }

    [Fact]
    public void A_hold_stops_publication_until_it_expires()
    {
        using var bench = new Bench(Patient, Now).Until(Now);
        Override(bench, "'kind':'hold','by':'duty planner'");
        bench.Level("2025-06-02T10:00", 20);
        Assert.Single(bench.Until("2025-06-04T07:59").Targets);
        Assert.Contains("by duty planner: dam inspection", Assert.Single(bench.Alerts("override")).Text);
        Assert.Equal(
            At("2025-06-04T08:00:01").ToDateTimeOffset(),
            bench.Until("2025-06-04T09:00").Targets[1].IssuedAt,
            TimeSpan.FromSeconds(1)
        );
        Assert.True(bench.Alerts("override")[^1].Cleared);
    }

    [Fact]
    public void A_pin_shapes_the_plan_and_its_cuts_until_it_is_lifted()
    {
        using var bench = new Bench(Patient, Now).Until(Now);
        Override(bench, $"'id':'pin','kind':'pin','reservoir':'lake','time':'{At("2025-06-12")}','value':44");
        var pinned = bench.Until("2025-06-02T09:01").Targets[1];
        LevelTarget On(ReservoirTargets plan, string day) =>
            plan.Reservoirs[0].Targets.Single(target => target.Time == At(day).ToDateTimeOffset());
        Assert.Equal(
            (44, 44, "pin"),
            (On(pinned, "2025-06-12").P10, On(pinned, "2025-06-12").P90, Assert.Single(pinned.Overrides).Id)
        );
        Assert.Equal(44, On(pinned, "2025-06-13").Mean, 1.0);
        var cuts = pinned.Cuts.Where(cut => cut.Time == At("2025-06-12").ToDateTimeOffset()).ToList();
        Assert.Equal(
            44,
            Enumerable.Range(0, 101).MaxBy(level => cuts.Min(cut => cut.Constant + (cut.Slopes["lake"] * level)))
        );

        bench.Send(
            "2025-06-02T10:00",
            "override",
            "'case':'plant','kind':'lift','replaces':'pin','reason':'postponed'"
        );
        var free = bench.Until("2025-06-02T10:01").Targets[2];
        Assert.Empty(free.Overrides);
        Assert.True(On(free, "2025-06-12").Mean > 48);
    }

    [Fact]
    public void A_shift_moves_water_values_and_cuts_alike_until_it_expires()
    {
        using Bench plain = new(Patient, Now),
            shifted = new(Patient, Now);
        shifted.Send(
            Now,
            "override",
            $"'case':'plant','kind':'shift','reservoir':'lake','value':-5000,'reason':'r','until':'{At("2025-06-02T09:00")}'"
        );
        var (a, b) = (plain.Until(Now).Targets[0], shifted.Until("2025-06-02T09:01").Targets[0]);
        Assert.All(a.Reservoirs[0].Targets.Zip(b.Reservoirs[0].Targets), pair =>
            Assert.Equal(pair.First.WaterValue - 5000, pair.Second.WaterValue, 0.01)
        );
        Assert.All(a.Cuts.Zip(b.Cuts), pair =>
            Assert.Equal(pair.First.Slopes["lake"] - 5000, pair.Second.Slopes["lake"], 0.01)
        );
        Assert.Equal(["the first plan", "an override expired"], shifted.Reasons());
    }

    [Theory]
    [InlineData("'kind':'hold','reason':'r'", "'until' is missing")]
    [InlineData("'kind':'hold','until':'2026-01-01T00:00Z'", "'reason' is missing")]
    [InlineData(
        "'kind':'pin','reason':'r','until':'2026-01-01T00:00Z','reservoir':'lake','value':40",
        "'time' is missing"
    )]
    [InlineData(
        "'kind':'shift','reason':'r','until':'2026-01-01T00:00Z','reservoir':'sea','value':40",
        "must name a lake"
    )]
    public void An_override_needs_a_reason_an_expiry_and_its_figures(string fields, string reason)
    {
        using var bench = new Bench(Patient, Now);
        Assert.Contains(reason, bench.Send(Now, "override", $"'case':'plant',{fields}").Reason);
    }

    private static void Override(Bench bench, string fields) =>
        Assert.Equal(
            Verdict.Accepted,
            bench
                .Send(
                    "2025-06-02T09:00",
                    "override",
                    $"'case':'plant','reason':'dam inspection','until':'{At("2025-06-04T08:00")}',{fields}"
                )
                .Status
        );
}
