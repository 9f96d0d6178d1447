using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Tests;

/// <summary>Makes prices to calculate with by hand: every day has 12 hours at 20, and from noon 12 at 80.</summary>
internal static class TwoRateTariff
{
    public const double Cheap = 20;
    public const double Dear = 80;

    public static TimeSeries Over(IEnumerable<Interval> hours) =>
        new(hours.Select(hour => new Sample(hour.Start, hour.End, PriceAt(hour.Start))).ToArray());

    private static double PriceAt(Instant time) => time.InZone(Synthetic.Zurich).Hour < 12 ? Cheap : Dear;
}
