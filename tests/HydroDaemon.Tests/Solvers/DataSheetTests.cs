using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using static HydroDaemon.Tests.Solvers.ValleyCases;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Machines may be given as on their data sheets, in m³/s.</summary>
public class DataSheetTests
{
    // One m³/s for the 100 hours of a stage is 0.36 hm³. The lake stands at 150 m, and is too wide to sink much.
    private const string Plant = """
        horizon: {stageHours: [100]}
        reservoirs:
          lake: {unit: hm3, max: 100, initial: 50, levelCurve: [{m: 100, content: 0}, {m: 200, content: 100}]}
        turbines:
          unit: {from: lake, MACHINE}
        zones:
          market: {price: 50}

        """;

    private const string Curve = "powerCurve: [{m3s: 0, mw: 0}, {m3s: 2, mw: 1}, {m3s: 5, mw: 5}, {m3s: 10, mw: 9}]";
    private const string Head = "head: {nominalM: 200, tailwaterM: 50}";

    // What one MW earns in the stage.
    private const double SalesPerMw = 100 * 50;

    [Theory]
    [InlineData("kwhPerM3: 0.5, maxM3s: 10", 18)]
    [InlineData("kwhPerM3: 0.5, maxM3s: 10, maxMw: 12", 12)]
    [InlineData("kwhPerM3: 0.5, maxM3s: 10, efficiencyCurve: [{mw: 20, efficiency: 0.9}]", 18 * 0.9)]
    [InlineData(Curve, 9)]
    [InlineData(Curve + ", maxM3s: 7.5", 7)]
    public void A_turbine_runs_up_to_the_lowest_of_its_limits(string machine, double mw) =>
        AssertOptimum(mw * SalesPerMw, With(machine));

    [Fact]
    public void Scarce_water_yields_what_the_power_curve_says()
    {
        // The water lasts for 8 m³/s, which lies three fifths of the way from 5 to 9 MW.
        var text = With(Curve).ReplaceOnce("initial: 50", "initial: 2.88");

        AssertOptimum(7.4 * SalesPerMw, text);
    }

    [Fact]
    public void Water_that_must_pass_at_a_negative_price_takes_no_more_than_the_curve_allows()
    {
        // The outflow can only go through the turbine, and 3.6 hm³ in the stage are its full 10 m³/s and 9 MW.
        var text = With(Curve)
            .ReplaceOnce("initial: 50", "initial: 50, minOutflow: 3.6, maxSpill: 0")
            .ReplaceOnce("price: 50", "price: -50");

        AssertOptimum(-9 * SalesPerMw, text);
    }

    [Theory]
    [InlineData("kwhPerM3: 0.5, maxM3s: 10", 18)]
    [InlineData(Curve, 9)]
    public void With_a_head_the_most_discharge_binds_on_water(string machine, double nominalMw)
    {
        var plan = Solve(With($"{machine}, {Head}"), "auto");

        // The 10 m³/s lower the lake by 3.6 m, so the mean head is 98.2 of the nominal 200 m.
        Assert.Equal(50 - 3.6, plan.Targets[0].Mean, tolerance: 1e-6);
        Assert.Equal(nominalMw * 98.2 / 200 * SalesPerMw, plan.ExpectedProfit, tolerance: 1e-2);
    }

    [Theory]
    [InlineData("")]
    [InlineData(", " + Head)]
    public void A_turbine_that_holds_reserve_takes_its_least_discharge(string head)
    {
        const string Reserve = "reserves: {up: {direction: up, turbines: unit, price: 1000, maxMw: 1}}";
        var text = With($"kwhPerM3: 0.5, maxM3s: 10, minM3s: 4{head}").ReplaceOnce("price: 50", "price: -1");

        var plan = Solve(text.ReplaceOnce("initial: 50", "initial: 50, endValue: 1") + Reserve, "auto");

        Assert.Equal(50 - (4 * 0.36), plan.Targets[0].Mean, tolerance: 1e-6);
    }

    [Fact]
    public void An_owner_has_a_share_of_the_most_discharge()
    {
        var plan = Solve(With($"{Curve}, {Head}") + "share: 0.5", "auto");

        Assert.Equal(0.5 * 9 * 98.2 / 200 * SalesPerMw, plan.ExpectedProfit, tolerance: 1e-2);
    }

    [Fact]
    public void A_pump_lifts_up_to_its_most_flow()
    {
        const string Pump = "pumps: {pump: {to: lake, kwhPerM3: 0.6, maxM3s: 5}}";
        var text = With("kwhPerM3: 0.5, maxMw: 0").ReplaceOnce("price: 50", "price: -50");

        // The 5 m³/s take 5 · 3.6 · 0.6 MW, for which the pump is paid.
        AssertOptimum(10.8 * SalesPerMw, text + Pump);
    }

    [Fact]
    public void A_curve_that_is_not_concave_is_replaced_by_its_hull_with_a_note()
    {
        const string TwoUnits = "powerCurve: [{m3s: 5, mw: 5}, {m3s: 6, mw: 5.2}, {m3s: 10, mw: 9}], maxM3s: 6";

        var plan = Solve(With(TwoUnits), "auto");

        Assert.Equal(5.8 * SalesPerMw, plan.ExpectedProfit, tolerance: 1e-3);
        Assert.Contains(plan.Notes, note => note.Contains("not concave at 6 m³/s", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("kwhPerM3: 0.5", "'maxMw' is missing")]
    [InlineData(Curve + ", kwhPerM3: 0.5", "follows from the powerCurve")]
    [InlineData(Curve + ", maxM3s: 11", "beyond the powerCurve")]
    [InlineData(Curve + ", minM3s: 11", "above the most discharge")]
    [InlineData(Curve + ", minM3s: 3, minMw: 2", "both give the least load")]
    [InlineData(Curve + ", minM3s: 5, maxMw: 4", "above maxMw")]
    [InlineData(Curve + ", minMw: 10", "above the capacity")]
    [InlineData(Curve + ", head: {nominalM: 90, tailwaterM: 50}", "has only 0.883")]
    [InlineData("powerCurve: [{m3s: 5, mw: 5}, {m3s: 6, mw: 4}]", "must rise")]
    [InlineData("powerCurve: [{m3s: 0, mw: 5}]", "from no water")]
    [InlineData("powerCurve: [{m3s: 0, mw: 0}]", "needs a point")]
    public void A_contradiction_in_a_data_sheet_is_named(string machine, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Case.Parse(With(machine), "a.yaml")).Message);

    [Fact]
    public void A_reservoir_that_is_counted_in_energy_has_no_limit_in_cubic_metres()
    {
        var text = Lake.ReplaceOnce("maxMw: 10", "maxM3s: 10");

        Assert.Contains("in hm3", Assert.Throws<InputException>(() => Case.Parse(text, "a.yaml")).Message);
    }

    private static string With(string machine) => Plant.ReplaceOnce("MACHINE", machine);
}
