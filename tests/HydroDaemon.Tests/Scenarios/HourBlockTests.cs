using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios.Blocks;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Scenarios;

/// <summary>The hours of a time are listed by the local clock, and merged or ranked into blocks.</summary>
public class HourBlockTests
{
    private static readonly HourList Day = new(Between("2025-06-02", "2025-06-03"), Zurich);

    [Theory]
    [InlineData("2025-03-30", "2025-03-31", 23, 0)]
    [InlineData("2025-10-26", "2025-10-27", 25, 2)]
    public void A_day_on_which_the_clock_changes_has_its_true_hours(string from, string to, int hours, int startsAtTwo)
    {
        var list = new HourList(Between(from, to), Zurich);

        Assert.Equal(hours, list.Count);
        Assert.Equal(startsAtTwo, list.LocalStarts.Count(start => start.Hour == 2));
    }

    [Fact]
    public void Parts_of_hours_count_by_their_length_and_are_shared_between_blocks()
    {
        var hours = new HourList(Between("2025-06-02T10:30", "2025-06-02T13:00"), Zurich);
        double[] values = [10, 20, 40];

        Assert.Equal([0.5, 1, 1], hours.Lengths);
        Assert.Equal((5 + 20 + 40) / 2.5, hours.Average(values), tolerance: 1e-12);
        Assert.Equal([5 + 10, (10 + 40) / 1.5], hours.AverageInOrder(values, blockHours: [1, 1.5]));
    }

    [Fact]
    public void Bands_take_every_series_in_the_order_of_the_ranking_one()
    {
        var hours = new HourList(Between("2025-06-02T10:00", "2025-06-02T14:00"), Zurich);
        double[][] priceAndWind =
        [
            [30, 90, 10, 50],
            [3, 1, 8, 4],
        ];

        var bandHours = hours.CutIntoBands([0.01, 0.02, 1]);
        var means = hours.AverageByBand(priceAndWind, rankingSeries: 0, bandHours);

        Assert.Equal([1, 1, 2], bandHours);
        Assert.Equal([90, 50, 20], means[0]);
        Assert.Equal([1, 4, 5.5], means[1]);
    }

    [Fact]
    public void Merging_finds_the_steps_of_a_day_and_keeps_a_peak_of_one_hour()
    {
        double[] prices = [.. Enumerable.Repeat(20, 7), .. Enumerable.Repeat(60, 11), 200, .. Enumerable.Repeat(40, 5)];

        var blocks = HourMerging.MergeAlike(Day, prices, blocksPerDay: 4);

        Assert.Equal([7, 11, 1, 5], blocks.Select(block => block.Hours()));
        Assert.Equal(At("2025-06-02T18:00"), blocks[2].Start);
    }

    [Fact]
    public void A_flat_day_is_merged_into_equal_blocks()
    {
        var blocks = HourMerging.MergeAlike(Day, new double[24], blocksPerDay: 6);

        Assert.Equal([4, 4, 4, 4, 4, 4], blocks.Select(block => block.Hours()));
    }
}
