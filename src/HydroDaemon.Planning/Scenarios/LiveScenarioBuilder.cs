using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Scenarios.Blocks;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>Builds the scenario graph of a live case from what is known of its series.</summary>
/// <remarks>
/// Paths are simulated as one multiplier on the expectation for each node span and series, and are grouped into nodes.
/// Each stage is then cut into blocks. A node's values are those of its blocks, scaled by the mean multipliers of its
/// paths. Chronological cases use <see cref="HourlyScenarioBuilder"/> instead.
/// </remarks>
internal sealed class LiveScenarioBuilder
{
    /// <summary>With the default settings, a day of the near term has at least so many nodes.</summary>
    public const int UsualNodesPerDay = 21;

    // The nodes of one price state show different courses of the day. Where the price is all that is uncertain, a state
    // would be a single node, so it is split into this many.
    private const int CoursesPerPriceState = 3;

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
        blockCutter = new BlockCutter(planningCase, CaseModels);
    }

    public CaseModels CaseModels { get; }

    /// <summary>The model of each uncertain series. An array "by series" follows this order.</summary>
    public IReadOnlyList<SeriesModel> Models => CaseModels.Models;

    public ScenarioGraph BuildGraph(Timetable timetable, GraphShape shape, TimeResolution resolution) =>
        BuildWithPaths(timetable, shape, resolution).Graph;

    /// <summary>Builds the graph, and returns it with the paths that it was built from.</summary>
    public SampledScenarios BuildWithPaths(Timetable timetable, GraphShape shape, TimeResolution resolution)
    {
        var isDeterministic = shape == GraphShape.Expected || CaseModels.IsCertain;
        var dayCount = CountNearTermDays(timetable);
        var multipliers = isDeterministic ? CreateExpectedPath(timetable) : SimulatePaths(timetable, dayCount);
        var isLattice = isDeterministic || horizon.Scenarios.Graph == GraphKind.Lattice;
        var groups = isLattice ? GroupIntoLattice(multipliers, timetable, dayCount) : GroupByClustering(multipliers);
        var priceMultipliers = Array.ConvertAll(multipliers, bySeries => LatticeDriver.CombinePrices(Models, bySeries));

        var stages = new Stage[timetable.Stages.Count];
        Parallel.For(0, stages.Length, parallel, t =>
        {
            var span = timetable.NodeSpanOf(t);
            var content = CreateContent(timetable.Stages[t], timetable, resolution, multipliers[span], groups[span]);
            var transitions = AutocorrelationCorrection.TransitionsInto(span, groups, priceMultipliers, dayCount);
            stages[t] = timetable.CreateStage(t, content, transitions);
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

    /// <summary>How many of the first node spans are days of the near term. Stages of a few hours do not count.</summary>
    private int CountNearTermDays(Timetable timetable)
    {
        var hasDays = horizon.Step == CalendarStep.Day || timetable.NodeSpans.Count > timetable.CalendarStages.Count;
        return hasDays && timetable.DrawsDaily ? timetable.NodeSpans.Count(timetable.IsInNearTerm) : 0;
    }

    /// <summary>By node span, series and path, the multipliers of a single path that equals the expectation.</summary>
    private double[][][] CreateExpectedPath(Timetable timetable)
    {
        double[][] ones = [.. Models.Select(double[] (_) => [1])];
        return [.. timetable.NodeSpans.Select(_ => ones)];
    }

    /// <summary>By node span, series and path, the multiplier on the expectation.</summary>
    private double[][][] SimulatePaths(Timetable timetable, int dayCount) =>
        JointPathSimulator.Simulate(
            Models,
            timetable.NodeSpans,
            horizon.Scenarios,
            CaseModels.RandomStreams,
            parallel,
            dayCount
        );

    private PathGrouping[] GroupIntoLattice(double[][][] multipliers, Timetable timetable, int dayCount)
    {
        var groups = new PathGrouping[multipliers.Length];
        Parallel.For(0, groups.Length, parallel, span =>
        {
            var pathCount = Models.Count == 0 ? 1 : multipliers[span][0].Length;
            double[] expectedValues = [.. Models.Select(model => model.ExpectedOver(timetable.NodeSpans[span]))];
            var drivers = LatticeDriver.CreateAll(Models, multipliers[span], expectedValues, horizon.Scenarios);

            var isOnlyPriceUncertain =
                drivers is [{ StateCount: > 1 }] && Models[0].Definition.Kind == SeriesKind.Price;
            var nodesPerCell = span < dayCount && isOnlyPriceUncertain ? CoursesPerPriceState : 1;
            groups[span] = QuantileLattice.GroupPaths(pathCount, drivers, nodesPerCell);
        });
        return groups;
    }

    private PathGrouping[] GroupByClustering(double[][][] multipliers)
    {
        var builder = new TreeBuilder(
            multipliers.Length,
            span => SampledScenarios.ToPathPoints(multipliers[span]),
            horizon.Scenarios,
            parallel
        );
        return builder.GroupPaths();
    }

    /// <summary>Cuts a stage into blocks, and gives each node its values in them.</summary>
    /// <param name="multipliers">By series and path.</param>
    private StageContent CreateContent(
        Interval stage,
        Timetable timetable,
        TimeResolution resolution,
        double[][] multipliers,
        PathGrouping group
    )
    {
        var times = blockCutter.SplitWhereAnythingChanges(stage, timetable).ToList();
        var nodeMultipliers = Array.ConvertAll(multipliers, group.MeanByNode);
        var pieces = times.ConvertAll(time => blockCutter.Cut(time, timetable, resolution, group, nodeMultipliers));
        var isInNearTerm = timetable.IsInNearTerm(stage);
        Block[] blocks = [.. pieces.SelectMany(piece => piece.Blocks)];

        Dictionary<string, double[]>[] nodes =
        [
            .. Enumerable.Range(0, group.NodeCount).Select(_ => new Dictionary<string, double[]>()),
        ];
        foreach (var (series, model) in Models.Index())
        {
            // Within a day, a node's surprise already says how the course of a price goes with its level.
            double? dayLevel =
                isInNearTerm && model.Definition.Kind == SeriesKind.Price ? model.ExpectedOver(stage) : null;
            foreach (var (node, valuesBySeries) in nodes.Index())
            {
                var values = new List<double>(blocks.Length);
                foreach (var (time, piece) in times.Zip(pieces))
                {
                    // Values that are already known are the same in every node.
                    var multiplier = model.MeasuredUntil >= time.End ? 1 : nodeMultipliers[series][node];
                    var course = piece.CourseOf(node)[series];
                    values.AddRange(
                        dayLevel is { } level
                            ? Shift(course, model, level, multiplier)
                            : Scale(course, series, multiplier)
                    );
                }

                valuesBySeries[model.Definition.Name] = [.. values];
            }
        }

        var blocksPerDay = isInNearTerm ? resolution.NearBlocksPerDay : resolution.LaterBlocksPerDay;
        var isOrdered = blocksPerDay is not null;

        // The first hours tell a later plan how the level has moved since it was measured.
        var startsSoon = stage.Start < timetable.Stages[0].Start + Timetable.HourlyFlowsDuration;
        var keepsBlockFlows = isOrdered && isInNearTerm && (startsSoon || resolution.HasShortDeliveries);
        return new StageContent(blocks, nodes, isOrdered, keepsBlockFlows);
    }

    /// <summary>Moves all values alike, by as much as the multiplier moves their level.</summary>
    private static double[] Shift(double[] course, SeriesModel model, double level, double multiplier)
    {
        var change = (multiplier - 1) * Math.Max(0, level + model.Shift);
        return Array.ConvertAll(course, value => value + change);
    }

    private double[] Scale(double[] course, int series, double multiplier) =>
        Array.ConvertAll(course, value =>
            Math.Min(Models[series].ApplyMultiplier(value, multiplier), Math.Max(value, ceilings[series]))
        );
}
