using HydroDaemon.Files.Formats.Released;

namespace HydroDaemon.Web.Reports.Scenarios;

/// <summary>A comparison of the real and the simulated hourly duration curve of a series.</summary>
/// <param name="Name">Says whether the model was fitted on the hours that are compared.</param>
internal sealed record DurationCurveCheck(string Name, HourlyCheckJson Result)
{
    public static IEnumerable<DurationCurveCheck> ListFor(SeriesReportJson series)
    {
        if (series.InSample is not null)
        {
            yield return new DurationCurveCheck("in sample", series.InSample);
        }

        if (series.OutOfSample is not null)
        {
            yield return new DurationCurveCheck("out of sample", series.OutOfSample);
        }
    }

    /// <summary>Gives the unit of the curves. A series that has a capacity, such as wind, is compared as a share of it.</summary>
    public static string GetUnit(SeriesReportJson series) =>
        series.Parameters.ContainsKey("capacity") ? "% of capacity" : series.Unit;
}
