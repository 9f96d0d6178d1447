using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Backtests;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Tests.Bidding;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Plans;
using HydroDaemon.Tests.Solvers.Features;
using HydroDaemon.Tests.Studies;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Cases;

/// <summary>The case and the measurements describe a whole plant, and the plan is that of a quarter of it.</summary>
public class OwnerShareTests
{
    private const double Share = 0.25;
    private const string Quarter = "share: 0.25\n";
    private const string Now = "2025-06-02T08:00";

    // Reserve sizes and contracts are the owner's own, so a case with them does not shrink as a whole.
    private static readonly string[] UnscaledFields = ["reserves", "contracts", "share"];

    public static TheoryData<string> Changes =>
        [.. FieldExamples.All.Where(ShrinksAsAWhole).Select(example => example.Change)];

    [Theory]
    [MemberData(nameof(Changes))]
    public void Each_field_is_scaled_or_refused(string change)
    {
        var whole = FieldExamples.All.Single(example => example.Change == change);
        if (ReadUnlessRefused(whole with { Given = [.. whole.Given, "share=0.25"] }) is not { } part)
        {
            return;
        }

        var expected = Share * Solve(whole.CaseWithChange()).Objective;

        Assert.Equal(expected, Solve(part).Objective, tolerance: 1e-4 * Math.Abs(expected));
    }

    [Theory]
    [InlineData("thermals: {boiler: {maxMw: 5}}", "thermal plants")]
    [InlineData("renewables: {park: {availableMw: 5}}", "renewable plants")]
    [InlineData("investment: {cost: 1000}", "an investment")]
    public void What_may_belong_to_the_plant_or_to_the_owner_is_refused(string section, string cause)
    {
        var error = Assert.Throws<InputException>(() => Case.Parse(Quarter + Plant + section, "a.yaml"));

        Assert.Contains($"share: cannot scale a case with {cause}", error.Message);
    }

    [Fact]
    public void A_round_share_of_a_round_capacity_is_round()
    {
        var text = "share: 0.7\n" + Plant.ReplaceOnce("maxMw: 120", "maxMw: 90");

        Assert.Equal(63, Case.Parse(text, "a.yaml").Portfolio.Turbines[0].MaxMw.MaxValue);
    }

    // The range is a quarter of 100 MW, and whole MW are offered from 10 on, as the market demands of anyone.
    [Fact]
    public void A_ladder_offers_the_owners_range_in_the_markets_sizes()
    {
        var text = Quarter + CertainPlant.WithAmpleWater(CertainPlant.Monthly("up", "up", price: 30));

        var ladder = PlanAndBid.Prepare(text).OnlyLadder;

        const double MinLoadCost = Share * CertainPlant.MinLoadMw * CertainPlant.CostPerMwOfForcedLoad;
        Assert.Equal(25, ladder.MaxMw);
        Assert.Equal(10, ladder.Costs[1].Mw);
        Assert.Equal(MinLoadCost + (10 * CertainPlant.CostPerMwOfUpwardHeadroom), ladder.Costs[1].Cost, tolerance: 1.0);
    }

    // An outage leaves 12 of the whole turbine's 36 MW for a day.
    [Fact]
    public void An_outage_is_that_of_the_whole_machine()
    {
        var outage = new Outage("unit", Between("2025-06-03", "2025-06-04"), AvailableMw: 12);

        var plan = Plan(Quarter + SteadyPlant.Steady, Now);
        var withOutage = Plan(Quarter + SteadyPlant.Steady, Now, inputs => inputs with { Outages = [outage] });

        Assert.Equal(Share * 24 * 24 * SteadyPlant.MarginPerMwh, plan.Objective - withOutage.Objective, tolerance: 0.1);
        Assert.Contains("the owner's 25 % of the plant", plan.Notes[0]);
    }

    // For a day after the whole lake held 60 hm³, 10 m³/s came in, and 18 MW took 2.5 m³/s.
    [Theory]
    [InlineData("hm3", 60)]
    [InlineData("m", 2260)]
    public async Task The_daemon_takes_levels_and_meters_of_the_whole_plant(string unit, double value)
    {
        await using var rig = await DaemonRig.StartAsync(MeteredPlant(), "2025-06-02T00:00");
        var level =
            $"'case':'plant','reservoir':'lake','time':'2025-06-01T00:00:00+02:00','unit':'{unit}','value':{value}";
        const string Meter =
            "'series':'meter','unit':'MW','start':'2025-06-01T00:00:00+02:00','resolution':'P1D','values':[18]";

        var receipt = await rig.SendAsync("2025-06-02T00:00", "reservoir-level", level);
        await rig.SendAsync("2025-06-02T00:00", "series-values", Meter);
        await rig.RunUntilAsync("2025-06-02T00:01");

        Assert.Equal(Verdict.Accepted, receipt.Status);
        var expected = Share * (60 + SteadyPlant.VolumeHm3(flowM3s: 10 - 2.5, days: 1));
        Assert.Equal(expected, rig.Targets[^1].Reservoirs[0].Level, tolerance: 1e-3);
        Assert.Equal(Share, rig.Targets[^1].OwnerShare);
    }

    [Fact]
    public async Task A_level_is_checked_against_the_whole_lake_and_a_pin_against_the_owners_part()
    {
        await using var rig = await DaemonRig.StartAsync(MeteredPlant(), Now);
        const string Pin =
            "'case':'plant','kind':'pin','reason':'works','reservoir':'lake','value':30,"
            + "'time':'2025-06-09T00:00:00+02:00','until':'2025-06-09T00:00:00+02:00'";

        var full = await rig.SendLevelAsync(Now, hm3: 100);
        var aboveDam = await rig.SendLevelAsync("2025-06-02T09:00", hm3: 104);
        var pin = await rig.SendAsync("2025-06-02T09:00", "override", Pin);
        await rig.RunUntilAsync("2025-06-02T09:30");

        Assert.Equal([Verdict.Accepted, Verdict.Held, Verdict.Refused], [full.Status, aboveDam.Status, pin.Status]);
        Assert.Contains("max of 100 hm3", Assert.Single(rig.GetAlerts("value-held")).Text);
    }

    // The whole plant sells 120 MW in 12 dear hours a day, which take 0.72 hm³, while 5 m³/s bring 0.432 hm³.
    [Fact]
    public void A_back_test_counts_the_owners_water_and_money()
    {
        var history = BacktestSetup.SteadyHistory(Quarter + BacktestSetup.FourWeekPlant);

        var backtest = BacktestSetup.RunBacktest(history, "2025-06-02", "2025-06-12");

        const double WholeProfit = (10 * 12 * 120 * TwoRateTariff.Dear) + (100_000 * (50 + (10 * (0.432 - 0.72))));
        Assert.Equal(Share * WholeProfit, backtest.AccountOf(Backtest.PerfectForesightName).Profit, tolerance: 1.0);
        Assert.Equal(Share * WholeProfit, backtest.AccountOf(Backtest.PlanName).Profit, tolerance: 1.0);
        Assert.Contains("the owner's 25 % of the plant", backtest.Notes[0]);
    }

    private static string MeteredPlant() =>
        Quarter
        + SteadyPlant
            .Steady.ReplaceOnce("name: steady", "name: plant")
            .ReplaceOnce("kwhPerM3: 2", "kwhPerM3: 2, meter: meter")
            .ReplaceOnce("inflow: 10", "inflow: 10, levelCurve: [{m: 2200, content: 0}, {m: 2300, content: 100}]");

    private static bool ShrinksAsAWhole(FieldExample example) =>
        !example.Given.Append(example.Change).Any(edit => UnscaledFields.Contains(edit.Split('.', '=')[0]));

    private static Case? ReadUnlessRefused(FieldExample example)
    {
        try
        {
            return example.CaseWithChange();
        }
        catch (InputException refusal) when (refusal.Message.Contains("share: cannot scale", StringComparison.Ordinal))
        {
            return null;
        }
    }

    private static Plan Solve(Case planningCase)
    {
        var options = new SolveOptions("extensive", Gap: 1e-5, Threads: 1);
        if (planningCase.Horizon is ExplicitHorizon)
        {
            return Planner.Solve(planningCase, options);
        }

        var inputs = new PlanningInputs(Instant.FromUtc(2025, 3, 3, 6, 0), new Dictionary<string, KnownSeries>());
        return Planner.Solve(planningCase, inputs, options);
    }
}
