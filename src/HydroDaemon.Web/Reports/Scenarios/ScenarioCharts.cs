using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Web.Components.Charts;
using NodaTime;

namespace HydroDaemon.Web.Reports.Scenarios;

/// <summary>The charts of one series: its scenarios, and how well its model reproduces the real hours.</summary>
internal static class ScenarioCharts
{
    // A duration curve has a value in the middle of each percent of the hours.
    private const double FirstPercent = 0.5;
    private const double FirstLagHours = 1;

    public static IEnumerable<Chart> CreateAll(SeriesReportJson series, DateTimeZone zone)
    {
        yield return CreateStageChart(series, zone);
        foreach (var check in DurationCurveCheck.ListFor(series))
        {
            yield return CreateDurationCurveChart(series, check);
        }

        if (series.InSample is not null)
        {
            yield return CreateAutocorrelationChart(series, series.InSample);
        }
    }

    private static Chart CreateStageChart(SeriesReportJson series, DateTimeZone zone)
    {
        var ends = Axis.ToCoordinates(series.Fan.Select(stage => stage.End));
        double[] means = [.. series.Fan.Select(stage => stage.Mean)];
        double[] p10 = [.. series.Fan.Select(stage => stage.P10)];
        double[] p90 = [.. series.Fan.Select(stage => stage.P90)];
        return new Chart(
            $"{series.Name}: stage means",
            Axis.ForTime(zone),
            new Axis(series.Unit),
            [
                new ChartSeries("mean", SeriesStyle.Blue, ends, means),
                new ChartSeries("P10 to P90", SeriesStyle.Blue, ends, p10, Mark.Band) { Upper = p90 },
            ]
        );
    }

    private static Chart CreateDurationCurveChart(SeriesReportJson series, DurationCurveCheck check) =>
        new(
            $"{series.Name}: duration curve {check.Name}",
            new Axis("% of hours"),
            new Axis(DurationCurveCheck.GetUnit(series)),
            CreateComparison(check.Result.Real, check.Result.Simulated, FirstPercent)
        );

    private static Chart CreateAutocorrelationChart(SeriesReportJson series, HourlyCheckJson check) =>
        new(
            $"{series.Name}: autocorrelation",
            new Axis("hours apart"),
            new Axis("correlation"),
            CreateComparison(check.RealAutocorrelation, check.SimulatedAutocorrelation, FirstLagHours)
        );

    /// <summary>Creates a line of real and a line of simulated values, whose points lie 1 apart.</summary>
    private static ChartSeries[] CreateComparison(double[] real, double[] simulated, double firstX) =>
        [
            new("real", SeriesStyle.Ink, [.. real.Select((_, i) => firstX + i)], real),
            new("simulated", SeriesStyle.Orange, [.. simulated.Select((_, i) => firstX + i)], simulated),
        ];
}
