using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Tests.Reports;

public sealed class AxisTests
{
    [Theory]
    [InlineData(3, 97, true, "0|20|40|60|80|100")]
    [InlineData(41, 52, false, "40|42|44|46|48|50|52")]
    [InlineData(-0.12, 0.31, true, "-0.2|-0.1|0|0.1|0.2|0.3|0.4")]
    [InlineData(0, 0, true, "0|0.0002")]
    public void Numbers_get_round_ticks_that_enclose_them(double min, double max, bool fromZero, string labels)
    {
        var range = new Axis("MW", fromZero).FitRange([min, double.NaN, max]);

        Assert.Equal(labels, JoinLabels(range));
    }

    [Theory]
    [InlineData(1_200_000, "0|0.2|0.4|0.6|0.8|1|1.2")]
    [InlineData(2_400_000, "0|0.5|1|1.5|2|2.5")]
    public void Numbers_of_seven_digits_are_counted_in_millions(double max, string labels)
    {
        var range = new Axis("EUR").FitRange([max]);

        Assert.Equal("million EUR", range.Caption);
        Assert.Equal(labels, JoinLabels(range));
    }

    [Theory]
    [InlineData("2025-03-30T00:30", "2025-03-30T05:00", "30 Mar 01:00|30 Mar 03:00|30 Mar 04:00|30 Mar 05:00")]
    [InlineData("2025-06-02", "2025-06-30", "2 Jun|9 Jun|16 Jun|23 Jun|30 Jun")]
    [InlineData("2025-02-10", "2026-08-10", "Apr 2025|Jul 2025|Oct 2025|Jan 2026|Apr 2026|Jul 2026")]
    public void Times_get_ticks_at_local_hours_days_or_months(string start, string end, string labels)
    {
        var times = Axis.ToCoordinates([Synthetic.At(start), Synthetic.At(end)]);

        var range = Axis.ForTime(Synthetic.Zurich).FitRange(times);

        Assert.Equal(labels, JoinLabels(range));
    }

    private static string JoinLabels(AxisRange range) => string.Join('|', range.Ticks.Select(tick => tick.Label));
}
