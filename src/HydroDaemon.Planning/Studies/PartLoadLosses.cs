using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Studies;

/// <summary>Counts the true efficiency of turbines in the hours in which they have to run at one steady load.</summary>
/// <remarks>
/// The scheduler follows the hull of an efficiency curve, which a turbine reaches by running at a better point for a
/// part of the hour. It cannot do that while it holds reserve, or where it has no storage.
/// </remarks>
internal sealed class PartLoadLosses(Problem day)
{
    private readonly Portfolio portfolio = day.Portfolio;

    /// <summary>Takes the energy that is lost out of the hours' flows, and returns the money that is lost.</summary>
    public double Deduct(double[][] hourlyFlows)
    {
        var lostMoney = 0.0;
        foreach (var (hour, flows) in hourlyFlows.Index())
        {
            var block = day.Stages[0].Blocks[hour];
            var context = day.Graph.ContextAt(stage: 0, node: 0, hour);
            foreach (var (index, turbine) in portfolio.Turbines.Index())
            {
                if (turbine.OperatingPoints.Count > 0 && RunsSteadily(index, block))
                {
                    var price = day.FlowLayout.Revenues.PriceIn(turbine.Zone).ValueAt(context);
                    var lostMwh = DeductEnergy(index, flows, block.Hours);
                    flows[day.FlowLayout.Revenues.MachineEntry(MachineKind.Turbine, index)] -= lostMwh * price;
                    lostMoney += lostMwh * (price - RunningCosts.PerMwh(turbine.Cost, turbine.Fuel, context));
                }
            }
        }

        return lostMoney;
    }

    private static bool SpinsFor(int turbine, ReserveProduct product) =>
        !product.FromStandstill && product.Turbines.Contains(turbine);

    private bool RunsSteadily(int turbine, Block block) =>
        portfolio.Reservoirs[portfolio.Turbines[turbine].From].IsIntake
        || block.HeldReserves.Any(held => held.Value.Mw > 0 && SpinsFor(turbine, portfolio.Reserves[held.Key]));

    /// <summary>Returns the MWh that are lost. The water stays the same.</summary>
    private double DeductEnergy(int index, double[] flows, double hours)
    {
        var turbine = portfolio.Turbines[index];
        var energyEntry = FlowLayout.TurbineEntry(index);
        var extraEntry = day.FlowLayout.ExtraWaterEntry(index);
        var waterOnCurve = turbine.DataSheet.HasPowerCurve
            ? (flows[energyEntry] + flows[extraEntry]) / hours
            : turbine.WaterFor(flows[energyEntry] / hours, headRatio: 1);

        var lostMwh = flows[energyEntry] * (1 - turbine.SteadyShareOfHull(waterOnCurve));
        flows[energyEntry] -= lostMwh;
        flows[extraEntry] += lostMwh;
        return lostMwh;
    }
}
