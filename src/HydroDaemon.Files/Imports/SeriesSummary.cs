using System.Runtime.InteropServices;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <summary>The figures by which a user checks that a series was read correctly.</summary>
/// <param name="Count">The number of values.</param>
/// <param name="Missing">The number of intervals without a value.</param>
/// <param name="First">The start of the first interval with a value.</param>
/// <param name="Last">The start of the last interval with a value.</param>
/// <param name="Steps">The lengths of its intervals as ISO 8601 durations, the most frequent first.</param>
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
    private const int MaxListedSteps = 3;

    // Days and months vary in length, also with the change to summer time.
    private const long MinDaySeconds = 23 * NodaConstants.SecondsPerHour;
    private const long MinMonthSeconds = 27 * NodaConstants.SecondsPerDay;
    private const double MeanDaysPerMonth = 30.4;

    public static SeriesSummary Create(string name, string? unit, ReadOnlySpan<Sample> samples, int missing)
    {
        if (samples.IsEmpty)
        {
            return new(name, unit, Count: 0, missing, First: null, Last: null, Min: null, Max: null, Mean: null, []);
        }

        var min = double.MaxValue;
        var max = double.MinValue;
        var sum = 0.0;
        foreach (var sample in samples)
        {
            min = Math.Min(min, sample.Value);
            max = Math.Max(max, sample.Value);
            sum += sample.Value;
        }

        var mean = WireJson.RoundToTenDigits(sum / samples.Length);
        var first = samples[0].Time.Start;
        var last = samples[^1].Time.Start;
        return new(name, unit, samples.Length, missing, first, last, min, max, mean, ListFrequentSteps(samples));
    }

    private static List<string> ListFrequentSteps(ReadOnlySpan<Sample> samples)
    {
        var countsBySeconds = new Dictionary<long, int>();
        foreach (var sample in samples)
        {
            ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(
                countsBySeconds,
                sample.End - sample.Start,
                out _
            );
            count++;
        }

        return countsBySeconds
            .OrderByDescending(step => step.Value)
            .Select(step => FormatStep(step.Key))
            .Distinct()
            .Take(MaxListedSteps)
            .ToList();
    }

    private static string FormatStep(long seconds)
    {
        if (seconds >= MinMonthSeconds)
        {
            var wholeDays = seconds / NodaConstants.SecondsPerDay;
            return $"P{Math.Round(wholeDays / MeanDaysPerMonth)}M";
        }

        if (seconds >= MinDaySeconds)
        {
            return $"P{Math.Round((double)seconds / NodaConstants.SecondsPerDay)}D";
        }

        if (seconds % NodaConstants.SecondsPerHour == 0)
        {
            return $"PT{seconds / NodaConstants.SecondsPerHour}H";
        }

        if (seconds % NodaConstants.SecondsPerMinute == 0)
        {
            return $"PT{seconds / NodaConstants.SecondsPerMinute}M";
        }

        return $"PT{seconds}S";
    }
}
