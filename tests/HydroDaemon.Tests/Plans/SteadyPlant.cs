namespace HydroDaemon.Tests.Plans;

/// <summary>Holds a live case without uncertainty, whose plans can be worked out by hand.</summary>
internal static class SteadyPlant
{
    /// <summary>
    /// 10 m³/s flow in. A hm³ yields 2,000 MWh, so the water left is worth 0.5 a MWh. The price of 50 therefore keeps
    /// the turbine at its full 36 MW, which take 5 m³/s, and the lake gains the other 5.
    /// </summary>
    public const string Steady = """
        name: steady
        horizon: {timeZone: Europe/Zurich, step: week, stages: 4}
        reservoirs:
          lake: {unit: hm3, max: 100, initial: 50, inflow: 10, endValue: 1000}
        turbines:
          unit: {from: lake, maxMw: 36, minMw: 6, kwhPerM3: 2}
        zones:
          market: {price: 50}
        series:
          meter: {kind: output, unit: MW}

        """;

    public const double InitialHm3 = 50;
    public const double InflowM3s = 10;
    public const double FullLoadM3s = 5;

    /// <summary>What is lost for each MWh that is not produced: the price, less the value of the water kept.</summary>
    public const double MarginPerMwh = 50 - 0.5;

    /// <summary>The hm³ that a flow brings in some days.</summary>
    public static double VolumeHm3(double flowM3s, double days) => flowM3s * days * 86_400 / 1e6;
}
