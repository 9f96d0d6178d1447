using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Scenarios.Blocks;
using HydroDaemon.Planning.Series;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Scenarios;

/// <summary>Holds the scenario graph of a live case beside the builder, whose models it should reproduce.</summary>
internal sealed record BuiltScenarios(LiveScenarioBuilder Builder, ScenarioGraph Graph)
{
    public static readonly SeriesParameter Spot = new("spot", Scale: 1);

    /// <summary>The model of the price, which is the first series of the synthetic cases.</summary>
    public SeriesModel SpotModel => Builder.Models[0];

    public static BuiltScenarios Create(CaseFile file, string at) => Create(file.Case, Known(file, at).Series, at);

    public static BuiltScenarios Create(Case planningCase, IReadOnlyDictionary<string, KnownSeries> series, string at)
    {
        var builder = new LiveScenarioBuilder(planningCase, series, new ParallelOptions());
        var graph = builder.BuildGraph(
            Timetable.Create(planningCase, At(at)),
            GraphShape.Lattice,
            TimeResolution.Ranked
        );
        return new BuiltScenarios(builder, graph);
    }

    /// <summary>Sums the expected value of a series over the hours of a stage, block by block.</summary>
    public double SumOverHours(string series, int stage)
    {
        var parameter = new SeriesParameter(series, Scale: 1);
        var blocks = Graph.Stages[stage].Blocks;
        return blocks.Select((block, index) => block.Hours * Graph.ExpectedValueOf(parameter, stage, index)).Sum();
    }
}
