using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Web.Page.Data;

/// <summary>The measured values of a series, and how much of the time they cover.</summary>
internal sealed record SeriesCoverage(string Name, string Unit, DateTimeZone Zone, TimeSeries Values, bool IsStale)
{
    /// <summary>
    /// Lists the series of all cases. One that several cases share is taken as the first of them has it.
    /// </summary>
    public static List<SeriesCoverage> ListAll(JournalProjection projection, Instant now)
    {
        var coverages = new List<SeriesCoverage>();
        foreach (var planningCase in projection.Catalogue.Cases)
        {
            foreach (var definition in planningCase.Live.Series)
            {
                if (!coverages.Exists(listed => listed.Name == definition.Name))
                {
                    coverages.Add(Create(projection, definition, planningCase.Live.TimeZone, now));
                }
            }
        }

        return coverages;
    }

    /// <summary>Gives the share of the time from the first value to the last that has values.</summary>
    public string FormatCoveredShare()
    {
        // The share is rounded down, so that a series with a gap never shows 100.0 %.
        var share = Values.AverageOver(new Interval(Values.Start, Values.End)).Coverage;
        var perMille = Math.Floor(1000 * share);
        return $"{perMille / 10:0.0} %";
    }

    /// <summary>Lists the share of each day that has values, for a number of days that ends with today.</summary>
    public List<double> ListDailyShares(Instant now, int dayCount)
    {
        var start = now.PlusLocalDays(1 - dayCount, Zone);
        var days = CalendarStep.Day.PeriodsFrom(start, Zone).Take(dayCount);
        return [.. days.Select(day => Values.AverageOver(day).Coverage)];
    }

    private static SeriesCoverage Create(
        JournalProjection projection,
        SeriesDefinition definition,
        DateTimeZone zone,
        Instant now
    )
    {
        var series = projection.GetSeries(definition);
        var values = series.GetKnownAt(definition, zone, now).Measured;
        var isStale = series.GetAgeAt(definition, zone, now).Age.IsStale;
        return new SeriesCoverage(definition.Name, definition.Unit, zone, values, isStale);
    }
}
