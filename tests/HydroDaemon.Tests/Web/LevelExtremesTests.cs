using HydroDaemon.Planning.Series;
using HydroDaemon.Web.Page.Plans;
using NodaTime;

namespace HydroDaemon.Tests.Web;

public class LevelExtremesTests
{
    [Fact]
    public void Weeks_of_minute_levels_become_a_few_hundred_dots_with_their_extremes()
    {
        var start = Synthetic.At("2025-03-01");
        var levels = Enumerable
            .Range(0, 30_000)
            .Select(minute => new MeasuredLevel("lake", start + Duration.FromMinutes(minute), 50 + (minute % 7)))
            .ToList();
        levels[12_345] = levels[12_345] with { Value = 0 };
        levels[23_456] = levels[23_456] with { Value = 99 };

        var dots = LevelExtremes.Select(levels);

        Assert.InRange(dots.Count, 200, 500);
        Assert.Contains(levels[12_345], dots);
        Assert.Contains(levels[23_456], dots);
        Assert.Equal(levels[^1], dots[^1]);
    }
}
