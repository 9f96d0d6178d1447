using System.Diagnostics.Metrics;

namespace HydroDaemon.Service.Telemetry;

/// <summary>Counts what this instance does. The gauges, which all instances share, belong to the metrics route.</summary>
internal sealed class DaemonMetrics
{
    public const string MeterName = "hydrodaemon";

    private readonly Counter<long> messages;
    private readonly Histogram<double> solveSeconds;

    public DaemonMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(MeterName);
        messages = meter.CreateCounter<long>(
            "hydrodaemon.messages",
            description: "Messages taken by this instance, by verdict."
        );
        solveSeconds = meter.CreateHistogram<double>(
            "hydrodaemon.solve",
            unit: "s",
            description: "The time that plans took.",
            advice: new() { HistogramBucketBoundaries = [0.1, 0.3, 1, 3, 10, 30, 100, 300] }
        );
    }

    public void CountMessage(string status) => messages.Add(1, new KeyValuePair<string, object?>("status", status));

    public void RecordSolve(string caseName, TimeSpan duration) =>
        solveSeconds.Record(duration.TotalSeconds, new KeyValuePair<string, object?>("case", caseName));
}
