using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>Builds the scenario graph of a chronological live case, which has a block for every hour.</summary>
/// <remarks>
/// Paths are simulated hour by hour. In each stage, the paths whose hours are alike form a node, which takes their mean
/// (after Epe et al., section 1.3.2).
/// </remarks>
internal sealed class HourlyScenarioBuilder
{
    // Avoids a division by zero for a series whose annual level is 0.
    private const double MinScale = 1e-9;

    private readonly IReadOnlyList<SeriesModel> models;
    private readonly Timetable timetable;
    private readonly DateTimeZone zone;
    private readonly ParallelOptions parallel;

    // Null in a case without uncertain series.
    private readonly HourlyPaths? simulator;

    // By stage and block.
    private readonly BlockTime[][] blockTimes;

    public HourlyScenarioBuilder(
        CaseModels caseModels,
        LiveHorizon horizon,
        Timetable timetable,
        ParallelOptions parallel
    )
    {
        this.timetable = timetable;
        this.parallel = parallel;
        models = caseModels.Models;
        zone = horizon.TimeZone;

        var firstHour = CalendarStep.Hour.PeriodContaining(timetable.Stages[0].Start, zone);
        var simulatedTime = new Interval(firstHour.Start, timetable.Stages[^1].End);
        if (models.Count > 0)
        {
            var hourlyModels = new HourlyModels(models, horizon.Scenarios);
            simulator = hourlyModels.CreateForecastPaths(simulatedTime, caseModels.Shapes, caseModels.RandomStreams);
        }

        var changeTimes = timetable.GetChangeTimes().ToList();
        blockTimes = [.. timetable.Stages.Select(stage => CutIntoBlocks(stage, changeTimes, simulatedTime.Start))];
    }

    public ScenarioGraph BuildGraph(ScenarioSettings settings, GraphShape shape)
    {
        var paths = SimulatePaths(settings.PathCount);
        var blocksBySpan = ListBlocksByNodeSpan();
        var builder = new TreeBuilder(
            blocksBySpan.Length,
            span => ToPoints(paths, blocksBySpan[span]),
            ChooseGraph(settings, shape),
            parallel
        );
        var groups = builder.GroupPaths();

        var stages = new Stage[timetable.Stages.Count];
        Parallel.For(0, stages.Length, parallel, t =>
        {
            stages[t] = CreateStage(t, groups, ToPoints(paths, blockTimes[t]));
        });
        return new ScenarioGraph(stages);
    }

    /// <summary>Cuts a stage at every full hour, and wherever an outage or an obligation starts or ends.</summary>
    private BlockTime[] CutIntoBlocks(Interval stage, List<Instant> changeTimes, Instant pathStart)
    {
        var hourEnds = Timetable.GetPeriodEnds(CalendarStep.Hour, stage, zone);
        var pieces = Timetable.SplitAt(stage, hourEnds.Concat(changeTimes));
        return [.. pieces.Select(piece => new BlockTime(piece, Hour: (int)(piece.Start - pathStart).TotalHours))];
    }

    /// <summary>
    /// The simulated values by path, series and hour. Without uncertain series there is one empty path.
    /// </summary>
    private double[][][] SimulatePaths(int pathCount)
    {
        if (simulator is null)
        {
            return
            [
                [],
            ];
        }

        var paths = new double[pathCount][][];
        Parallel.For(0, pathCount, parallel, path =>
        {
            paths[path] = simulator.SimulatePath(path);
        });
        return paths;
    }

    private ScenarioSettings ChooseGraph(ScenarioSettings settings, GraphShape shape)
    {
        // A single cluster is the mean of all paths.
        if (shape == GraphShape.Expected || simulator is null)
        {
            return settings with { Graph = GraphKind.KMeans, NodesPerStage = 1 };
        }

        // The lattice by quantiles knows only one value for each stage and no hours, so k-means stands in for it.
        if (settings.Graph == GraphKind.Lattice)
        {
            return settings with { Graph = GraphKind.KMeans };
        }

        return settings;
    }

    private BlockTime[][] ListBlocksByNodeSpan()
    {
        var stagesBySpan = Enumerable.Range(0, timetable.Stages.Count).GroupBy(timetable.NodeSpanOf);
        return [.. stagesBySpan.Select(stages => stages.SelectMany(stage => blockTimes[stage]).ToArray())];
    }

    private Stage CreateStage(int stage, PathGrouping[] groups, double[][] points)
    {
        var span = timetable.NodeSpanOf(stage);
        var blocks = Array.ConvertAll(blockTimes[stage], block => CreateBlock(block.Time));
        var centroids = TreeBuilder.NodeCentroids(groups[span], points);
        var nodes = Array.ConvertAll(centroids, centroid => ToNode(centroid, blocks.Length));

        var isInNearTerm = timetable.IsInNearTerm(timetable.Stages[stage]);
        var content = new StageContent(blocks, nodes, IsOrdered: true, KeepsBlockFlows: isInNearTerm);
        var groupBefore = span == 0 ? null : groups[span - 1];
        return timetable.CreateStage(stage, content, groups[span].TransitionsFrom(groupBefore));
    }

    private Block CreateBlock(Interval time) =>
        timetable.CreateBlockAt(time.Start, zone) with
        {
            Hours = time.Hours(),
            Time = time,
        };

    private double[][] ToPoints(double[][][] paths, BlockTime[] blocks) =>
        Array.ConvertAll(paths, path => ToPoint(path, blocks));

    /// <summary>
    /// A path's scaled values in one stage: all blocks of the first series, then of the second, and so on.
    /// </summary>
    private double[] ToPoint(double[][] path, BlockTime[] blocks)
    {
        var point = new double[path.Length * blocks.Length];
        for (var series = 0; series < path.Length; series++)
        {
            var scale = ScaleOf(series);
            var offset = series * blocks.Length;
            for (var block = 0; block < blocks.Length; block++)
            {
                point[offset + block] = path[series][blocks[block].Hour] / scale;
            }
        }

        return point;
    }

    /// <summary>
    /// Undoes <see cref="ToPoint"/>: by series name, the value in each block, in the series' own scale.
    /// </summary>
    private Dictionary<string, double[]> ToNode(double[] point, int blockCount)
    {
        var node = new Dictionary<string, double[]>();
        foreach (var (series, model) in models.Index())
        {
            var scale = ScaleOf(series);
            var offset = series * blockCount;
            var scaledValues = point[offset..(offset + blockCount)];
            node.Add(model.Definition.Name, Array.ConvertAll(scaledValues, value => value * scale));
        }

        return node;
    }

    // Dividing each series by its annual level lets prices, inflow and wind count alike in a distance.
    private double ScaleOf(int series) => Math.Max(MinScale, Math.Abs(models[series].AnnualLevel));

    /// <summary>A block's time is an hour, or a part of one.</summary>
    /// <param name="Hour">The index, in the simulated paths, of the hour in which it lies.</param>
    private readonly record struct BlockTime(Interval Time, int Hour);
}
