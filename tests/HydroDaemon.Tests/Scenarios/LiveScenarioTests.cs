using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using static HydroDaemon.Tests.Scenarios.BuiltScenarios;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Scenarios;

/// <summary>A live case gets its stages from the calendar, and its blocks and nodes from the data.</summary>
public class LiveScenarioTests
{
    [Fact]
    public void The_first_stage_runs_to_the_next_boundary_and_a_longer_product_cuts_stages()
    {
        var threeWeeks = Plant.ReplaceOnce("step: month, stages: 14", "step: week, stages: 3");
        var planningCase = File(threeWeeks + Reserve).Case;

        var timetable = Timetable.Create(planningCase, At("2025-09-24T10:00"));

        // The weeks end on three Mondays. The monthly product adds a boundary on Wednesday, 1 October.
        Assert.Equal(
            [At("2025-09-29"), At("2025-10-01"), At("2025-10-06"), At("2025-10-13")],
            timetable.Stages.Select(stage => stage.End)
        );
    }

    [Fact]
    public void The_lattice_keeps_the_hours_the_probabilities_and_the_expected_price()
    {
        var scenarios = Create(File(Plant), "2025-10-10T14:00");

        Assert.All(scenarios.Graph.Stages, (stage, index) =>
        {
            var time = stage.Time!.Value;
            Assert.Equal(time.Hours(), stage.Hours, precision: 6);
            Assert.All(stage.SuccessorSets, successors =>
                Assert.Equal(1, successors.Sum(branch => branch.Probability), precision: 9)
            );

            var meanPrice = scenarios.SumOverHours("spot", index) / time.Hours();
            Assert.Equal(scenarios.SpotModel.ExpectedOver(time), meanPrice, precision: 6);
        });
    }

    [Fact]
    public void Tomorrows_prices_are_the_same_in_every_node()
    {
        // On the afternoon of 30 October, all prices up to the end of the first stage have been published.
        const string Now = "2025-10-30T14:00";
        var published = Synthetic.Series["spot"].EndingAfter(At(Now)).EndingBy(At("2025-11-01"));
        var maxPrice = published.Samples.ToArray().Max(hour => hour.Value);

        var firstStage = Create(File(Plant), Now).Graph.Stages[0];

        Assert.All(firstStage.Nodes, node => Assert.Equal(maxPrice, node["spot"].Max(), precision: 9));
    }

    [Fact]
    public void The_blocks_of_a_week_spread_as_its_hours_did()
    {
        var tariff = TwoRateTariff.Over(CalendarStep.Hour.PeriodsFrom(At("2024-01-01"), Zurich).Take(17_000));
        var file = File(Plant);
        var histories = new Dictionary<string, TimeSeries>(file.Histories) { ["spot"] = tariff };

        var graph = Create(file with { Histories = histories }, "2025-06-10").Graph;

        // Blocks run from the dearest to the cheapest.
        var lastBlock = graph.Stages[2].Blocks.Count - 1;
        Assert.Equal(TwoRateTariff.Dear, graph.ExpectedValueOf(Spot, stage: 2, block: 0), tolerance: 0.5);
        Assert.Equal(TwoRateTariff.Cheap, graph.ExpectedValueOf(Spot, stage: 2, lastBlock), tolerance: 0.5);
    }

    [Fact]
    public void A_series_in_another_currency_is_converted()
    {
        var inFrancs = Plant.ReplaceOnce("EUR/MWh", "CHF/MWh") + "exchangeRates: {CHF: 1.25}";

        var converted = Create(File(inFrancs), "2025-06-10").Graph.ExpectedValueOf(Spot, stage: 3, block: 0);
        var unconverted = Create(File(Plant), "2025-06-10").Graph.ExpectedValueOf(Spot, stage: 3, block: 0);

        Assert.Equal(1.25, converted / unconverted, precision: 6);
    }
}
