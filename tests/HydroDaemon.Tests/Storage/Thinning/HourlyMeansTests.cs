using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection.Thinning;
using NodaTime;

namespace HydroDaemon.Tests.Storage.Thinning;

public class HourlyMeansTests
{
    [Fact]
    public void Each_hour_gets_the_mean_of_its_minutes()
    {
        var minutes = Enumerable.Range(30, 90).Select(minute => CreateMinute(minute, value: minute));

        Assert.Equal([new Sample(1800, 3600, 44.5), new Sample(3600, 7200, 89.5)], Average(minutes));
    }

    [Fact]
    public void Pumping_does_not_cancel_generation_and_the_last_sign_comes_last()
    {
        var minutes = Enumerable.Range(0, 60).Select(minute => CreateMinute(minute, minute % 3 == 2 ? -80 : 40));

        Assert.Equal([new Sample(0, 2400, 40), new Sample(2400, 3600, -80)], Average(minutes));
    }

    [Fact]
    public void A_short_gap_is_bridged_and_a_long_one_stays()
    {
        Sample[] minutes = [CreateMinute(0, 1), CreateMinute(5, 3), CreateMinute(20, 7)];

        Assert.Equal([new Sample(0, 360, 2), new Sample(1200, 1260, 7)], Average(minutes));
    }

    [Fact]
    public void No_mean_is_taken_across_a_cut()
    {
        var minutes = Enumerable.Range(0, 6).Select(minute => CreateMinute(minute, value: minute));

        Sample[] expected = [new(0, 120, 0.5), new(120, 240, 2.5), new(240, 300, 4), new(300, 360, 5)];
        Assert.Equal(expected, Average(minutes, cuts: [120, 270]));
    }

    private static Sample CreateMinute(int minute, double value) => new(60 * minute, 60 * (minute + 1), value);

    private static Sample[] Average(IEnumerable<Sample> minutes, List<long>? cuts = null)
    {
        var values = minutes.Select(sample => new IssuedSample(sample, NodaConstants.UnixEpoch)).ToList();
        return [.. HourlyMeans.Compute(values, cuts ?? []).SelectMany(mean => mean.ToSamples())];
    }
}
