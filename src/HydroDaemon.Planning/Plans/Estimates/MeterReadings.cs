using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Planning.Plans.Estimates;

/// <summary>Turns the readings of a meter, which have a sign, into the load of its machines, which has none.</summary>
/// <remarks>
/// A meter that both a turbine and a pump name, as the halves of a reversible unit do, reads positive for generation
/// and negative for pumping. Any other meter may count up or down, so only the size of its readings matters. Either
/// rule must be applied to each reading before any averaging, or readings of opposite sign would cancel.
/// </remarks>
internal static class MeterReadings
{
    /// <summary>
    /// The owner's share of the MW that a meter's machines of one kind made, or used, in each reading.
    /// </summary>
    public static TimeSeries ToLoadMw(TimeSeries readings, string meter, MachineKind kind, Portfolio portfolio)
    {
        var isTwoWay = IsTwoWay(meter, portfolio);
        var loads = new Sample[readings.Samples.Length];
        for (var i = 0; i < loads.Length; i++)
        {
            var reading = readings.Samples[i];
            loads[i] = reading with { Value = portfolio.OwnerShare * LoadMwOf(reading.Value, kind, isTwoWay) };
        }

        return new TimeSeries(loads);
    }

    private static bool IsTwoWay(string meter, Portfolio portfolio) =>
        portfolio.Turbines.Any(turbine => turbine.Meter == meter) && portfolio.Pumps.Any(pump => pump.Meter == meter);

    private static double LoadMwOf(double readingMw, MachineKind kind, bool isTwoWay)
    {
        if (!isTwoWay)
        {
            return Math.Abs(readingMw);
        }

        return kind == MachineKind.Pump ? Math.Max(0, -readingMw) : Math.Max(0, readingMw);
    }
}
