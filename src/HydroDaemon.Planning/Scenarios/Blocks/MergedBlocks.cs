using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Shapes;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios.Blocks;

/// <summary>Cuts a time after the near term into blocks of neighbouring hours, which keep their order.</summary>
/// <remarks>
/// The blocks are the same in every node, and follow the typical week. Their values come from the node's
/// <see cref="AnalogueWeeks"/>, so a node has daily and weekly cycles and its own calm and windy days. Merging hours
/// would flatten the peaks and so undervalue a large lake beside the basin. The blocks therefore keep only their
/// ranking, and share out the duration curve of the single hours by it.
/// </remarks>
/// <param name="shapes">They must have a ranking series.</param>
internal sealed class MergedBlocks(IReadOnlyList<SeriesModel> models, HourlyShapes shapes, DateTimeZone zone)
{
    // The level of the weekdays in a short time divides its shape, so it counts as at least this share of a week's.
    private const double MinLevel = 0.3;

    private readonly Lazy<AnalogueWeeks> analogueWeeks = new(() => new AnalogueWeeks(shapes, models.Count));

    /// <param name="pattern">A block with the date, outages and obligations that hold throughout the time.</param>
    public Piece Cut(Interval time, Block pattern, int blocksPerDay, int nodeCount)
    {
        var hours = new HourList(time, zone);
        var rankingSeries = shapes.RankingSeries!.Value;
        var typical = ComputeHourlyValues(
            rankingSeries,
            time,
            hours,
            ListShape(hours, rankingSeries, shapes.HourShapesOn)
        );
        var blockTimes = HourMerging.MergeAlike(hours, typical, blocksPerDay);
        var blockHours = Array.ConvertAll(blockTimes, block => block.Hours());

        var courses = new double[Math.Min(nodeCount, AnalogueWeeks.Count)][][];
        for (var analogue = 0; analogue < courses.Length; analogue++)
        {
            courses[analogue] = new double[models.Count][];
            for (var series = 0; series < models.Count; series++)
            {
                var shape = ListShape(hours, series, day => analogueWeeks.Value.ShapesOn(day)[analogue]);
                var values = ComputeHourlyValues(series, time, hours, shape);
                courses[analogue][series] = MergeKeepingDurationCurve(hours, values, blockHours);
            }
        }

        var blocks = Array.ConvertAll(blockTimes, block => pattern with { Hours = block.Hours(), Time = block });
        return new Piece(blocks, courses);
    }

    /// <summary>By hour, a series' shape.</summary>
    /// <param name="shapesOfWeek">Gives for a day the shapes of its week, by series and hour of the week.</param>
    private static double[] ListShape(HourList hours, int series, Func<LocalDate, double[][]> shapesOfWeek)
    {
        var shape = new double[hours.Count];
        double[] weekShape = [];
        foreach (var (hour, start) in hours.LocalStarts.Index())
        {
            if (hour == 0 || start.Date != hours.LocalStarts[hour - 1].Date)
            {
                weekShape = shapesOfWeek(start.Date)[series];
            }

            shape[hour] = weekShape[WeekHours.NumberOf(start)];
        }

        return shape;
    }

    /// <summary>Ranks the blocks by their means, and gives the highest the highest hours, and so on down.</summary>
    private static double[] MergeKeepingDurationCurve(HourList hours, double[] values, double[] blockHours)
    {
        if (blockHours.Length == hours.Count)
        {
            return values;
        }

        var blockRanking = HourList.RankFromHighest(hours.AverageInOrder(values, blockHours));
        var rankedHours = Array.ConvertAll(blockRanking, block => blockHours[block]);
        var rankedMeans = hours.AverageAlong(HourList.RankFromHighest(values), values, rankedHours);

        var means = new double[blockHours.Length];
        foreach (var (rank, block) in blockRanking.Index())
        {
            means[block] = rankedMeans[rank];
        }

        return means;
    }

    /// <summary>By hour, a series' values: as they are forecast, or else a shape around the expected mean.</summary>
    private double[] ComputeHourlyValues(int series, Interval time, HourList hours, double[] shape)
    {
        var model = models[series];
        if (model.IsKnownByTheHour(time))
        {
            return Array.ConvertAll(hours.Times, model.ExpectedOver);
        }

        var mean = model.ExpectedOver(time);
        var meanShape = hours.Average(shape);
        var scale = (Math.Abs(mean) + model.Shift) / Math.Max(MinLevel, 1 + meanShape);
        var values = Array.ConvertAll(shape, hourShape => mean + (scale * (hourShape - meanShape)));

        if (model.ForwardAdjustment is { } forward)
        {
            AddPeakPremium(values, hours, forward);
        }

        return values;
    }

    /// <summary>Moves the forward curve's premium, which the mean already holds, into the peak hours.</summary>
    private static void AddPeakPremium(double[] values, HourList hours, ForwardCurveAdjustment forward)
    {
        var premiums = Array.ConvertAll(hours.LocalStarts, start =>
            PeakHours.Contains(WeekHours.NumberOf(start)) ? forward.PeakPremiumOn(start.Date) : 0
        );
        var meanPremium = hours.Average(premiums);
        for (var hour = 0; hour < values.Length; hour++)
        {
            values[hour] += premiums[hour] - meanPremium;
        }
    }
}
