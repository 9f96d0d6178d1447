using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>
/// The flows that plans have expected over time, summed up: each plan's own from its instant on, and its forerunners' before.
/// Flows go by name, so that the course outlasts an edit of the case.
/// </summary>
internal sealed record CumulativePlannedFlows(
    IReadOnlyList<Instant> Times,
    IReadOnlyDictionary<string, double[]> Totals
)
{
    private static readonly Duration KeptInDetail = Duration.FromDays(45);

    public double TotalOver(string flow, Interval time) => TotalAt(flow, time.End) - TotalAt(flow, time.Start);

    /// <summary>This course, with an earlier one before it. Of the distant past only the instants of some measurements are kept.</summary>
    public CumulativePlannedFlows ContinuedFrom(CumulativePlannedFlows? earlier, IEnumerable<Instant> measurements)
    {
        var now = Times[0];
        List<Instant> past = earlier is null
            ? []
            :
            [
                .. earlier
                    .Times.Where(time => time > now - KeptInDetail)
                    .Concat(measurements.Select(time => Instant.Max(time, earlier.Times[0])))
                    .Where(time => time < now)
                    .Distinct()
                    .Order(),
            ];
        return new CumulativePlannedFlows(
            [.. past, .. Times],
            Totals.ToDictionary(
                flow => flow.Key,
                double[] (flow) =>
                    [.. past.Select(time => -earlier!.TotalOver(flow.Key, new Interval(time, now))), .. flow.Value]
            )
        );
    }

    private double TotalAt(string flow, Instant time)
    {
        if (!Totals.TryGetValue(flow, out var totals))
        {
            return 0;
        }

        var next = Search.FirstIndexWhere(Times.Count, i => Times[i] > time);
        return next == 0 ? totals[0]
            : next == Times.Count ? totals[^1]
            : double.Lerp(totals[next - 1], totals[next], (time - Times[next - 1]) / (Times[next] - Times[next - 1]));
    }
}
