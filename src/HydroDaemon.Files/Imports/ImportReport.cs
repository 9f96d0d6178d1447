using System.Runtime.InteropServices;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <param name="Count">Of the values.</param>
/// <param name="Missing">The intervals without one.</param>
/// <param name="Steps">The lengths of its intervals, the most frequent first.</param>
/// <param name="First">The start of the first interval with a value.</param>
internal sealed record SeriesSummary(
    string Name,
    string? Unit,
    int Count,
    int Missing,
    Instant? First,
    Instant? Last,
    double? Min,
    double? Max,
    double? Mean,
    IReadOnlyList<string> Steps
)
{
    public static SeriesSummary Create(string name, string? unit, ReadOnlySpan<Sample> samples, int missing)
    {
        var (min, max, sum, steps) = (double.MaxValue, double.MinValue, 0.0, new Dictionary<long, int>());
        foreach (var sample in samples)
        {
            (min, max, sum) = (Math.Min(min, sample.Value), Math.Max(max, sample.Value), sum + sample.Value);
            CollectionsMarshal.GetValueRefOrAddDefault(steps, sample.End - sample.Start, out _)++;
        }

        return samples.IsEmpty
            ? new(name, unit, 0, missing, null, null, null, null, null, [])
            : new(
                name,
                unit,
                samples.Length,
                missing,
                samples[0].Time.Start,
                samples[^1].Time.Start,
                min,
                max,
                WireJson.RoundToTenDigits(sum / samples.Length),
                [.. steps.OrderByDescending(step => step.Value).Select(step => Step(step.Key)).Distinct().Take(3)]
            );
    }

    private static string Step(long seconds) =>
        seconds >= 27 * 86_400 ? $"P{Math.Round(seconds / 86_400 / 30.4)}M"
        : seconds >= 23 * 3600 ? $"P{Math.Round(seconds / 86_400.0)}D"
        : seconds % 3600 == 0 ? $"PT{seconds / 3600}H"
        : seconds % 60 == 0 ? $"PT{seconds / 60}M"
        : $"PT{seconds}S";
}

internal enum ImportStatus
{
    Preview,
    Stored,
    Repeat,
}

/// <summary>What was understood of a file: what <c>import --json</c> prints, and what an upload answers.</summary>
/// <param name="Series">In the file's units.</param>
internal sealed record ImportReport(
    string File,
    string Format,
    string TimeZone,
    IReadOnlyList<SeriesSummary> Series,
    IReadOnlyList<string> Notes
)
{
    public ImportStatus Status { get; init; }

    /// <summary>The values as the daemon's series takes them.</summary>
    public SeriesSummary? Into { get; init; }

    /// <summary>Why the values are stored only by force.</summary>
    public string? Doubt { get; init; }

    public static ImportReport Create(DataFile file, IReadOnlyList<FoundSeries> shown) =>
        new(
            file.File,
            file.Format,
            file.Zone,
            [.. shown.Select(one => SeriesSummary.Create(one.Name, one.Unit, one.Samples, one.Missing))],
            [
                .. file.Notes,
                .. shown.Any(one => one.IsForecast)
                    ? ["It holds forecasts, which a daemon takes as such."]
                    : Array.Empty<string>(),
                .. shown.Any(one => one.IsStampedAtNoon && one.Values.Start != one.Samples[0].Time.Start)
                    ? ["Daily means have the time of their noon. In a series they count from midnight."]
                    : Array.Empty<string>(),
            ]
        );
}
