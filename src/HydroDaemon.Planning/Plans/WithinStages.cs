using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>
/// Levels and flows at the days inside the first stages, and at the ends of all. A block's work is spread over the hours
/// that it stands for, inflow follows its expected course, and spill is even. A basin that cycles daily has no such course, and gets a straight line.
/// </summary>
internal sealed class WithinStages
{
    private readonly LiveProblem live;
    private readonly Problem problem;
    private readonly IReadOnlyList<Trajectory> paths;

    public WithinStages(LiveProblem live, Problem problem, PlanFigures figures)
    {
        (this.live, this.problem, paths) = (live, problem, figures.Simulation.Paths);
        var before = new double[problem.FlowLayout.WaterFlowCount];
        foreach (var (t, stage) in problem.Stages.Index())
        {
            for (var mark = 0; mark < stage.TargetTimes.Count - 1; mark++)
            {
                Points.Add(Inside(t, mark, before));
            }

            before = [.. before];
            foreach (var path in paths)
            {
                Add(before, path.Probability, path.FlowsIn(t));
            }

            Points.Add(
                new Point(
                    stage.Time!.Value.End,
                    t,
                    [.. problem.Portfolio.Reservoirs.Select((_, r) => figures.LevelAfter(t, r))],
                    before
                )
            );
        }
    }

    public List<Point> Points { get; } = [];

    public CumulativePlannedFlows Course() =>
        new(
            [live.Inputs.At, .. Points.Select(point => point.Time)],
            problem
                .FlowLayout.FlowNames.Index()
                .ToDictionary(flow => flow.Item, double[] (flow) => [0, .. Points.Select(p => p.Flows[flow.Index])])
        );

    private static void Add(Span<double> sum, double weight, ReadOnlySpan<double> amounts)
    {
        for (var k = 0; k < sum.Length; k++)
        {
            sum[k] += weight * amounts[k];
        }
    }

    private Point Inside(int t, int mark, double[] before)
    {
        var (stage, ledger, reservoirs) = (problem.Stages[t], problem.FlowLayout, problem.Portfolio.Reservoirs);
        var (whole, time) = (stage.Time!.Value, stage.TargetTimes[mark]);
        var elapsed = new Interval(whole.Start, time);
        double[] inflowShares = [.. reservoirs.Select(reservoir => InflowShare(reservoir, elapsed, whole))];
        double[] tops =
        [
            .. reservoirs.Select(reservoir => problem.Graph.MaxValueOf(reservoir.MaxLevel, t, stage.Blocks.Count - 1)),
        ];
        double[] bottoms =
        [
            .. reservoirs.Select(reservoir => problem.Graph.MaxValueOf(reservoir.MinLevel, t, stage.Blocks.Count - 1)),
        ];
        double[] shares = [.. stage.Blocks.Select(block => block.ElapsedShareByTargetTime[mark])];
        bool[] cycles = [.. reservoirs.Select((_, r) => problem.Portfolio.CyclesDaily(r))];
        double[] initial = [.. reservoirs.Select(reservoir => reservoir.InitialLevel)];
        double[] mean = [.. before],
            flows = new double[ledger.WaterFlowCount],
            level = new double[reservoirs.Count];
        var levels = reservoirs.Select(_ => new double[paths.Count]).ToArray();
        foreach (var (i, path) in paths.Index())
        {
            Array.Clear(flows);
            var byBlock = path.BlockFlowsIn(t);
            for (var b = 0; b < shares.Length; b++)
            {
                Add(flows.AsSpan(0, ledger.SpillEntry(0)), shares[b], byBlock[(b * ledger.Width)..]);
            }

            for (var r = 0; r < level.Length; r++)
            {
                flows[ledger.SpillEntry(r)] = path.FlowsIn(t)[ledger.SpillEntry(r)] * elapsed.Hours() / whole.Hours();
                flows[ledger.InflowEntry(r)] = path.FlowsIn(t)[ledger.InflowEntry(r)] * inflowShares[r];
            }

            var start = t == 0 ? initial : path.LevelsAfter(t - 1);
            start.CopyTo(level);
            ledger.ApplyFlows(level, flows);
            Add(mean, path.Probability, flows);
            for (var r = 0; r < level.Length; r++)
            {
                var lowest = Math.Min(bottoms[r], Math.Min(start[r], path.LevelsAfter(t)[r]));
                levels[r][i] = cycles[r]
                    ? double.Lerp(start[r], path.LevelsAfter(t)[r], elapsed.Hours() / whole.Hours())
                    : Math.Clamp(level[r], lowest, Math.Max(tops[r], start[r]));
            }
        }

        return new Point(
            time,
            t,
            Array.ConvertAll(levels, values => new Distribution(values, paths.Select(path => path.Probability))),
            mean
        );
    }

    private double InflowShare(Reservoir reservoir, Interval elapsed, Interval whole)
    {
        var model = live.ScenarioBuilder.Models.FirstOrDefault(model =>
            model.Definition.Name == (reservoir.Inflow as SeriesParameter)?.Series
        );
        return elapsed.Hours()
            / whole.Hours()
            * (model?.ExpectedOver(whole) is > 0 and var mean ? model.ExpectedOver(elapsed) / mean : 1);
    }

    /// <param name="Flows">The mean flows from the start of the plan.</param>
    internal sealed record Point(Instant Time, int Stage, Distribution[] Levels, double[] Flows);
}
