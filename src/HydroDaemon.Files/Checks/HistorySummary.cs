using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Files.Checks;

/// <summary>
/// The extent and the range of a series' history. Without a history, all figures but the count are null.
/// </summary>
internal sealed record HistorySummary(string Name, string Unit, int Count)
{
    public Instant? From { get; init; }

    public Instant? Until { get; init; }

    /// <summary>The share of the time between <see cref="From"/> and <see cref="Until"/> that has values.</summary>
    public double? Coverage { get; init; }

    public double? Min { get; init; }

    public double? Mean { get; init; }

    public double? Max { get; init; }

    public static HistorySummary Create(SeriesDefinition series, TimeSeries history)
    {
        var samples = history.Samples.ToArray();
        var summary = new HistorySummary(series.Name, series.Unit, samples.Length);
        if (samples.Length == 0)
        {
            return summary;
        }

        var (mean, coverage) = history.AverageOver(new Interval(history.Start, history.End));
        return summary with
        {
            From = history.Start,
            Until = history.End,
            Coverage = coverage,
            Min = samples.Min(sample => sample.Value),
            Mean = WireJson.RoundToTenDigits(mean),
            Max = samples.Max(sample => sample.Value),
        };
    }
}
