using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Files.Imports;

/// <summary>A series of a file, in the file's own unit.</summary>
/// <param name="Missing">The intervals without a value: empty cells and absent rows.</param>
internal sealed record FoundSeries(string Name, string? Unit, Sample[] Samples, int Missing)
{
    /// <summary>Other names by which it can be asked for.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>Whether it is taken only when asked for by name, as a second auction is.</summary>
    public bool IsSecondary { get; init; }

    public bool IsForecast { get; init; }

    /// <summary>Whether the mean of a day has the time of its noon.</summary>
    public bool IsStampedAtNoon { get; init; }

    /// <summary>What is wrong with its column. The others can still be used.</summary>
    public InputException? Fault { get; init; }

    public TimeSeries Values =>
        new(
            !IsStampedAtNoon
                ? Samples
                : Array.ConvertAll(Samples, sample =>
                    sample.End - sample.Start >= 23 * 3600
                        ? new Sample(sample.Start - (Stamp.Day / 2), sample.End - (Stamp.Day / 2), sample.Value)
                        : sample
                )
        );
}
