using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Web.Components.Charts;
using NodaTime;

namespace HydroDaemon.Web.Page.Plans;

/// <summary>The chart of what a plan expects of a series, beside what has happened.</summary>
internal static class ScenarioChart
{
    private static readonly Duration ShownPast = Duration.FromDays(120);

    // A year and a few days, so that the stage which completes the year is shown.
    private static readonly Duration ShownFuture = Duration.FromDays(370);

    /// <param name="measured">The series as it is known today, which may be long after the plan.</param>
    public static Chart Create(LivePlan plan, SeriesFan fan, string unit, TimeSeries measured, DateTimeZone zone)
    {
        var stageCount = Math.Max(1, plan.StageEnds.Count(end => end <= plan.At + ShownFuture));
        var stageEdges = Axis.ToCoordinates(plan.StageEnds.Take(stageCount).Prepend(plan.At));
        var shownTime = new Interval(plan.At - ShownPast, plan.StageEnds[stageCount - 1]);
        ChartSeries[] series =
        [
            CreateBand(fan, stageEdges),
            ChartSeries.CreateSteps("expected", SeriesStyle.Blue, stageEdges, fan.Mean.Take(stageCount)),
            CreateDailyMeans(measured, shownTime, zone),
        ];
        return new Chart($"Scenarios of {fan.Series}", Axis.ForTime(zone), new Axis(unit), series);
    }

    /// <summary>Creates a band that is flat within each stage, from a point at its start and one at its end.</summary>
    private static ChartSeries CreateBand(SeriesFan fan, double[] stageEdges)
    {
        var times = new List<double>();
        var lowerEdge = new List<double>();
        var upperEdge = new List<double>();
        for (var stage = 0; stage < stageEdges.Length - 1; stage++)
        {
            times.AddRange(stageEdges[stage], stageEdges[stage + 1]);
            lowerEdge.AddRange(fan.P10[stage], fan.P10[stage]);
            upperEdge.AddRange(fan.P90[stage], fan.P90[stage]);
        }

        return new ChartSeries("P10 to P90 of a stage", SeriesStyle.Blue, [.. times], [.. lowerEdge], Mark.Band)
        {
            Upper = [.. upperEdge],
        };
    }

    private static ChartSeries CreateDailyMeans(TimeSeries measured, Interval shownTime, DateTimeZone zone)
    {
        var times = new List<double>();
        var means = new List<double>();
        foreach (var day in CalendarStep.Day.PeriodsOverlapping(shownTime, zone))
        {
            if (measured.IsEmpty || day.Start >= measured.End)
            {
                break;
            }

            var average = measured.AverageOver(day);
            times.Add(Axis.ToCoordinate(day.Start));
            means.Add(average.Coverage > 0 ? average.Mean : double.NaN);
        }

        return new ChartSeries("what happened, by day", SeriesStyle.Ink, [.. times], [.. means]);
    }
}
