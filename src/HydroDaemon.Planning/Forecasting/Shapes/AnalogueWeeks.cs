using System.Collections.Concurrent;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Shapes;

/// <summary>Gives a future week several courses that it could take, each in the order of a real week.</summary>
/// <remarks>
/// A mean of past weeks has neither windy days nor price spikes, and a single past week may be an odd one. An analogue
/// therefore takes only its order from a past week of the same season, and its values from the mean duration curve: the
/// hour that was the k-th highest in that week gets the k-th highest value of the curve. All series take the same past
/// week, so prices are low when the wind blows. Every analogue has the spread that <see cref="HourBands"/> have too.
/// </remarks>
internal sealed class AnalogueWeeks
{
    /// <summary>How many analogues a week has. Two years have about as many weeks that are close to its season.</summary>
    public const int Count = 6;

    private readonly HourlyShapes shapes;
    private readonly int seriesCount;

    // For each past week, its shapes by series in rising order. A series that has gaps in the week has a null row.
    private readonly Dictionary<LocalDate, double[]?[]> durationCurves;

    private readonly List<PastWeek> completeWeeks;
    private readonly ConcurrentDictionary<LocalDate, double[][][]> analoguesByMonday = [];

    public AnalogueWeeks(HourlyShapes shapes, int seriesCount)
    {
        this.shapes = shapes;
        this.seriesCount = seriesCount;
        durationCurves = shapes.PastWeeks.ToDictionary(
            week => week.Monday,
            week => Array.ConvertAll(week.ByHour, ToDurationCurve)
        );
        completeWeeks = [.. shapes.PastWeeks.Where(week => IsComplete(week.ByHour[shapes.RankingSeries!.Value]))];
    }

    /// <summary>The shapes of a day's week, by analogue, series and hour of the week.</summary>
    public double[][][] ShapesOn(LocalDate day) => analoguesByMonday.GetOrAdd(WeekHours.MondayOf(day), CreateAnalogues);

    private static bool IsComplete(double[]? shape) => shape is not null && !shape.Any(double.IsNaN);

    private static double[]? ToDurationCurve(double[]? shape) => IsComplete(shape) ? [.. shape!.Order()] : null;

    /// <summary>Gives the hours of a past week the values of a duration curve, rank by rank.</summary>
    private static double[] ArrangeLike(double[] pastShape, double[] durationCurve)
    {
        var risingHours = Enumerable.Range(0, pastShape.Length).OrderBy(hour => pastShape[hour]);

        var arranged = new double[pastShape.Length];
        foreach (var (rank, hour) in risingHours.Index())
        {
            arranged[hour] = durationCurve[rank];
        }

        return arranged;
    }

    private double[][][] CreateAnalogues(LocalDate monday)
    {
        var typical = shapes.HourShapesOn(monday);
        if (completeWeeks.Count == 0)
        {
            return [.. Enumerable.Repeat(typical, Count)];
        }

        var midweek = WeekHours.MidweekOf(monday);
        var meanCurves = shapes.AveragePastWeeks(
            midweek,
            week => durationCurves[week.Monday],
            seriesCount,
            HourBands.HoursPerWeek
        );
        var likeWeeks = completeWeeks.OrderByDescending(week => week.LikenessToSeasonOf(midweek)).Take(Count).ToList();

        var analogues = new double[Count][][];
        for (var analogue = 0; analogue < Count; analogue++)
        {
            var week = likeWeeks[analogue % likeWeeks.Count];
            analogues[analogue] = new double[seriesCount][];
            foreach (var (series, pastShape) in week.ByHour.Index())
            {
                analogues[analogue][series] = IsComplete(pastShape)
                    ? ArrangeLike(pastShape!, meanCurves[series])
                    : typical[series];
            }
        }

        return analogues;
    }
}
