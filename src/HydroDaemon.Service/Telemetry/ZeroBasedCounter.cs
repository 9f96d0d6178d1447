using System.Diagnostics.Metrics;

namespace HydroDaemon.Service.Telemetry;

/// <summary>A counter that is served from the start, as 0 for each value of its label.</summary>
/// <remarks>
/// Prometheus finds an increase between two samples. It misses the first event of a series that only appears with
/// that event, so every counter of the daemon is of this kind.
/// </remarks>
internal sealed class ZeroBasedCounter
{
    private readonly string label;
    private readonly string[] labelValues;
    private readonly long[] counts;

    /// <param name="labelValues">All values that the label can have.</param>
    public ZeroBasedCounter(Meter meter, string name, string description, string label, string[] labelValues)
    {
        this.label = label;
        this.labelValues = labelValues;
        counts = new long[labelValues.Length];
        meter.CreateObservableCounter(name, MeasureAll, description: description);
    }

    /// <summary>Counts one event.</summary>
    /// <exception cref="ArgumentException">The value is not one of those that the counter was created with.</exception>
    public void Increment(string labelValue)
    {
        var index = Array.IndexOf(labelValues, labelValue);
        if (index < 0)
        {
            throw new ArgumentException($"Declare '{labelValue}' as a value of '{label}'.", nameof(labelValue));
        }

        Interlocked.Increment(ref counts[index]);
    }

    private IEnumerable<Measurement<long>> MeasureAll()
    {
        foreach (var (index, value) in labelValues.Index())
        {
            var count = Interlocked.Read(ref counts[index]);
            yield return new Measurement<long>(count, new KeyValuePair<string, object?>(label, value));
        }
    }
}
