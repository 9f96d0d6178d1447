using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <summary>A series of a file, in the file's own unit.</summary>
/// <param name="Unit">The unit, or null if neither the file nor the user names one.</param>
/// <param name="Samples">The values, with the times that the file gives them.</param>
/// <param name="Missing">The number of intervals without a value: empty cells and absent rows.</param>
internal sealed record FoundSeries(string Name, string? Unit, Sample[] Samples, int Missing)
{
    // The day on which summer time starts has only 23 hours.
    private const long ShortestDaySeconds = 23 * NodaConstants.SecondsPerHour;

    private const long HalfDaySeconds = NodaConstants.SecondsPerDay / 2;

    /// <summary>Other names by which it can be asked for.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>Whether it is taken only when asked for by name, as a second auction is.</summary>
    public bool IsSecondary { get; init; }

    public bool IsForecast { get; init; }

    /// <summary>Whether the mean of a day has the time of its noon.</summary>
    public bool IsStampedAtNoon { get; init; }

    /// <summary>What is wrong with its column, if anything. The file's other series can still be used.</summary>
    public InputException? Fault { get; init; }

    /// <summary>The values as a case takes them, with daily means counted from midnight.</summary>
    public TimeSeries Values => new(IsStampedAtNoon ? Array.ConvertAll(Samples, MoveDayToMidnight) : Samples);

    private static Sample MoveDayToMidnight(Sample sample)
    {
        if (sample.End - sample.Start < ShortestDaySeconds)
        {
            return sample;
        }

        return new Sample(sample.Start - HalfDaySeconds, sample.End - HalfDaySeconds, sample.Value);
    }
}
