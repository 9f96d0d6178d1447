using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>
/// Models are fitted on whole months, so one fit serves until the month ends or the past is revised.
/// It is used again only for the very same data, so remembering it changes no result.
/// </summary>
internal static class FitCache
{
    private const int MostKept = 500;

    private static readonly ConcurrentDictionary<(Type, string), (TimeSeries[] Data, object Fit)> Kept = [];

    /// <summary>The part of a history that is fitted: up to the first of its last month, unless that leaves less than a year.</summary>
    public static TimeSeries SelectFitWindow(SeriesDefinition series, TimeSeries history, DateTimeZone zone)
    {
        var end = CalendarStep.Month.PeriodContaining(history.End, zone).Start;
        var window = history.EndingBy(end).EndingAfter(end - series.HistoryWindow + Duration.FromDays(31));
        return !window.IsEmpty && window.End - window.Start >= Duration.FromDays(365)
            ? window
            : history.EndingAfter(history.End - series.HistoryWindow);
    }

    /// <param name="key">All that the fit depends on, besides the data.</param>
    public static T GetOrFit<T>(string key, TimeSeries[] data, Func<T> fit)
        where T : class
    {
        if (
            Kept.TryGetValue((typeof(T), key), out var kept)
            && kept.Data.Length == data.Length
            && kept.Data.Zip(data)
                .All(pair =>
                    MemoryMarshal.AsBytes(pair.First.Samples).SequenceEqual(MemoryMarshal.AsBytes(pair.Second.Samples))
                )
        )
        {
            return (T)kept.Fit;
        }

        if (Kept.Count > MostKept)
        {
            Kept.Clear();
        }

        var fresh = fit();
        Kept[(typeof(T), key)] = (data, fresh);
        return fresh;
    }
}
