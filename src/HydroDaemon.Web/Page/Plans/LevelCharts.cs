using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Series;
using HydroDaemon.Web.Components.Charts;
using NodaTime;

namespace HydroDaemon.Web.Page.Plans;

/// <summary>Charts of a lake's targets and their band, with its release limits, another plan's targets and the measured levels.</summary>
internal sealed class LevelCharts(NamedPlan shown, NamedPlan? compared, DateTimeZone zone)
{
    private static readonly Duration MeasuredPast = Duration.FromDays(60);
    private static readonly Duration NextWeeks = Duration.FromDays(45);

    public Chart CreateForHorizon(ReservoirPlan lake, IEnumerable<MeasuredLevel> measurements)
    {
        var series = ListSeries(lake, measurements, until: Instant.MaxValue);
        return new Chart($"Level of {lake.Name}", Axis.ForTime(zone), new Axis(lake.Unit), series);
    }

    public Chart CreateForNextWeeks(ReservoirPlan lake, IEnumerable<MeasuredLevel> measurements)
    {
        var series = ListSeries(lake, measurements, until: shown.Plan.At + NextWeeks);
        var levelAxis = new Axis(lake.Unit, FromZero: false);
        return new Chart($"Level of {lake.Name}: the next weeks", Axis.ForTime(zone), levelAxis, series);
    }

    private List<ChartSeries> ListSeries(ReservoirPlan lake, IEnumerable<MeasuredLevel> measurements, Instant until)
    {
        var targets = ListTargets(shown.Plan, lake, until);
        List<ChartSeries> series = [CreateBand(targets), CreateMeanLine(shown.Name, SeriesStyle.Blue, targets)];

        if (compared?.Plan.FindReservoir(lake.Name) is { } comparedLake)
        {
            var comparedTargets = ListTargets(compared.Plan, comparedLake, until);
            series.Add(CreateMeanLine(compared.Name, SeriesStyle.Orange, comparedTargets));
        }

        series.AddRange(ListReleaseLimits(lake, targets));

        var from = shown.Plan.At - MeasuredPast;
        var shownLevels = measurements.Where(level => level.Time > from && level.Time <= until).ToList();
        series.Add(CreateDots(LevelExtremes.Select(shownLevels)));
        return series;
    }

    /// <summary>Draws each kind of release limit as steps, each of which ends at the target that it belongs to.</summary>
    private IEnumerable<ChartSeries> ListReleaseLimits(ReservoirPlan lake, List<TimedTarget> targets)
    {
        var edges = Axis.ToCoordinates(targets.Select(target => target.Time));
        var limits = shown.Plan.ReleaseLimits.Where(limit =>
            limit.Reservoir == lake.Name && limit.Time <= targets[^1].Time
        );
        foreach (var limitsOfKind in limits.GroupBy(limit => limit.Kind))
        {
            var levelsByTime = limitsOfKind.ToLookup(limit => limit.Time, limit => limit.Level);
            var levels = targets.Skip(1).Select(target => levelsByTime[target.Time].DefaultIfEmpty(double.NaN).Max());
            var style = limitsOfKind.Key == ReleaseLimitKind.MustRelease ? SeriesStyle.Pink : SeriesStyle.Red;
            yield return ChartSeries.CreateSteps(
                ReleaseLimitTable.DescribeKind(limitsOfKind.Key),
                style,
                edges,
                levels
            );
        }
    }

    /// <summary>Lists the level from which a plan starts, and then its targets.</summary>
    private static List<TimedTarget> ListTargets(LivePlan plan, ReservoirPlan lake, Instant until) =>
        [lake.InterpolateTarget(plan.At, plan.At), .. lake.Targets.Where(target => target.Time <= until)];

    private static ChartSeries CreateBand(List<TimedTarget> targets)
    {
        var times = Axis.ToCoordinates(targets.Select(target => target.Time));
        double[] lowerEdge = [.. targets.Select(target => target.P10)];
        double[] upperEdge = [.. targets.Select(target => target.P90)];
        return new ChartSeries("P10 to P90", SeriesStyle.Blue, times, lowerEdge, Mark.Band) { Upper = upperEdge };
    }

    private static ChartSeries CreateMeanLine(string name, SeriesStyle style, List<TimedTarget> targets)
    {
        var times = Axis.ToCoordinates(targets.Select(target => target.Time));
        return new ChartSeries(name, style, times, [.. targets.Select(target => target.Mean)]);
    }

    private static ChartSeries CreateDots(List<MeasuredLevel> measurements)
    {
        var times = Axis.ToCoordinates(measurements.Select(level => level.Time));
        double[] levels = [.. measurements.Select(level => level.Value)];
        return new ChartSeries("measured", SeriesStyle.Ink, times, levels, Mark.Dots);
    }
}
