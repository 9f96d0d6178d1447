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
    private readonly ZeroBasedCounter watchedFiles;
    private readonly Histogram<double> solveSeconds;
    private volatile int stuckFileCount;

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
        watchedFiles = new ZeroBasedCounter(
            meter,
            "hydrodaemon.watched_files",
            "Files that this instance has read from its watched folder, by outcome.",
            label: "status",
            labelValues: ["imported", "refused"]
        );
        meter.CreateObservableGauge(
            "hydrodaemon.stuck_files",
            () => stuckFileCount,
            description: "Files and folders in the watched folder that cannot be looked at or moved."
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

    public void CountImportedFile() => watchedFiles.Increment("imported");

    public void CountRefusedFile() => watchedFiles.Increment("refused");

    public void RecordStuckFiles(int count) => stuckFileCount = count;

    public void RecordSolve(string caseName, TimeSpan duration) =>
        solveSeconds.Record(duration.TotalSeconds, new KeyValuePair<string, object?>("case", caseName));
}
