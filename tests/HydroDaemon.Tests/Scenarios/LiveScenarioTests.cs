using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Scenarios;

public class LiveScenarioTests
{
    private static readonly SeriesParameter Spot = new("spot", 1);

    [Fact]
    public void The_first_stage_runs_to_the_next_boundary_and_a_longer_product_cuts_stages()
    {
        var planningCase = File(Plant.Replace("step: month, stages: 14", "step: week, stages: 3") + Reserve).Case;
        Assert.Equal(
            [At("2025-09-29"), At("2025-10-01"), At("2025-10-06"), At("2025-10-13")],
            Timetable.Create(planningCase, At("2025-09-24T10:00")).Stages.Select(stage => stage.End)
        );
    }

    [Fact]
    public void The_lattice_keeps_the_hours_the_probabilities_and_the_expected_price()
    {
        var (scenarios, graph) = Build(Plant, "2025-10-10T14:00");
        Assert.All(graph.Stages.Index(), stage =>
        {
            var (t, time) = (stage.Index, stage.Item.Time!.Value);
            Assert.Equal(time.Hours(), stage.Item.Hours, 6);
            Assert.All(stage.Item.SuccessorSets, fan => Assert.Equal(1, fan.Sum(branch => branch.Probability), 9));
            var mean =
                stage.Item.Blocks.Select((block, b) => block.Hours * graph.ExpectedValueOf(Spot, t, b)).Sum()
                / time.Hours();
            Assert.Equal(scenarios.Models[0].ExpectedOver(time), mean, 6);
        });
    }

    [Fact]
    public void Tomorrows_prices_are_the_same_in_every_node()
    {
        var (_, graph) = Build(Plant, "2025-10-30T14:00");
        var dearest = Synthetic
            .Series["spot"]
            .EndingAfter(At("2025-10-30T14:00"))
            .EndingBy(At("2025-11-01"))
            .Samples.ToArray()
            .Max(hour => hour.Value);
        Assert.All(graph.Stages[0].Nodes, node => Assert.Equal(dearest, node["spot"].Max(), 9));
    }

    [Fact]
    public void The_blocks_of_a_week_spread_as_its_hours_did()
    {
        // Every day is 12 hours at 80 and 12 at 20, so the dearest and the cheapest block are just that.
        var hours = CalendarStep
            .Hour.PeriodsFrom(At("2024-01-01"), Zurich)
            .Take(17_000)
            .Select(h => new Sample(h.Start, h.End, h.Start.InZone(Zurich).Hour < 12 ? 20 : 80));
        var (_, graph) = Build(Plant, "2025-06-10", new TimeSeries(hours.ToArray()));
        Assert.Equal(80, graph.ExpectedValueOf(Spot, 2, 0), 0.5);
        Assert.Equal(20, graph.ExpectedValueOf(Spot, 2, graph.Stages[2].Blocks.Count - 1), 0.5);
    }

    [Fact]
    public void A_series_in_another_currency_is_converted()
    {
        var francs = Plant.Replace("EUR/MWh", "CHF/MWh") + "exchangeRates: {CHF: 1.25}";
        Assert.Equal(
            1.25,
            Build(francs, "2025-06-10").Graph.ExpectedValueOf(Spot, 3, 0)
                / Build(Plant, "2025-06-10").Graph.ExpectedValueOf(Spot, 3, 0),
            6
        );
    }

    private static (LiveScenarioBuilder Scenarios, ScenarioGraph Graph) Build(
        string text,
        string at,
        TimeSeries? spot = null
    )
    {
        var file = File(text);
        file = spot is null
            ? file
            : file with
            {
                Histories = new Dictionary<string, TimeSeries>(file.Histories) { ["spot"] = spot },
            };
        var scenarios = new LiveScenarioBuilder(file.Case, Known(file, at).Series, new ParallelOptions());
        return (scenarios, scenarios.BuildGraph(Timetable.Create(file.Case, At(at)), GraphShape.Lattice));
    }
}
