using System.Diagnostics.Metrics;

namespace HydroDaemon.Service.Telemetry;

/// <summary>Counts what this instance does. The gauges, which all instances share, belong to the metrics route.</summary>
internal sealed class DaemonMetrics
{
    public const string MeterName = "hydrodaemon";

    private readonly ZeroBasedCounter messages;
    private readonly Histogram<double> solveSeconds;

    public DaemonMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(MeterName);
        messages = new ZeroBasedCounter(
            meter,
            "hydrodaemon.messages",
            "Messages taken by this instance, by verdict.",
            label: "status",
            labelValues: ["accepted", "repeat", "held", "refused", "conflict"]
        );
        solveSeconds = meter.CreateHistogram<double>(
            "hydrodaemon.solve",
            unit: "s",
            description: "The time that plans took.",
            advice: new() { HistogramBucketBoundaries = [0.1, 0.3, 1, 3, 10, 30, 100, 300] }
        );
    }

    public void CountMessage(string status) => messages.Increment(status);

    public void RecordSolve(string caseName, TimeSpan duration) =>
        solveSeconds.Record(duration.TotalSeconds, new KeyValuePair<string, object?>("case", caseName));
}
