using System.Diagnostics.Metrics;

namespace HydroDaemon.Service.Telemetry;

/// <summary>Counts what this instance does. The gauges, which all instances share, belong to the metrics route.</summary>
internal sealed class DaemonMetrics
{
    public const string MeterName = "hydrodaemon";

    // The kinds of outage that are counted.
    public const string WriteRefused = "write-refused";
    public const string BindingLost = "binding-lost";
    public const string ClockJumped = "clock-jumped";

    private readonly ZeroBasedCounter messages;
    private readonly ZeroBasedCounter outages;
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
        outages = new ZeroBasedCounter(
            meter,
            "hydrodaemon.faults",
            "Writes that the database refused, bindings that were restored, and returns from a jump of the clock.",
            label: "kind",
            labelValues: [WriteRefused, BindingLost, ClockJumped]
        );
        solveSeconds = meter.CreateHistogram<double>(
            "hydrodaemon.solve",
            unit: "s",
            description: "The time that plans took.",
            advice: new() { HistogramBucketBoundaries = [0.1, 0.3, 1, 3, 10, 30, 100, 300] }
        );
    }

    public void CountMessage(string status) => messages.Increment(status);

    public void CountOutage(string kind) => outages.Increment(kind);

    public void RecordSolve(string caseName, TimeSpan duration) =>
        solveSeconds.Record(duration.TotalSeconds, new KeyValuePair<string, object?>("case", caseName));
}
