using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios.Blocks;

/// <summary>Lists the local hours of a time, and averages values over blocks of them.</summary>
/// <remarks>The first and the last may be parts of an hour. An array "by hour" follows this list.</remarks>
internal sealed class HourList
{
    public HourList(Interval time, DateTimeZone zone)
    {
        Times = [.. Timetable.SplitAt(time, Timetable.GetPeriodEnds(CalendarStep.Hour, time, zone))];
        LocalStarts = Array.ConvertAll(Times, hour => hour.Start.InZone(zone).LocalDateTime);
        Lengths = Array.ConvertAll(Times, hour => hour.Hours());
        TotalHours = time.Hours();
    }

    public Interval[] Times { get; }

    public LocalDateTime[] LocalStarts { get; }

    /// <summary>By hour, its length in hours.</summary>
    public double[] Lengths { get; }

    public double TotalHours { get; }

    public int Count => Times.Length;

    /// <summary>The indexes of some values, from that of the highest to that of the lowest.</summary>
    public static int[] RankFromHighest(double[] values)
    {
        int[] ranking = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(Array.ConvertAll(values, value => -value), ranking);
        return ranking;
    }

    /// <summary>The mean of a value that is given by hour.</summary>
    public double Average(double[] values) => Vectors.Dot(values, Lengths) / TotalHours;

    /// <summary>Fills blocks with the hours in the order of time, and returns each block's mean value.</summary>
    public double[] AverageInOrder(double[] values, double[] blockHours) =>
        AverageAlong([.. Enumerable.Range(0, Count)], values, blockHours);

    /// <summary>
    /// Fills one block after the other with the hours in a given order, and returns each block's mean value. An hour
    /// that does not fit is shared with the next block.
    /// </summary>
    /// <param name="blockHours">The length of each block. Together they are as long as the hours.</param>
    public double[] AverageAlong(int[] order, double[] values, double[] blockHours)
    {
        var means = new double[blockHours.Length];
        var position = 0;
        var leftOfHour = Lengths[order[0]];
        for (var block = 0; block < means.Length; block++)
        {
            var leftOfBlock = blockHours[block];
            var sum = 0.0;
            while (leftOfBlock > leftOfHour && position < order.Length - 1)
            {
                sum += leftOfHour * values[order[position]];
                leftOfBlock -= leftOfHour;
                position++;
                leftOfHour = Lengths[order[position]];
            }

            sum += leftOfBlock * values[order[position]];
            leftOfHour -= leftOfBlock;
            means[block] = sum / blockHours[block];
        }

        return means;
    }

    /// <summary>Cuts the hours into bands from the dearest to the cheapest, and returns the means by series and band.</summary>
    /// <param name="values">By series and hour.</param>
    public double[][] AverageByBand(double[][] values, int rankingSeries, double[] bandHours)
    {
        var ranking = RankFromHighest(values[rankingSeries]);
        return Array.ConvertAll(values, byHour => AverageAlong(ranking, byHour, bandHours));
    }

    /// <summary>The lengths of bands that end near given shares of the hours, and hold at least one hour each.</summary>
    public double[] CutIntoBands(IEnumerable<double> endShares)
    {
        var bandHours = new List<double>();
        var start = 0;
        foreach (var share in endShares.TakeWhile(_ => start < Count))
        {
            var end = Math.Max(start + 1, (int)Math.Round(share * Count));
            bandHours.Add(TotalHours * (end - start) / Count);
            start = end;
        }

        return [.. bandHours];
    }
}
