using NodaTime;

namespace HydroDaemon.Planning.Scenarios.Blocks;

/// <summary>Merges neighbouring hours into blocks, so that peaks and troughs keep blocks of their own.</summary>
/// <remarks>
/// This is Ward's clustering among neighbours (Pineda and Morales, "Chronological time-period clustering for optimal
/// capacity expansion planning with storage", 2018). Each step merges the two neighbouring blocks whose merger adds
/// least to the sum of squared errors. For blocks of h₁ and h₂ hours with the means m₁ and m₂, that is
/// <code>h₁·h₂ / (h₁ + h₂) · (m₁ − m₂)²</code>
/// </remarks>
internal static class HourMerging
{
    /// <summary>Merges the hours until they are no more than so many blocks a day, and returns the blocks' times.</summary>
    /// <param name="values">By hour, the value that should change least, such as the expected price.</param>
    public static Interval[] MergeAlike(HourList hours, double[] values, int blocksPerDay)
    {
        var blockCount = (int)Math.Ceiling((double)hours.Count * blocksPerDay / NodaConstants.HoursPerDay);
        var runs = Enumerable.Range(0, hours.Count).Select(hour => new Run(hour, hours.Lengths[hour], values[hour]));

        List<Run> blocks = [.. runs];
        while (blocks.Count > blockCount)
        {
            var first = FindCheapestMerger(blocks);
            blocks[first] = blocks[first].MergedWith(blocks[first + 1]);
            blocks.RemoveAt(first + 1);
        }

        var starts = blocks.ConvertAll(block => hours.Times[block.FirstHour].Start);
        var ends = starts.Skip(1).Append(hours.Times[^1].End);
        return [.. starts.Zip(ends, (start, end) => new Interval(start, end))];
    }

    /// <summary>Finds the block that is best merged with the next. In a tie, shorter blocks go first.</summary>
    private static int FindCheapestMerger(List<Run> blocks)
    {
        var cheapest = 0;
        var lowestCost = double.PositiveInfinity;
        var shortestHours = double.PositiveInfinity;
        for (var first = 0; first < blocks.Count - 1; first++)
        {
            var cost = blocks[first].CostOfMergingWith(blocks[first + 1]);
            var hours = blocks[first].Hours + blocks[first + 1].Hours;
            if (cost < lowestCost || (cost == lowestCost && hours < shortestHours))
            {
                cheapest = first;
                lowestCost = cost;
                shortestHours = hours;
            }
        }

        return cheapest;
    }

    /// <summary>A run is a block of consecutive hours, with its mean value.</summary>
    private readonly record struct Run(int FirstHour, double Hours, double Mean)
    {
        public double CostOfMergingWith(Run next)
        {
            var difference = Mean - next.Mean;
            return Hours * next.Hours / (Hours + next.Hours) * difference * difference;
        }

        public Run MergedWith(Run next)
        {
            var hours = Hours + next.Hours;
            return new Run(FirstHour, hours, double.Lerp(Mean, next.Mean, next.Hours / hours));
        }
    }
}
