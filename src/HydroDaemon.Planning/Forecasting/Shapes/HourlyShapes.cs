using System.Collections.Concurrent;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Shapes;

/// <summary>Tells how the hours of a week typically differ from its mean, for each series.</summary>
/// <remarks>
/// A shape is relative: an hour's value is <c>mean + shape · (|mean| + shift)</c>. The shapes are a weighted average of
/// the last two years' weeks, in which recent weeks count most, and those of the same season count double. They come
/// by hour of the week, and by cell: see <see cref="HourBands"/>. Water has no hourly course, so its shape is 0.
/// </remarks>
internal sealed class HourlyShapes
{
    /// <summary>How many weeks before the latest one are averaged.</summary>
    public const int LookBackWeeks = 104;

    // A shorter half-life follows a changing market sooner, but averages over fewer weeks.
    private const double HalfLifeWeeks = 26;

    // A week's weight falls with this power of the share of its hours that are known, so broken weeks hardly count.
    private const double CoverageExponent = 4;

    // A week needs a day of values to have a shape. A day on which the clocks go forward has 23 hours.
    private const int MinKnownHours = 23;

    // A weekday's level divides its shape, so it counts as at least this share of the week's.
    private const double MinDayLevel = 0.3;

    private const int HoursPerWeek = HourBands.HoursPerWeek;
    private const int SecondsPerHour = NodaConstants.SecondsPerHour;

    // By hour of the week, 1 in a peak hour and 0 in any other.
    private static readonly double[] PeakIndicator =
    [
        .. Enumerable.Range(0, HoursPerWeek).Select(hour => PeakHours.Contains(hour) ? 1.0 : 0),
    ];

    private readonly DateTimeZone zone;
    private readonly int seriesCount;
    private readonly List<PastWeek> pastWeeks = [];

    // Caches the shapes by series and hour of the week, for each week that has been asked for.
    private readonly ConcurrentDictionary<LocalDate, double[][]> hourShapesByMonday = [];

    /// <param name="sources">By series, the hourly values to learn from.</param>
    /// <param name="splitBySecondSeries">
    /// Whether each band is halved by a second series, such as wind behind the same connection.
    /// </param>
    public HourlyShapes(IReadOnlyList<SeriesModel> models, IReadOnlyList<TimeSeries> sources, bool splitBySecondSeries)
    {
        zone = models.Count > 0 ? models[0].Zone : DateTimeZone.Utc;
        seriesCount = models.Count;

        var candidates = Enumerable
            .Range(0, models.Count)
            .Where(series => !models[series].Definition.IsWater)
            .OrderBy(series => GetRankingPriority(models[series].Definition.Kind))
            .ToList();
        if (candidates.Count == 0)
        {
            return;
        }

        var splittingSeries = splitBySecondSeries ? FindSplittingSeries(models, candidates) : null;
        var bands = new HourBands(candidates[0], splittingSeries);
        RankingSeries = bands.RankingSeries;
        CellsPerBand = bands.CellsPerBand;
        LearnPastWeeks(models, sources, bands);
    }

    /// <inheritdoc cref="HourBands.Ends"/>
    public static IReadOnlyList<double> BandEnds => HourBands.Ends;

    /// <summary>The series by which hours are ranked, or null if none has an hourly course.</summary>
    public int? RankingSeries { get; }

    /// <summary>Two if the bands are halved by a second series, and otherwise one.</summary>
    public int CellsPerBand { get; } = 1;

    /// <summary>The weeks from which the shapes are learnt, the latest first.</summary>
    public IReadOnlyList<PastWeek> PastWeeks => pastWeeks;

    /// <summary>The shapes in the season of a day's week, by series and hour of the week.</summary>
    public double[][] HourShapesOn(LocalDate day) =>
        hourShapesByMonday.GetOrAdd(WeekHours.MondayOf(day), AverageHourShapes);

    /// <summary>
    /// The shapes in a day's season, by series and cell. One more row, after those of the series, gives the share of
    /// peak hours in each cell.
    /// </summary>
    public double[][] BandShapesOn(LocalDate day) =>
        AveragePastWeeks(day, week => week.ByCell, rowCount: seriesCount + 1, rowLength: BandEnds.Count * CellsPerBand);

    /// <summary>
    /// A series' expectation in one hour. Where only the day's mean is known or modelled, the typical course of the
    /// day is added to it.
    /// </summary>
    public double ExpectedInHour(SeriesModel model, int series, Interval hour)
    {
        var mean = model.ExpectedOver(hour);
        if (model.IsKnownByTheHour(hour))
        {
            return mean;
        }

        // The forward curve was fitted to shapes of this size, so its shift must not scale them.
        var forwardShift = model.ForwardAdjustment?.MeanShiftOver(zone.DateOf(hour.Start), hour) ?? 0;
        var scale = Math.Abs(mean - forwardShift) + model.Shift;
        return mean + (GetShapeWithinDay(series, hour.Start) * scale);
    }

    /// <summary>Hours are ranked by a price if there is one, else by a demand, and else by any other series.</summary>
    private static int GetRankingPriority(SeriesKind kind) =>
        kind switch
        {
            SeriesKind.Price => 0,
            SeriesKind.Demand => 1,
            _ => 2,
        };

    /// <summary>Finds the first candidate after the ranking series that is not a price.</summary>
    private static int? FindSplittingSeries(IReadOnlyList<SeriesModel> models, List<int> candidates)
    {
        foreach (var series in candidates.Skip(1))
        {
            if (!models[series].Definition.IsPrice)
            {
                return series;
            }
        }

        return null;
    }

    /// <summary>A series' shape by hour of one week, with NaN in gaps; or null if the week cannot give one.</summary>
    private static double[]? ComputeShapeByHour(SeriesModel model, TimeSeries source, Interval week, long[] hourStarts)
    {
        if (model.Definition.IsWater)
        {
            return null;
        }

        var values = source.EndingAfter(week.Start).StartingBefore(week.End);
        if (values.AverageOver(week).Coverage * week.Hours() < MinKnownHours)
        {
            return null;
        }

        // The first days of a week are not like the whole, so a week that is under way takes the last seven days' mean.
        var end = Instant.Min(week.End, source.End);
        var mean = source.AverageOver(new Interval(end - week.Duration, end)).Mean;
        var scale = Math.Abs(mean) + model.Shift;

        var shape = new double[HoursPerWeek];
        for (var hour = 0; hour < HoursPerWeek; hour++)
        {
            var value = values.AverageOver(hourStarts[hour], hourStarts[hour] + SecondsPerHour).MeanOrNaN;
            shape[hour] = (value - mean) / scale;
        }

        return shape;
    }

    /// <summary>
    /// The weighted mean of rows, element by element. It skips nulls and NaN, and is 0 if none is left.
    /// </summary>
    private static double[] AverageRows(List<double[]?> rows, List<double> weights, int rowLength)
    {
        var weightedSums = new double[rowLength];
        var totalWeights = new double[rowLength];
        for (var week = 0; week < rows.Count; week++)
        {
            var row = rows[week] ?? [];
            for (var i = 0; i < row.Length; i++)
            {
                if (!double.IsNaN(row[i]))
                {
                    weightedSums[i] += weights[week] * row[i];
                    totalWeights[i] += weights[week];
                }
            }
        }

        return [.. weightedSums.Zip(totalWeights, (sum, totalWeight) => totalWeight > 0 ? sum / totalWeight : 0)];
    }

    /// <summary>Walks back from the latest week, and keeps each one in which the ranking series has a shape.</summary>
    private void LearnPastWeeks(IReadOnlyList<SeriesModel> models, IReadOnlyList<TimeSeries> sources, HourBands bands)
    {
        var rankingSource = sources[bands.RankingSeries];
        var week = CalendarStep.Week.PeriodContaining(rankingSource.End - Duration.FromSeconds(1), zone);
        for (var weeksAgo = 0; weeksAgo <= LookBackWeeks && week.End > rankingSource.Start; weeksAgo++)
        {
            var hourStarts = WeekHours.ListStartSeconds(week, zone);
            var byHour = models
                .Zip(sources, (model, source) => ComputeShapeByHour(model, source, week, hourStarts))
                .ToArray();
            if (byHour[bands.RankingSeries] is { } rankingShape)
            {
                var coverage = rankingShape.Count(double.IsFinite) / (double)HoursPerWeek;
                var weight = Math.Pow(coverage, CoverageExponent) * Math.Pow(0.5, weeksAgo / HalfLifeWeeks);
                var byCell = bands.AverageByCell([.. byHour, PeakIndicator]);
                pastWeeks.Add(new PastWeek(zone.DateOf(week.Start), weight, byHour, byCell));
            }

            week = CalendarStep.Week.PeriodContaining(week.Start - Duration.FromHours(1), zone);
        }
    }

    /// <summary>An hour's shape relative to its own day, since the daily model has its own weekdays.</summary>
    private double GetShapeWithinDay(int series, Instant hour)
    {
        var local = hour.InZone(zone);
        var dayShape = WeekHours.OfDay(HourShapesOn(local.Date)[series], local.Date);
        var meanShape = dayShape.Average();
        return (dayShape[local.Hour] - meanShape) / Math.Max(MinDayLevel, 1 + meanShape);
    }

    private double[][] AverageHourShapes(LocalDate monday) =>
        AveragePastWeeks(WeekHours.MidweekOf(monday), week => week.ByHour, seriesCount, rowLength: HoursPerWeek);

    /// <summary>Averages one of the tables of the past weeks, with the weights of a day's season.</summary>
    public double[][] AveragePastWeeks(LocalDate day, Func<PastWeek, double[]?[]> table, int rowCount, int rowLength)
    {
        var weights = pastWeeks.ConvertAll(week => week.WeightInSeasonOf(day));
        var averages = new double[rowCount][];
        for (var row = 0; row < rowCount; row++)
        {
            averages[row] = AverageRows(pastWeeks.ConvertAll(week => table(week)[row]), weights, rowLength);
        }

        return averages;
    }
}
