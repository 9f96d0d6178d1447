using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Service.Projection.Norms;

/// <summary>Remembers a series day by day, so that new values can be judged by it. Any thread may use it.</summary>
internal sealed class SeriesPast
{
    private readonly Lock gate = new();
    private readonly DayLog measurements = new();
    private readonly DayLog forecasts = new();
    private readonly DayLog curves = new();

    // A history is summed up at the first check, since most commands never check a message.
    private TimeSeries? newHistory;

    /// <summary>Sums up the quotes of a forward curve as if they were the values of the day of its issue.</summary>
    public static DaySummary SummarizeCurve(ForwardQuote[] quotes, Instant issuedAt, DateTimeZone zone)
    {
        var second = issuedAt.ToUnixTimeSeconds();
        var samples = Array.ConvertAll(quotes, quote => new Sample(second, second + 1, quote.Price));
        return DaySummary.Summarize(DaySummary.GetDayNumber(second, zone), samples, runBefore: default);
    }

    public void SetHistory(TimeSeries history)
    {
        lock (gate)
        {
            newHistory = history;
        }
    }

    public void AddValues(ReadOnlySpan<Sample> samples, bool isForecast, DateTimeZone zone, ValueStatus status)
    {
        lock (gate)
        {
            var log = isForecast ? forecasts : measurements;
            foreach (var day in log.Summarize(samples, zone))
            {
                Add(log, day, status);
            }
        }
    }

    public void AddCurve(DaySummary curve, ValueStatus status)
    {
        lock (gate)
        {
            Add(curves, curve, status);
        }
    }

    /// <summary>Reads the days by which values are judged, while no other thread changes them.</summary>
    /// <param name="isForecast">A forecast is judged by the measurements, or else by the earlier forecasts.</param>
    public T ReadDays<T>(bool isForecast, DateTimeZone zone, Func<DayLog, T> read)
    {
        lock (gate)
        {
            if (newHistory is not null)
            {
                measurements.SetHistory(DaySummary.SummarizeByDay(newHistory.Samples, zone, runBefore: default));
                newHistory = null;
            }

            return read(isForecast && measurements.IsEmpty ? forecasts : measurements);
        }
    }

    /// <summary>Reads the forward curves by the day of their issue, while no other thread changes them.</summary>
    public T ReadCurves<T>(Func<DayLog, T> read)
    {
        lock (gate)
        {
            return read(curves);
        }
    }

    private static void Add(DayLog log, DaySummary values, ValueStatus status)
    {
        switch (status)
        {
            case ValueStatus.Accepted:
                log.Accept(values);
                break;
            case ValueStatus.Held:
                log.Hold(values);
                break;
            case ValueStatus.Discarded:
                log.Discard(values);
                break;
        }
    }
}
