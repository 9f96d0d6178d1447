using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>
/// These figures explain a ladder's cost to a trader, for the first machine that can hold the product. They take no
/// part in computing it.
/// </summary>
/// <param name="MinMw">The load at which the machine must at least run to hold the product. 0 from standstill.</param>
/// <param name="EnergyPrice">The mean price per MWh expected over the delivery. Null without a market.</param>
/// <param name="WaterValue">
/// The value, at the end of the delivery, of the water that one MWh of the machine moves. Null for a turbine at an
/// intake, which cannot store its water.
/// </param>
internal sealed record CostDrivers(string Machine, double MinMw, double? EnergyPrice, double? WaterValue);

/// <summary>Finds the <see cref="CostDrivers"/> of the lots of a valuation.</summary>
internal sealed class CostDriverFinder(Portfolio portfolio, LivePlan plan, LotValuation valuation)
{
    /// <param name="lot">The index into the valuation's lots.</param>
    public CostDrivers FindDrivers(int lot)
    {
        var product = portfolio.Reserves[valuation.Lots[lot].Product];
        var offer = valuation.OfferDecisionOf(lot);
        var deliveryEnd = valuation.Lots[lot].Delivery.End;
        if (product.Turbines.Count > 0)
        {
            var turbine = portfolio.Turbines[product.Turbines[0]];
            var energyPrice = ComputeMeanEnergyPrice(turbine.Zone, offer);
            var minMw = product.MinLoadMwOf(turbine);
            return new CostDrivers(turbine.Name, minMw, energyPrice, ValueOfWaterUsed(turbine, deliveryEnd));
        }

        var pump = portfolio.Pumps[product.Pumps[0]];
        var pumpingPrice = ComputeMeanEnergyPrice(pump.Zone, offer);
        return new CostDrivers(pump.Name, MinMw: 0, pumpingPrice, ValueOfWaterLifted(pump, deliveryEnd));
    }

    private double? ComputeMeanEnergyPrice(int zone, OfferDecision offer)
    {
        if (portfolio.Zones[zone].Price is not { } marketPrice)
        {
            return null;
        }

        var graph = valuation.Problem.Graph;
        var weightedSum = 0.0;
        var hours = 0.0;
        for (var stage = offer.FirstStage; stage <= offer.LastStage; stage++)
        {
            foreach (var (blockIndex, block) in graph.Stages[stage].Blocks.Index())
            {
                weightedSum += block.Hours * graph.ExpectedValueOf(marketPrice, stage, blockIndex);
                hours += block.Hours;
            }
        }

        return weightedSum / hours;
    }

    /// <summary>The value that one MWh takes from the turbine's reservoir, less what it gives to those below.</summary>
    private double? ValueOfWaterUsed(Turbine turbine, Instant time)
    {
        if (portfolio.Reservoirs[turbine.From].IsIntake)
        {
            return null;
        }

        var valueTaken = ValueOf(new WaterTransfer(turbine.From, turbine.UnitsPerMwh), time);
        return valueTaken - turbine.To.Sum(arrival => ValueOf(arrival, time));
    }

    /// <summary>The value that one MWh adds to the upper reservoir, less what it takes from the lower.</summary>
    private double ValueOfWaterLifted(Pump pump, Instant time)
    {
        var valueTaken = pump.From is { } source ? ValueOf(source, time) : 0;
        return ValueOf(pump.To, time) - valueTaken;
    }

    private double ValueOf(WaterTransfer water, Instant time) =>
        water.UnitsPerMwh * plan.Reservoirs[water.Reservoir].TargetAt(time).WaterValue;
}
