using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Tests the rules of unit commitment, one at a time, against values derived by hand.</summary>
public class UnitCommitmentTests
{
    /// <summary>Six hours in which a MWh of coal earns 30, −10, −10, 30, −10 and −10.</summary>
    internal const string CoalUnit = """
        horizon: {stageHours: [2, 2, 2], blocks: [0.5, 0.5], chronological: true}
        thermals:
          coal: {maxMw: 100, cost: 20, commitment: {minMw: 40}}
        zones:
          market: {price: [[50, 10], [10, 50], [10, 10]]}

        """;

    // What the coal unit earns in an hour at full load at the high price, and loses at minimum load at the low price.
    private const double PeakProfit = 100 * 30;
    private const double BothPeaks = 2 * PeakProfit;
    private const double OffPeakLoss = 40 * 10;

    public static TheoryData<string, double> ProfitByCommitment =>
        new()
        {
            // The unit runs in the two peaks only.
            { "minMw: 40", BothPeaks },
            // A second start is cheaper than staying on for the two hours between the peaks.
            { "minMw: 40, startCost: 500", BothPeaks - (2 * 500) },
            // Here it is dearer, so the unit stays on.
            { "minMw: 40, startCost: 900", BothPeaks - 900 - (2 * OffPeakLoss) },
            // A unit that is already on needs no start at all.
            { "minMw: 40, startCost: 900, initialMw: 40", BothPeaks - (2 * OffPeakLoss) },
            // The first start is cold. After two hours off, the second is still warm.
            { "minMw: 40, startCost: [{cost: 100}, {afterHours: 3, cost: 700}]", BothPeaks - 700 - 100 },
            // Two hours off would make the second start cold too, so the unit stays on for one of them.
            { "minMw: 40, startCost: [{cost: 100}, {afterHours: 2, cost: 700}]", BothPeaks - 700 - OffPeakLoss - 100 },
            // The unit has been off for only two hours, so both starts are warm.
            { "minMw: 40, startCost: [{cost: 100}, {afterHours: 3, cost: 700}], initialHours: 2", BothPeaks - 200 },
            // Each start keeps it on for one hour after the peak.
            { "minMw: 40, minUpHours: 2", BothPeaks - (2 * OffPeakLoss) },
            // One start keeps it on through both peaks and three other hours.
            { "minMw: 40, minUpHours: 5", BothPeaks - (3 * OffPeakLoss) },
            // The two hours between the peaks are too short for a stop.
            { "minMw: 40, minDownHours: 3", BothPeaks - (2 * OffPeakLoss) },
            // It must stay off for one more hour, and misses the first peak.
            { "minMw: 40, minDownHours: 2, initialHours: 1", PeakProfit },
            // It must stay on for six more hours, which is the whole horizon.
            { "minMw: 40, minUpHours: 7, initialMw: 50, initialHours: 1", BothPeaks - (4 * OffPeakLoss) },
            // The no-load cost is paid in the two hours in which it is on.
            { "minMw: 40, costPerHour: 250", BothPeaks - (2 * 250) },
        };

    [Theory]
    [MemberData(nameof(ProfitByCommitment))]
    public void A_unit_keeps_its_commitment_rules(string commitment, double profit)
    {
        var text = CoalUnit.ReplaceOnce("minMw: 40", commitment);

        var extensive = Solve(text, "extensive");
        var lagrange = Solve(text, "lagrange");
        var benders = Solve(text, "benders");

        Assert.Equal(profit, extensive.Objective, precision: 3);

        // With nothing to tie units together, the Lagrangian relaxation is exact.
        Assert.Equal(profit, lagrange.Objective, precision: 3);
        Assert.InRange(lagrange.Bound!.Value, profit, profit + 1);

        // Cuts are not exact for on/off decisions, so Benders may leave a gap around the optimum.
        Assert.InRange(profit, benders.Objective - 1e-3, benders.Bound!.Value + 1e-3);
    }

    [Theory]
    [InlineData("extensive", 0)]
    [InlineData("extensive", 30)]
    [InlineData("benders", 0)]
    public void An_outage_stops_a_unit_despite_its_minimum_up_time(string method, double availableMw)
    {
        var plan = Solve(WithOutageInSecondHour(availableMw), method);

        // The unit cannot reach its minimum load in the second hour. So it stops, and pays for a second start, which
        // keeps it on for the second peak and the two hours after it.
        Assert.Equal(BothPeaks - (2 * 900) - (2 * OffPeakLoss), plan.Objective, precision: 3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void Lagrange_refuses_a_unit_with_an_outage(double availableMw)
    {
        var text = WithOutageInSecondHour(availableMw);

        var refusal = Assert.Throws<InputException>(() => Solve(text, "lagrange"));

        Assert.Contains("falls below its least load", refusal.Message);
    }

    [Theory]
    [InlineData("extensive")]
    [InlineData("lagrange")]
    [InlineData("benders")]
    public void Spinning_reserve_keeps_a_dear_unit_on(string method)
    {
        const string TwoUnits = """
            horizon: {stageHours: [1]}
            thermals:
              coal: {maxMw: 100, cost: 20, commitment: {minMw: 40}}
              gas: {maxMw: 50, cost: 60, commitment: {minMw: 20}}
            zones: {grid: {demandMw: 90, spinningReserveMw: 25}}
            """;

        var plan = Solve(TwoUnits, method);

        // Coal alone would leave only 10 MW of headroom, so gas runs at its minimum load.
        var loads = plan.Production!.Loads;
        Assert.Equal(-((70 * 20) + (20 * 60)), plan.Objective, precision: 3);
        Assert.Equal(["coal", "gas"], loads.Select(load => load.Machine));
        Assert.Equal([70, 20], loads.Select(load => Math.Round(load.Mw)));
        Assert.Equal([1, 1], loads.Select(load => load.Online!.Value));
    }

    [Theory]
    [InlineData("extensive")]
    [InlineData("benders")]
    public void Continuous_commitment_charges_fuel_and_starts_by_the_share_that_is_online(string method)
    {
        const string ContinuousUnit = """
            horizon: {stageHours: [1, 1, 1]}
            fuels: {gas: {price: 10, co2PerMwh: 0.2}}
            thermals:
              unit:
                {maxMw: 100, fuel: gas, fuelPerMwh: 2,
                 commitment: {continuous: true, minMw: 40, fuelPerHour: 40, startCost: 1000}}
            zones: {grid: {demandMw: [50, 10, 50]}}
            """;

        var plan = Solve(ContinuousUnit, method);

        // 50 MW need half of the unit online, which then gives at least 20 MW. So in the hour of 10 MW only a quarter
        // can stay online, and the other quarter must start again.
        const double OnlineHours = 0.5 + 0.25 + 0.5;
        const double Starts = 0.5 + 0.25;
        const double FuelMwh = ((50 + 10 + 50) * 2) + (OnlineHours * 40);
        const double Cost = (FuelMwh * 10) + (Starts * 1000);
        Assert.Equal(-Cost, plan.Objective, precision: 3);
        Assert.Equal(Cost, plan.Production!.Cost, precision: 3);
        Assert.Equal(FuelMwh * 0.2, plan.Production.Co2Tonnes, precision: 3);
    }

    [Fact]
    public void A_meter_tells_a_live_plan_that_a_unit_has_just_started()
    {
        var file = Synthetic.File(
            """
            name: plant
            horizon: {timeZone: Europe/Zurich, step: hour, stages: 8, chronological: true}
            reservoirs:
              lake: {unit: hm3, max: 100, initial: 50, inflow: river, endValue: 150000}
            turbines:
              unit: {from: lake, maxMw: 120, minMw: 24, kwhPerM3: 2}
            thermals:
              oil: {maxMw: 50, cost: 900, meter: made, commitment: {minMw: 20, minUpHours: 5}}
            zones:
              market: {price: spot}
            scenarios: {paths: 100, graph: k-means, nodes: 2}
            series:
              spot: {kind: price, unit: EUR/MWh}
              river: {kind: inflow, unit: m3/s}
              wind: {kind: wind, unit: MW}
              made: {kind: output, unit: MW}
            """
        );
        const string Started = "2025-11-02T22:00";
        const string Now = "2025-11-03T00:00";
        Sample[] readings =
        [
            new(Synthetic.At("2025-11-02T12:00"), Synthetic.At(Started), 0),
            new(Synthetic.At(Started), Synthetic.At(Now), 30),
        ];
        var inputs = Synthetic.Known(file, Now);
        var series = inputs.Series.ToDictionary();
        series["made"] = series["made"] with { Measured = new TimeSeries(readings) };

        var plan = Planner.Solve(file.Case, inputs with { Series = series }, new SolveOptions());

        // The unit has run for two of its five hours. It is far too dear to run any longer or higher than it must.
        Assert.Equal([20, 20, 20, 0, 0, 0, 0, 0], plan.Production!.Loads.Select(load => Math.Round(load.Mw, 3)));
    }

    private static string WithOutageInSecondHour(double availableMw) =>
        CoalUnit
            .ReplaceOnce("maxMw: 100", $"maxMw: [[100, {availableMw}], 100, 100]")
            .ReplaceOnce("minMw: 40", "minMw: 40, startCost: 900, minUpHours: 3");

    private static Plan Solve(string text, string method) =>
        Planner.Solve(Case.Parse(text, "unit.yaml"), new SolveOptions(method, Gap: 1e-8));
}
