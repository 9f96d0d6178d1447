using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>What it costs to run a machine. Every solver and the valuation take these figures from here.</summary>
internal static class RunningCosts
{
    /// <summary>The cost of one MWh of output: the machine's own cost, and that of its fuel with the CO₂.</summary>
    public static double PerMwh(Parameter cost, FuelUse? fuel, in BlockContext context) =>
        cost.ValueAt(context) + CostOfFuel(fuel, fuel?.HeatRate ?? 0, context);

    /// <summary>The cost of one MWh that a pump uses, besides the price of the power.</summary>
    public static double PerMwh(Pump pump, in BlockContext context) =>
        pump.Cost.ValueAt(context) + pump.GridFee.ValueAt(context);

    /// <summary>
    /// The no-load cost: what an hour of being on costs, with the fuel that is burnt whatever the load.
    /// </summary>
    public static double PerHourOnline(UnitCommitment? commitment, FuelUse? fuel, in BlockContext context) =>
        commitment is null
            ? 0
            : commitment.CostPerHour.ValueAt(context) + CostOfFuel(fuel, commitment.FuelPerHour, context);

    private static double CostOfFuel(FuelUse? fuel, double fuelMwh, in BlockContext context)
    {
        if (fuel is null)
        {
            return 0;
        }

        var co2CostPerFuelMwh = fuel.Co2PerMwh * fuel.Co2Price.ValueAt(context);
        return fuelMwh * (fuel.Price.ValueAt(context) + co2CostPerFuelMwh);
    }
}
