using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection.Norms;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.SeriesChecks;

/// <summary>Tells a fault of a feed from a real extreme, by what the series itself has been like.</summary>
internal sealed class SeriesCheck(SeriesDefinition series, SeriesPast past, DateTimeZone zone)
{
    // Years of real values have a few odd days, which must not keep their file out. Such days hardly move a forecast.
    private const int DaysPerToleratedOddDay = 500;

    // The end of a file sets the forecast, and no later values speak for it.
    private const int LastDaysWithoutTolerance = 7;

    /// <summary>Returns why the values of a message or a file should wait for an operator, or null.</summary>
    public string? GetQuarantineReason(Sample[] samples, bool isForecast, Instant now)
    {
        if (samples is not [.., var last])
        {
            return null;
        }

        if (!isForecast && last.Time.Start > now + GetMaxKnownAhead(series.Kind))
        {
            var time = WireJson.FormatTime(last.Time.Start);
            return $"it has a value for {time}, which cannot be known yet, and is not marked as a forecast";
        }

        if (DaySummary.GetDayNumber(samples[0].Start, zone) == DaySummary.GetDayNumber(last.Start, zone))
        {
            return past.ReadDays(isForecast, zone, log => CheckOneDay(log, samples, isForecast));
        }

        var copy = past.ReadDays(isForecast, zone, log => new DayLog(log));
        return CheckManyDays(copy, samples, isForecast);
    }

    // Prices are fixed ahead of their delivery: energy by up to a month, and reserve by up to a year.
    private static Duration GetMaxKnownAhead(SeriesKind kind) =>
        kind switch
        {
            SeriesKind.Price => Duration.FromDays(35),
            SeriesKind.ReservePrice => Duration.FromDays(400),
            _ => Duration.FromDays(2),
        };

    private string? CheckOneDay(DayLog log, Sample[] samples, bool isForecast)
    {
        var day = log.Summarize(samples, zone)[0];
        return ImpossibleValues.Check(series, day, log.GetNorm(day.Day)) ?? FindOddity(log, day, isForecast);
    }

    /// <summary>Judges the days in turn. Where the series has no values, each good day speaks for the next.</summary>
    private string? CheckManyDays(DayLog log, Sample[] samples, bool isForecast)
    {
        var days = log.Summarize(samples, zone);
        var toleratedDays = days.Count / DaysPerToleratedOddDay;
        var oddDays = 0;
        string? firstOddity = null;
        foreach (var (index, day) in days.Index())
        {
            if (ImpossibleValues.Check(series, day, log.GetNorm(day.Day)) is { } reason)
            {
                return AddTime(reason, day);
            }

            if (FindOddity(log, day, isForecast) is { } oddity)
            {
                firstOddity ??= AddTime(oddity, day);
                oddDays++;
                if (index >= days.Count - LastDaysWithoutTolerance)
                {
                    return AddTime(oddity, day);
                }

                if (oddDays > toleratedDays)
                {
                    return firstOddity;
                }
            }
            else if (log.Find(day.Day) is null)
            {
                log.Accept(day);
            }
        }

        return null;
    }

    private string AddTime(string reason, DaySummary day) =>
        $"on {Instant.FromUnixTimeSeconds(day.Start).InZone(zone).Date:uuuu-MM-dd}, {reason}";

    private string? FindOddity(DayLog log, DaySummary day, bool isForecast)
    {
        if (DeadFeed.Check(series, day, log, zone, isForecast) is { } reason)
        {
            return reason;
        }

        var norm = log.GetNorm(day.Day);
        var jump = Rises.Find(series, day, norm) ?? Falls.Find(series, day, log);
        return jump is null || Confirmation.Confirms(log, day, jump) ? null : jump.Describe(series.Unit);
    }
}
