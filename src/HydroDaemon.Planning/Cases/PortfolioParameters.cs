using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Reserves;

namespace HydroDaemon.Planning.Cases;

/// <summary>Lists the parameters of a portfolio's assets.</summary>
/// <remarks>
/// The order decides that of <see cref="Case.UsedSeries"/>, by which the simulated series are indexed. Changing it
/// changes the scenarios of live cases.
/// </remarks>
internal static class PortfolioParameters
{
    /// <summary>
    /// Lists every parameter that is given, except the marginal prices of bids, which the scenarios do not carry, and
    /// the coefficients of autoregressions, which only explicit cases have.
    /// </summary>
    public static IEnumerable<Parameter> List(Portfolio portfolio)
    {
        Parameter?[] parameters =
        [
            .. portfolio.Zones.SelectMany(OfZone),
            .. portfolio.Reservoirs.SelectMany(OfWaterBalance),
            .. portfolio.Reservoirs.SelectMany(OfOperatingRules),
            .. portfolio.Turbines.SelectMany(OfTurbine),
            .. portfolio.Pumps.SelectMany(OfPump),
            .. portfolio.Gates.SelectMany(OfGate),
            .. portfolio.Contracts.SelectMany(OfContract),
            .. portfolio.Generators.SelectMany(OfGenerator),
            .. portfolio.Turbines.SelectMany(turbine => OfFuel(turbine.Fuel)),
            .. portfolio.Generators.SelectMany(generator => OfFuel(generator.Fuel)),
            .. portfolio.GetCommittedMachines().Select(machine => machine.Commitment.CostPerHour),
            .. portfolio.Lines.SelectMany(OfLine),
            .. portfolio.Reserves.SelectMany(OfReserve),
        ];
        return parameters.OfType<Parameter>();
    }

    private static Parameter?[] OfZone(Zone zone) =>
        [
            zone.Price,
            zone.MaxSellMw,
            zone.MaxBuyMw,
            zone.DemandMw,
            zone.UnservedCost,
            zone.SpinningReserveMw,
            zone.GridFee,
        ];

    private static Parameter?[] OfWaterBalance(Reservoir reservoir) =>
        [
            reservoir.MinLevel,
            reservoir.MaxLevel,
            reservoir.Inflow,
            reservoir.MinSpill,
            reservoir.MaxSpill,
            reservoir.SpillCost,
        ];

    private static Parameter?[] OfOperatingRules(Reservoir reservoir) =>
        [
            reservoir.MinOutflow,
            reservoir.FloodRoom,
            reservoir.MaxRisePerDay,
            reservoir.MaxFallPerDay,
            reservoir.ReferenceLevel,
            .. reservoir.Rules.Parameters,
        ];

    private static Parameter?[] OfTurbine(Turbine turbine) => [turbine.MaxMw, turbine.Cost, turbine.Head?.ReferenceMw];

    private static Parameter?[] OfPump(Pump pump) => [pump.MaxMw, pump.Cost, pump.GridFee];

    private static Parameter?[] OfGate(Gate gate) => [gate.MinFlow, gate.MaxFlow, gate.Cost];

    private static Parameter?[] OfContract(Contract contract) => [contract.Mw, contract.Price, contract.ShortfallCost];

    private static Parameter?[] OfGenerator(Generator generator) => [generator.MinMw, generator.MaxMw, generator.Cost];

    private static Parameter?[] OfFuel(FuelUse? fuel) => [fuel?.Price, fuel?.Co2Price];

    private static Parameter?[] OfLine(Line line) => [line.MaxMw, line.Cost];

    private static Parameter?[] OfReserve(ReserveProduct product)
    {
        if (product.Activation is not { } activation)
        {
            return [product.Price];
        }

        return [product.Price, activation.UpShare, activation.DownShare, activation.UpPrice, activation.DownPrice];
    }
}
