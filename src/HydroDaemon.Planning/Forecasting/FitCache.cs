using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>
/// Keeps the latest fit of each model. Models are fitted on whole months, so one fit serves until the month ends or the
/// past is revised. A fit is reused only for the very same data, so the cache changes no result.
/// </summary>
internal static class FitCache
{
    // Bounds the memory of a process that sees ever new series. Beyond it, the cache starts afresh.
    private const int MaxEntries = 500;

    private static readonly ConcurrentDictionary<CacheKey, CachedFit> Entries = [];

    /// <summary>Identifies a series by all that its fit depends on, besides the data.</summary>
    public static string KeyOf(SeriesDefinition series, DateTimeZone zone) =>
        $"{series.Name}\n{series.Kind}\n{zone.Id}";

    /// <summary>Returns the cached fit if it was made from the same data, and otherwise fits anew.</summary>
    /// <param name="key">All that the fit depends on, besides the data.</param>
    public static T GetOrFit<T>(string key, TimeSeries[] data, Func<T> fit)
        where T : class
    {
        var cacheKey = new CacheKey(typeof(T), key);
        if (Entries.TryGetValue(cacheKey, out var cached) && AreIdentical(cached.Data, data))
        {
            return (T)cached.Fit;
        }

        if (Entries.Count > MaxEntries)
        {
            Entries.Clear();
        }

        var newFit = fit();
        Entries[cacheKey] = new CachedFit(data, newFit);
        return newFit;
    }

    private static bool AreIdentical(TimeSeries[] first, TimeSeries[] second) =>
        first.Length == second.Length && first.Zip(second).All(pair => HaveSameBytes(pair.First, pair.Second));

    private static bool HaveSameBytes(TimeSeries first, TimeSeries second) =>
        MemoryMarshal.AsBytes(first.Samples).SequenceEqual(MemoryMarshal.AsBytes(second.Samples));

    /// <summary>A series can have models of several types, so the type is part of the key.</summary>
    private readonly record struct CacheKey(Type ModelType, string Key);

    /// <summary>Holds a fit with the data that it was made from.</summary>
    private sealed record CachedFit(TimeSeries[] Data, object Fit);
}
