using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using static HydroDaemon.Tests.Solvers.ValleyCases;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Tests how water flows and how machines turn it into power, against values derived by hand.</summary>
public class ValleyPhysicsTests
{
    // Each MWh that the upper turbine makes is made once more by the lower one, as soon as its water reaches the weir.
    private const string Cascade = """
        horizon: {stageHours: [10, 10]}
        reservoirs:
          lake: {max: 1000, initial: 100}
          weir: {max: 0}
        turbines:
          unit: {from: lake, to: weir, maxMw: 10}
          low: {from: weir, maxMw: 100}
        zones:
          market: {price: [50, 20]}

        """;

    [Fact]
    public void Autoregressive_inflow_adds_a_share_of_the_inflow_before()
    {
        var text = LakeWith("initial: 0, inflow: 10, autoregression: {coefficient: 0.5, lastInflow: 60}");

        const double FirstInflow = 10 + (0.5 * 60);
        const double SecondInflow = 10 + (0.5 * FirstInflow);
        AssertOptimum((FirstInflow + SecondInflow) * 50, text);
    }

    [Fact]
    public void Output_above_the_best_point_takes_more_water()
    {
        const string Curve = "[{mw: 2, efficiency: 0.6}, {mw: 5, efficiency: 1}, {mw: 10, efficiency: 0.8}]";
        var text = Lake.ReplaceOnce("maxMw: 10", $"maxMw: 10, efficiencyCurve: {Curve}");

        // The poor point at 2 MW is never run. Up to 5 MW a MWh takes one unit of water, so the second stage makes
        // 50 MWh from 50 units. The other 50 units go into the range from 5 to 10 MW.
        const double WaterPerMwhAboveBestPoint = ((10 / 0.8) - 5) / (10 - 5);
        AssertOptimum((50 + (50 / WaterPerMwhAboveBestPoint)) * 50, text);
    }

    // The upper turbine sells all 100 MWh in the first stage, at 50. The lower one sells them when they arrive.
    [Theory]
    [InlineData(4, 60, 40)]
    [InlineData(14, 0, 60)] // The other 40 MWh arrive after the horizon.
    public void Water_reaches_the_plant_below_after_its_travel_time(
        int travelHours,
        double firstStageArrivalMwh,
        double secondStageArrivalMwh
    )
    {
        var text = Cascade.ReplaceOnce("to: weir", $"to: weir, travelHours: {travelHours}");

        AssertOptimum((100 * 50) + (firstStageArrivalMwh * 50) + (secondStageArrivalMwh * 20), text);
    }

    [Fact]
    public void In_chronological_blocks_water_arrives_hours_later()
    {
        var text = Cascade
            .ReplaceOnce("to: weir", "to: weir, travelHours: 5")
            .ReplaceOnce("stageHours: [10, 10]", "stageHours: [10, 10], blocks: [0.5, 0.5], chronological: true")
            .ReplaceOnce("[50, 20]", "[[50, 10], [40, 20]]");

        // Water takes one block to reach the weir, so it earns its own block's price and the next one's.
        // The best blocks are the first of each stage, and each takes 50 MWh.
        AssertOptimum((50 * (50 + 10)) + (50 * (40 + 20)), text);
    }

    [Fact]
    public void A_bypass_feeds_the_plant_below()
    {
        var text = Cascade.ReplaceOnce("to: weir, maxMw: 10", "to: weir, maxMw: 4");
        text += "gates:\n  bypass: {from: lake, to: weir, maxFlow: 15, cost: 1}";

        // The upper turbine takes 40 MWh in each stage, which are sold twice. Of the other 20, the gate passes its
        // maximum of 15 in the dear stage, and 5 in the cheap one.
        const double ThroughBothTurbines = 2 * 40 * (50 + 20);
        const double ThroughBypass = (15 * (50 - 1)) + (5 * (20 - 1));
        AssertOptimum(ThroughBothTurbines + ThroughBypass, text);
    }

    // The lake is full and cannot spill, so the turbine must release the half of the pump's energy that is stored.
    // Two machines can pump for all ten hours. One machine needs an hour of generating for every two of pumping.
    [Theory]
    [InlineData("", 10)]
    [InlineData(", reverses: unit", 10 * 2.0 / 3)]
    public void A_reversible_machine_shares_its_hours(string reversesField, double pumpingHours)
    {
        var text = Lake.ReplaceOnce("max: 1000", "max: 100, maxSpill: 0").ReplaceOnce("[20, 50]", "[-10, 0]");
        text += $"pumps:\n  lift: {{to: lake, maxMw: 10, efficiency: 0.5{reversesField}}}";

        // At the first stage's price of −10, each MWh that is used up earns 10.
        var pumpedMwh = 10 * pumpingHours;
        var generatedMwh = 0.5 * pumpedMwh;
        AssertOptimum((pumpedMwh - generatedMwh) * 10, text);
    }

    [Theory]
    [InlineData("extensive")]
    [InlineData("benders")]
    public void Maintenance_limits_a_machine_in_its_own_hours_only(string method)
    {
        const string ThreeDays = """
            horizon: {timeZone: Europe/Zurich, step: day, stages: 3}
            reservoirs:
              lake: {max: 1000, initial: 1000, endValue: 0}
            turbines:
              unit: {from: lake, maxMw: 10}
            zones:
              market: {price: 50}
            maintenance:
            - {machine: unit, from: 2026-03-03, to: 2026-03-03}
            - {machine: unit, from: 2027-01-01, to: 9999-12-31}
            - {machine: unit, from: 2026-03-04T06:00, to: '2026-03-04T11:00Z', availableMw: 5}
            """;
        var inputs = new PlanningInputs(Synthetic.At("2026-03-02"), new Dictionary<string, KnownSeries>());

        var plan = Planner.Solve(Case.Parse(ThreeDays, "a.yaml"), inputs, new SolveOptions(method));

        // The first entry takes a whole day, and the second lies beyond the horizon. The third takes half of the power
        // from 6 to 12 o'clock local time.
        const double FullLoadHours = 72 - 24 - (0.5 * 6);
        Assert.Equal(FullLoadHours * 10 * 50, plan.Objective, tolerance: 1e-3);
    }

    [Theory]
    [InlineData("initial: 100", "initialM: 510", "needs a levelCurve")]
    [InlineData(
        "initial: 100",
        "initialM: 490, levelCurve: [{m: 500, content: 0}, {m: 600, content: 1000}]",
        "outside the levelCurve"
    )]
    [InlineData("initial: 100", "initial: 1, levelCurve: [{m: 500, content: 9}, {m: 600, content: 3}]", "must rise")]
    [InlineData(
        "initial: 100",
        "initial: 1, trajectory: 2000, levelCurve: [{m: 500, content: 0}, {m: 600, content: 3}]",
        "above max"
    )]
    [InlineData("maxMw: 10", "maxMw: 10, travelHours: 3", "leaves the case")]
    [InlineData("maxMw: 10", "maxMw: 10, efficiencyCurve: [{mw: 5, efficiency: 91}]", "between 0 and 1")]
    [InlineData("maxMw: 10", "maxMw: 10, head: {nominalM: 9, tailwaterM: 0}", "needs a levelCurve")]
    [InlineData("zones:", "gates:\n  g: {from: lake, to: lake}\nzones:", "in a circle")]
    [InlineData("zones:", "maintenance: [{machine: unit, from: 2026-01-01, to: 2026-01-02}]\nzones:", "no calendar")]
    public void A_mistake_in_a_valley_is_named(string oldText, string newText, string cause)
    {
        var text = Lake.ReplaceOnce(oldText, newText);

        var mistake = Assert.Throws<InputException>(() => Case.Parse(text, "a.yaml"));

        Assert.Contains(cause, mistake.Message);
    }
}
