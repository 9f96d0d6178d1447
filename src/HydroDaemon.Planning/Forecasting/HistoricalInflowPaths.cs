using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Makes inflow paths straight from the flows of earlier years.</summary>
/// <remarks>
/// Paths are indexed by stage and path. Only the ratios between the paths of a stage matter, because
/// <see cref="JointPathSimulator"/> scales them to the mean 1. All flows here include the series' shift.
/// </remarks>
internal static class HistoricalInflowPaths
{
    // Avoids 0 / 0 for a river that never deviates from its seasons.
    private const double VarianceFloor = 1e-12;

    /// <summary>
    /// Lets each path replay the history from one start year, which is the same for all gauges. The paths start out
    /// together, and take on the spread of those years as fast as the daily model forgets today's flow.
    /// </summary>
    public static double[][] FromPastYears(SeriesModel model, IReadOnlyList<Interval> stages, int pathCount)
    {
        var paths = new double[stages.Count][];
        foreach (var (t, stage) in stages.Index())
        {
            // Raising the flows to a power multiplies the standard deviation of their logarithms by it.
            var spreadShare = ComputeShareOfFullSpread(model, stage);
            var flows = Array.ConvertAll(GetFlowsByStartYear(model, stage), flow => Math.Pow(flow, spreadShare));
            paths[t] = [.. Enumerable.Range(0, pathCount).Select(path => flows[path % flows.Length])];
        }

        return paths;
    }

    /// <summary>
    /// Draws from Abgottspon's inflow levels (section 7.3), independently in each stage. The levels are equally likely,
    /// and evenly spaced from the driest year to the wettest.
    /// </summary>
    public static double[][] FromInflowLevels(
        SeriesModel model,
        IReadOnlyList<Interval> stages,
        int pathCount,
        int levelCount,
        RandomStreams randomStreams
    )
    {
        var stepsBetweenLevels = Math.Max(1.0, levelCount - 1);
        var paths = new double[stages.Count][];
        foreach (var (t, stage) in stages.Index())
        {
            var flows = GetFlowsByStartYear(model, stage);
            var driest = flows.Min();
            var wettest = flows.Max();
            paths[t] = new double[pathCount];
            for (var path = 0; path < pathCount; path++)
            {
                var level = path % levelCount;
                paths[t][path] = double.Lerp(driest, wettest, level / stepsBetweenLevels);
            }

            randomStreams.CreateRandom("levels", stage.End).Shuffle(paths[t]);
        }

        return paths;
    }

    /// <summary>The daily model's standard deviation in the middle of a stage, over that in the long run.</summary>
    private static double ComputeShareOfFullSpread(SeriesModel model, Interval stage)
    {
        var fast = model.Factors.Fast;
        var slow = model.Factors.Slow;
        var daysAhead = (stage.Start + (stage.Duration / 2) - model.ModelledFrom).TotalDays;
        var variance = fast.VarianceAfter(daysAhead) + slow.VarianceAfter(daysAhead);
        return Math.Sqrt(variance / (fast.Variance + slow.Variance + VarianceFloor));
    }

    /// <summary>
    /// Finds the mean flow on a stage's dates for each start year, the latest first. A replay that reaches the end of
    /// the history goes on with its beginning. A year with a gap takes the mean of the other years.
    /// </summary>
    private static double[] GetFlowsByStartYear(SeriesModel model, Interval stage)
    {
        var history = model.Fit.Days;
        var yearCount = Math.Max(1, history.Values.Length / 365);
        var firstDay = model.Zone.DateOf(stage.Start);
        var dayCount = Math.Max(1, (int)Math.Round(stage.Duration.TotalDays));

        // The stage must be moved back by at least this many years to end within the history.
        var daysBeyondHistory = Period.DaysBetween(history.Last, firstDay.PlusDays(dayCount - 1));
        var minYearsBack = Math.Max(0, (int)Math.Ceiling(daysBeyondHistory / 365.25));

        var flows = new double[yearCount];
        for (var startYear = 0; startYear < yearCount; startYear++)
        {
            // A replay goes back by the same number of years in all stages, until it must wrap around.
            var yearsBack = minYearsBack + NonNegativeRemainder(startYear - minYearsBack, yearCount);
            var meanFlow = history.MeanOver(firstDay.PlusYears(-yearsBack), dayCount);
            flows[startYear] = model.Fit.ShiftedValue(meanFlow);
        }

        var meanOfYears = flows.Where(double.IsFinite).DefaultIfEmpty(1).Average();
        return Array.ConvertAll(flows, flow => double.IsFinite(flow) ? flow : meanOfYears);
    }

    private static int NonNegativeRemainder(int value, int divisor) => ((value % divisor) + divisor) % divisor;
}
