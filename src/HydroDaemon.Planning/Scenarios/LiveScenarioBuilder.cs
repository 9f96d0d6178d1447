using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>Builds the scenario graph of a live case from what is known of its series.</summary>
/// <remarks>
/// Each stage is cut into blocks with expected values. Paths are simulated as one multiplier on that expectation for
/// each stage and series, and are then grouped into nodes. A node's values are the blocks' expected values, scaled by
/// the mean multipliers of its paths. Chronological cases use <see cref="HourlyScenarioBuilder"/> instead.
/// </remarks>
internal sealed class LiveScenarioBuilder
{
    // A park's highest output stands for its capacity only once every season has been seen.
    private static readonly Duration MinHistoryForCeiling = Duration.FromDays(365);

    private readonly LiveHorizon horizon;
    private readonly ParallelOptions parallel;
    private readonly BlockCutter blockCutter;

    // By series, the value that no scenario exceeds unless the expectation itself does.
    private readonly double[] ceilings;

    public LiveScenarioBuilder(
        Case planningCase,
        IReadOnlyDictionary<string, KnownSeries> knownSeries,
        ParallelOptions parallel
    )
    {
        this.parallel = parallel;
        horizon = planningCase.Live;
        CaseModels = new CaseModels(planningCase, knownSeries, parallel);
        ceilings = [.. Models.Select(FindCeiling)];
        var calendars = planningCase.Portfolio.Parameters.OfType<CalendarParameter>().ToList();
        blockCutter = new BlockCutter(Models, CaseModels.Shapes, horizon.TimeZone, calendars);
    }

    public CaseModels CaseModels { get; }

    /// <summary>The model of each uncertain series. An array "by series" follows this order.</summary>
    public IReadOnlyList<SeriesModel> Models => CaseModels.Models;

    public ScenarioGraph BuildGraph(Timetable timetable, GraphShape shape) => BuildWithPaths(timetable, shape).Graph;

    /// <summary>Builds the graph, and returns it with the paths that it was built from.</summary>
    public SampledScenarios BuildWithPaths(Timetable timetable, GraphShape shape)
    {
        var isDeterministic = shape == GraphShape.Expected || Models.Count == 0;

        // Simulating the paths and cutting the blocks do not depend on each other.
        double[][][] multipliers = [];
        List<ExpectedBlock>[] blocks = [];
        Parallel.Invoke(
            parallel,
            () => multipliers = isDeterministic ? CreateExpectedPath(timetable) : SimulatePaths(timetable),
            () => blocks = CutIntoBlocks(timetable)
        );

        var isLattice = isDeterministic || horizon.Scenarios.Graph == GraphKind.Lattice;
        var groups = isLattice ? GroupIntoLattice(multipliers, blocks) : GroupByClustering(multipliers);
        var priceMultipliers = Array.ConvertAll(multipliers, stageMultipliers =>
            LatticeDriver.CombinePrices(Models, stageMultipliers)
        );

        var stages = new Stage[timetable.Stages.Count];
        Parallel.For(0, stages.Length, parallel, t =>
        {
            var nodes = CreateNodes(blocks[t], multipliers[t], groups[t]);
            var transitions = AutocorrelationCorrection.TransitionsInto(t, groups, priceMultipliers);
            var stageBlocks = blocks[t].ConvertAll(expected => expected.Block);
            stages[t] = new Stage(stageBlocks, timetable.Discounts[t], nodes, transitions)
            {
                Time = timetable.Stages[t],
                TargetTimes = timetable.TargetTimesIn(timetable.Stages[t]),
            };
        });
        return new SampledScenarios(new ScenarioGraph(stages), multipliers, groups);
    }

    /// <summary>A wind or solar park gives no more than it has ever given. Other series have no ceiling.</summary>
    private static double FindCeiling(SeriesModel model)
    {
        var isPark = model.Definition.Kind is SeriesKind.Wind or SeriesKind.Solar;
        if (!isPark || model.History.End - model.History.Start < MinHistoryForCeiling)
        {
            return double.PositiveInfinity;
        }

        double maxMw = 0;
        foreach (var sample in model.History.Samples)
        {
            maxMw = Math.Max(maxMw, sample.Value);
        }

        return maxMw;
    }

    /// <summary>By stage, series and path, the multipliers of a single path that equals the expectation.</summary>
    private double[][][] CreateExpectedPath(Timetable timetable)
    {
        var multipliers = new double[timetable.Stages.Count][][];
        for (var t = 0; t < multipliers.Length; t++)
        {
            multipliers[t] = new double[Models.Count][];
            for (var series = 0; series < Models.Count; series++)
            {
                multipliers[t][series] = [1];
            }
        }

        return multipliers;
    }

    /// <summary>By stage, series and path, the multiplier on the expectation.</summary>
    private double[][][] SimulatePaths(Timetable timetable) =>
        JointPathSimulator.Simulate(Models, timetable.Stages, horizon.Scenarios, CaseModels.RandomStreams, parallel);

    private List<ExpectedBlock>[] CutIntoBlocks(Timetable timetable) =>
        [.. timetable.Stages.Select(stage => blockCutter.Cut(stage, timetable.TargetTimesIn(stage), timetable))];

    private PathGrouping[] GroupIntoLattice(double[][][] multipliers, List<ExpectedBlock>[] blocks)
    {
        var groups = new PathGrouping[multipliers.Length];
        Parallel.For(0, groups.Length, parallel, t =>
        {
            var pathCount = Models.Count == 0 ? 1 : multipliers[t][0].Length;

            // The stage's last block tells how large each river is.
            var expectedValues = blocks[t][^1].Means;
            var drivers = LatticeDriver.CreateAll(Models, multipliers[t], expectedValues, horizon.Scenarios);
            groups[t] = QuantileLattice.GroupPaths(pathCount, drivers);
        });
        return groups;
    }

    private PathGrouping[] GroupByClustering(double[][][] multipliers)
    {
        var builder = new TreeBuilder(
            multipliers.Length,
            stage => SampledScenarios.ToPathPoints(multipliers[stage]),
            horizon.Scenarios,
            parallel
        );
        return builder.GroupPaths();
    }

    /// <summary>By node and series name, the value in each block of a stage.</summary>
    /// <param name="multipliers">The stage's multipliers, by series and path.</param>
    private Dictionary<string, double[]>[] CreateNodes(
        List<ExpectedBlock> blocks,
        double[][] multipliers,
        PathGrouping group
    )
    {
        var meanMultipliers = Array.ConvertAll(multipliers, group.MeanByNode);
        var nodes = new Dictionary<string, double[]>[group.NodeCount];
        for (var node = 0; node < nodes.Length; node++)
        {
            nodes[node] = [];
            for (var series = 0; series < Models.Count; series++)
            {
                nodes[node][Models[series].Definition.Name] = ScaleBlocks(
                    blocks,
                    series,
                    meanMultipliers[series][node]
                );
            }
        }

        return nodes;
    }

    /// <summary>
    /// By block, a series' expected value scaled by a node's multiplier. Values that are already known stay.
    /// </summary>
    private double[] ScaleBlocks(List<ExpectedBlock> blocks, int series, double nodeMultiplier)
    {
        var model = Models[series];
        var values = new double[blocks.Count];
        for (var block = 0; block < values.Length; block++)
        {
            var expected = blocks[block].Means[series];
            var multiplier = blocks[block].Certain[series] ? 1 : nodeMultiplier;
            var ceiling = Math.Max(expected, ceilings[series]);
            values[block] = Math.Min(model.ApplyMultiplier(expected, multiplier), ceiling);
        }

        return values;
    }
}
