using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Estimates;

/// <summary>
/// These are the running totals of the flows that a plan expects, preceded by those that earlier plans expected until
/// it took over. A later plan uses them to carry a measured level forward where no meter says what was released.
/// </summary>
/// <param name="Times">The instants at which the totals are given, in rising order.</param>
/// <param name="Totals">
/// By flow name and index into <paramref name="Times"/>, the amount since the plan's start. Flows go by name so that
/// they outlast an edit of the case.
/// </param>
internal sealed record CumulativePlannedFlows(
    IReadOnlyList<Instant> Times,
    IReadOnlyDictionary<string, double[]> Totals
)
{
    // Every plan is stored with its past, so older instants are dropped to keep it from growing without end.
    private static readonly Duration KeptInDetail = Duration.FromDays(45);

    // Of the instants that are older than this, only one for each day is kept.
    private static readonly Duration KeptByTheHour = Duration.FromDays(2);

    /// <summary>Adds up the mean flows of simulated paths: by block in the first hours, and otherwise by stage.</summary>
    public static CumulativePlannedFlows FromPaths(Problem problem, IReadOnlyList<Trajectory> paths)
    {
        var layout = problem.FlowLayout;
        List<Instant> times = [problem.Stages[0].Time!.Value.Start];
        List<double[]> totals = [new double[layout.WaterFlowCount]];
        foreach (var (t, stage) in problem.Stages.Index())
        {
            var isByBlock = stage.KeepsBlockFlows && stage.Time!.Value.Start < times[0] + Timetable.HourlyFlowsDuration;
            var parts = isByBlock ? stage.Blocks.Select(block => block.Time) : [stage.Time];
            foreach (var (part, time) in parts.Index())
            {
                double[] total = [.. totals[^1]];
                foreach (var path in paths)
                {
                    var flows = isByBlock ? path.BlockFlowsIn(t)[(part * layout.Width)..] : path.FlowsIn(t);
                    Vectors.AddScaled(total, path.Probability, flows[..layout.WaterFlowCount]);
                }

                times.Add(time!.Value.End);
                totals.Add(total);
            }
        }

        var totalsByName = new Dictionary<string, double[]>();
        foreach (var (entry, name) in layout.FlowNames.Index())
        {
            totalsByName.Add(name, [.. totals.Select(total => total[entry])]);
        }

        return new CumulativePlannedFlows(times, totalsByName);
    }

    /// <summary>
    /// The planned amount of a flow in an interval. An unknown flow, and time that no plan covers, count as 0.
    /// </summary>
    public double TotalOver(string flow, Interval time) => TotalAt(flow, time.End) - TotalAt(flow, time.Start);

    /// <summary>These flows, preceded by what the earlier plans expected up to their start.</summary>
    /// <param name="measurementTimes">
    /// When the levels were last measured. These instants are kept however old they are, so that the total since each
    /// measurement stays exact.
    /// </param>
    public CumulativePlannedFlows ContinuedFrom(CumulativePlannedFlows? earlier, IEnumerable<Instant> measurementTimes)
    {
        if (earlier is null)
        {
            return this;
        }

        var planStart = Times[0];
        var keptTimes = earlier.Times.Where(time => time > planStart - KeptInDetail).ToList();
        var firstOfEachDay = keptTimes.DistinctBy(time => time.InUtc().Date);
        var recentTimes = firstOfEachDay.Union(keptTimes.Where(time => time > planStart - KeptByTheHour));
        var coveredMeasurementTimes = measurementTimes.Select(time => Instant.Max(time, earlier.Times[0]));
        var pastTimes = recentTimes.Union(coveredMeasurementTimes).Where(time => time < planStart).Order().ToList();

        var continuedTotals = new Dictionary<string, double[]>();
        foreach (var (flow, totals) in Totals)
        {
            // Totals count from the plan's start, so those before it are negative.
            var pastTotals = pastTimes.Select(time => -earlier.TotalOver(flow, new Interval(time, planStart)));
            continuedTotals[flow] = [.. pastTotals, .. totals];
        }

        return new CumulativePlannedFlows([.. pastTimes, .. Times], continuedTotals);
    }

    /// <summary>
    /// The running total at any time: interpolated between the given instants, and constant outside them.
    /// </summary>
    private double TotalAt(string flow, Instant time)
    {
        if (!Totals.TryGetValue(flow, out var totals))
        {
            return 0;
        }

        var next = Search.FirstIndexWhere(Times.Count, i => Times[i] > time);
        if (next == 0)
        {
            return totals[0];
        }

        if (next == Times.Count)
        {
            return totals[^1];
        }

        var elapsedShare = (time - Times[next - 1]) / (Times[next] - Times[next - 1]);
        return double.Lerp(totals[next - 1], totals[next], elapsedShare);
    }
}
