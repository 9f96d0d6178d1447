using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>Simulated hours, and the graph whose nodes are the means of those paths that are alike in a stage (Epe 1.3.2).</summary>
internal sealed class HourlyScenarioBuilder
{
    private readonly CaseModels fitted;
    private readonly HourlyPaths? source;
    private readonly Timetable timetable;
    private readonly DateTimeZone zone;
    private readonly ParallelOptions parallel;

    // By stage, its blocks and the hour in which each lies.
    private readonly (Interval Time, int Hour)[][] blocks;

    public HourlyScenarioBuilder(CaseModels fitted, LiveHorizon live, Timetable timetable, ParallelOptions parallel)
    {
        (this.fitted, this.timetable, zone, this.parallel) = (fitted, timetable, live.Zone, parallel);
        var span = new Interval(
            CalendarStep.Hour.PeriodContaining(timetable.Stages[0].Start, zone).Start,
            timetable.Stages[^1].End
        );
        source =
            fitted.Models.Count == 0
                ? null
                : new HourlyModels(fitted.Models, live.Scenarios).CreateForecastPaths(
                    span,
                    fitted.Shapes,
                    fitted.RandomStreams
                );
        var changes = timetable.GetChangeTimes().ToList();
        blocks =
        [
            .. timetable.Stages.Select(stage =>
                Timetable
                    .SplitAt(
                        stage,
                        CalendarStep.Hour.PeriodsOverlapping(stage, zone).Select(hour => hour.End).Concat(changes)
                    )
                    .Select(time => (time, (int)(time.Start - span.Start).TotalHours))
                    .ToArray()
            ),
        ];
    }

    /// <summary>A lattice by quantiles has no hours, so k-means stands in for it.</summary>
    public ScenarioGraph BuildGraph(ScenarioSettings settings, GraphShape shape)
    {
        var paths = new double[source is null ? 1 : settings.Paths][][];
        Parallel.For(0, paths.Length, parallel, p => paths[p] = source?.SimulatePath(p) ?? []);
        settings =
            shape == GraphShape.Expected || source is null ? settings with { Graph = GraphKind.KMeans, Nodes = 1 }
            : settings.Graph == GraphKind.Lattice ? settings with { Graph = GraphKind.KMeans }
            : settings;
        var groups = new TreeBuilder(
            blocks.Length,
            t => Array.ConvertAll(paths, path => Point(path, t)),
            settings,
            parallel
        ).GroupPaths();
        var stages = new Stage[blocks.Length];
        Parallel.For(0, stages.Length, parallel, t =>
        {
            var (time, length) = (timetable.Stages[t], blocks[t].Length);
            var centres = TreeBuilder.NodeCentroids(groups[t], Array.ConvertAll(paths, path => Point(path, t)));
            var marks = timetable.TargetTimesIn(time);
            stages[t] = new Stage(
                [
                    .. blocks[t]
                        .Select(block =>
                            timetable.BlockAt(block.Time.Start, zone) with
                            {
                                Hours = block.Time.Hours(),
                                ElapsedShareByTargetTime = [.. marks.Select(mark => mark >= block.Time.End ? 1.0 : 0)],
                            }
                        ),
                ],
                timetable.Discounts[t],
                [
                    .. centres.Select(centre =>
                        fitted
                            .Models.Index()
                            .ToDictionary(
                                model => model.Item.Definition.Name,
                                model =>
                                    Array.ConvertAll(
                                        centre[(model.Index * length)..((model.Index + 1) * length)],
                                        value => value * Math.Max(1e-9, Math.Abs(model.Item.AnnualLevel))
                                    )
                            )
                    ),
                ],
                groups[t].TransitionsFrom(t == 0 ? null : groups[t - 1])
            )
            {
                Time = time,
                TargetTimes = marks,
            };
        });
        return new ScenarioGraph(stages);
    }

    // A path's values in a stage, scaled so that distances compare.
    private double[] Point(double[][] path, int stage)
    {
        var (own, point) = (blocks[stage], new double[path.Length * blocks[stage].Length]);
        for (var (s, k) = (0, 0); s < path.Length; s++)
        {
            var level = Math.Max(1e-9, Math.Abs(fitted.Models[s].AnnualLevel));
            foreach (var (_, hour) in own)
            {
                point[k++] = path[s][hour] / level;
            }
        }

        return point;
    }
}
