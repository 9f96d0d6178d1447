using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Shapes;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios.Blocks;

/// <summary>
/// Cuts a time after the near term into bands of hours, from the dearest to the cheapest. They have no order in time.
/// </summary>
/// <param name="shapes">They must have a ranking series.</param>
internal sealed class RankedBlocks(IReadOnlyList<SeriesModel> models, HourlyShapes shapes, DateTimeZone zone)
{
    // A shorter time may be all weekend or all working days, and so does not spread as a week does.
    private const double MinHoursForDurationCurve = 72;

    /// <param name="pattern">A block with the date, outages and obligations that hold throughout the time.</param>
    public Piece Cut(Interval time, Block pattern)
    {
        var rankingSeries = shapes.RankingSeries!.Value;
        if (time.Hours() < MinHoursForDurationCurve || models[rankingSeries].IsKnownByTheHour(time))
        {
            return RankOwnHours(time, pattern, rankingSeries);
        }

        return FollowDurationCurve(time, pattern);
    }

    /// <summary>Ranks the time's own hours: as they are forecast, or else as they usually are.</summary>
    private Piece RankOwnHours(Interval time, Block pattern, int rankingSeries)
    {
        var hours = new HourList(time, zone);
        var values = new double[models.Count][];
        foreach (var (series, model) in models.Index())
        {
            values[series] = Array.ConvertAll(hours.Times, hour => shapes.ExpectedInHour(model, series, hour));
        }

        var bandHours = hours.CutIntoBands(HourlyShapes.BandEnds);
        var blocks = Array.ConvertAll(bandHours, length => pattern with { Hours = length });
        return new Piece(blocks, [hours.AverageByBand(values, rankingSeries, bandHours)]);
    }

    /// <summary>Spreads each series around its expected mean as the hours of past weeks were spread.</summary>
    private Piece FollowDurationCurve(Interval time, Block pattern)
    {
        var shares = ListCellShares();
        var middleDay = zone.DateOf(time.Start + (time.Duration / 2));
        var shapesByCell = shapes.BandShapesOn(middleDay);
        var peakShares = Centre(shapesByCell[^1], shares);

        var values = new double[models.Count][];
        foreach (var (series, model) in models.Index())
        {
            var mean = model.ExpectedOver(time);
            values[series] = [.. Enumerable.Repeat(mean, shares.Length)];
            Vectors.AddScaled(values[series], Math.Abs(mean) + model.Shift, Centre(shapesByCell[series], shares));
            Vectors.AddScaled(values[series], model.ForwardAdjustment?.PeakPremiumOn(middleDay) ?? 0, peakShares);
        }

        return new Piece(Array.ConvertAll(shares, share => pattern with { Hours = share * time.Hours() }), [values]);
    }

    /// <summary>By cell, its share of the hours.</summary>
    private double[] ListCellShares()
    {
        var shares = new List<double>();
        var bandStart = 0.0;
        foreach (var bandEnd in HourlyShapes.BandEnds)
        {
            shares.AddRange(Enumerable.Repeat((bandEnd - bandStart) / shapes.CellsPerBand, shapes.CellsPerBand));
            bandStart = bandEnd;
        }

        return [.. shares];
    }

    /// <summary>Subtracts from the values of the cells their mean over the hours.</summary>
    private static double[] Centre(double[] byCell, double[] shares)
    {
        var mean = Vectors.Dot(byCell, shares);
        return Array.ConvertAll(byCell, value => value - mean);
    }
}
