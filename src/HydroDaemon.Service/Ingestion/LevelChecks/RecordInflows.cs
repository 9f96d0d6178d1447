using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.LevelChecks;

/// <summary>Finds the highest natural inflow that each reservoir has had at this time of the year.</summary>
internal static class RecordInflows
{
    private const double DaysPerYear = 365.2425;

    // The season reaches this far to either side of today, and is known once its values cover as many days.
    private const double SeasonDays = 30;

    // An inflow that the case gives as a number is a mean, and a wet day brings a multiple of it.
    private const double RecordPerMean = 3;

    // Where nothing tells the season's inflow, it is taken to be able to fill the lake in ten days.
    private const double HoursToFillByUnknownInflow = 240;

    /// <summary>By reservoir, the record in its content per hour.</summary>
    public static double[] Find(JournalProjection projection, Case planningCase, Instant now)
    {
        var live = planningCase.Live;
        var records = new List<double>();
        foreach (var lake in planningCase.Portfolio.Reservoirs)
        {
            if (lake.Inflow is not SeriesParameter gauge)
            {
                records.Add(RecordPerMean * Math.Max(0, lake.Inflow.MaxValue ?? 0) * lake.Unit.ContentPerFlowHour);
                continue;
            }

            var series = live.FindSeries(gauge.Series)!;
            var measured = projection.GetSeries(series).GetKnownAt(series, live.TimeZone, now).Measured;
            records.Add(FindRecord(lake, gauge, measured, now));
        }

        return [.. records];
    }

    private static double FindRecord(Reservoir lake, SeriesParameter gauge, TimeSeries measured, Instant now)
    {
        var today = now.ToUnixTimeSeconds();
        var highest = 0.0;
        var highestInSeason = 0.0;
        var daysInSeason = 0.0;
        foreach (var sample in measured.Samples)
        {
            highest = Math.Max(highest, sample.Value);
            if (Math.Abs(Math.IEEERemainder(ToDays(sample.Start - today), DaysPerYear)) <= SeasonDays)
            {
                highestInSeason = Math.Max(highestInSeason, sample.Value);
                daysInSeason += ToDays(sample.End - sample.Start);
            }
        }

        var contentPerGaugeHour = Math.Abs(gauge.Scale) * lake.Unit.ContentPerFlowHour;
        if (daysInSeason >= SeasonDays)
        {
            return highestInSeason * contentPerGaugeHour;
        }

        return Math.Max(highest * contentPerGaugeHour, (lake.MaxLevel.MaxValue ?? 0) / HoursToFillByUnknownInflow);
    }

    private static double ToDays(long seconds) => seconds / (double)NodaConstants.SecondsPerDay;
}
