using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Shapes;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios.Blocks;

/// <summary>Cuts a day of the near term, or a part of one, into blocks.</summary>
/// <remarks>
/// Hours whose prices are known stay single. The others follow the forecast course of the day, to which each node adds
/// the surprise of another past day: see <see cref="NodeSurprises"/>.
/// </remarks>
/// <param name="shapes">They must have a ranking series.</param>
internal sealed class DayBlocks(IReadOnlyList<SeriesModel> models, HourlyShapes shapes, DateTimeZone zone)
{
    // Where the bands of a ranked day end, as shares of its hours. The dearest are the narrowest, as for a week.
    private static readonly double[] BandEnds = [2 / 24.0, 5 / 24.0, 9 / 24.0, 13 / 24.0, 18 / 24.0, 1];

    private readonly Lazy<DayShapeForecaster> forecaster = new(() => new DayShapeForecaster(models, shapes));

    /// <param name="pattern">A block with the date, outages and obligations that hold throughout the time.</param>
    /// <param name="blocksPerDay">The blocks in the order of time, or null for bands that are ranked by price.</param>
    public Piece Cut(Interval time, Block pattern, int? blocksPerDay, NodeSurprises nodes)
    {
        var hours = new HourList(time, zone);
        var rankingSeries = shapes.RankingSeries!.Value;
        var expected = new double[models.Count][];
        for (var series = 0; series < models.Count; series++)
        {
            expected[series] = Array.ConvertAll(hours.Times, hour => forecaster.Value.ExpectedInHour(series, hour));
        }

        var courses = AddSurprises(expected, time, hours, nodes);
        var isKnown = models[rankingSeries].MeasuredUntil >= time.End;
        if (blocksPerDay is null && !isKnown)
        {
            var bandHours = hours.CutIntoBands(BandEnds);
            var bands = Array.ConvertAll(bandHours, length => pattern with { Hours = length });
            return new Piece(
                bands,
                Array.ConvertAll(courses, course => hours.AverageByBand(course, rankingSeries, bandHours))
            );
        }

        var blockTimes = isKnown
            ? hours.Times
            : HourMerging.MergeAlike(hours, expected[rankingSeries], blocksPerDay!.Value);
        var blocks = Array.ConvertAll(blockTimes, block => pattern with { Hours = block.Hours(), Time = block });
        return new Piece(blocks, Array.ConvertAll(courses, course => AverageByBlock(course, hours, blocks)));
    }

    private static double[][] AverageByBlock(double[][] course, HourList hours, Block[] blocks)
    {
        if (blocks.Length == hours.Count)
        {
            return course;
        }

        var blockHours = Array.ConvertAll(blocks, block => block.Hours);
        return Array.ConvertAll(course, byHour => hours.AverageInOrder(byHour, blockHours));
    }

    /// <summary>By node, series and hour, the expected values with that node's surprise.</summary>
    private double[][][] AddSurprises(double[][] expected, Interval time, HourList hours, NodeSurprises nodes)
    {
        var day = zone.DateOf(time.Start);

        double[][][] courses = [.. Enumerable.Range(0, nodes.NodeCount).Select(double[][] (_) => [.. expected])];

        foreach (var (series, model) in models.Index())
        {
            // A forecast by the hour tells the course well, though not the level.
            if (model.Definition.IsWater || model.IsKnownByTheHour(time))
            {
                continue;
            }

            var surpriseByNode = nodes.DealOut(forecaster.Value.ShapesOn(day)[series].Surprises);
            foreach (var (course, surprise) in courses.Zip(surpriseByNode))
            {
                course[series] =
                [
                    .. expected[series].Select((value, hour) => value + surprise[hours.LocalStarts[hour].Hour]),
                ];
            }
        }

        return courses;
    }
}
