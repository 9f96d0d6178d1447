using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Solvers;

/// <summary>
/// Describes the waterways of a portfolio: which reservoirs each turbine, pump, gate and spillway takes from and gives
/// to, by how much, and after how long.
/// </summary>
/// <remarks>
/// The water balances of the model and the levels that are derived from a flow vector both come from these routes.
/// </remarks>
internal sealed class WaterRouting
{
    private readonly Portfolio portfolio;
    private readonly FlowLayout layout;
    private readonly List<WaterRoute> routes = [];

    private WaterRouting(Portfolio portfolio, FlowLayout layout)
    {
        this.portfolio = portfolio;
        this.layout = layout;
    }

    /// <param name="layout">The layout that gives each flow of water its entry.</param>
    public static WaterRoute[] ListRoutes(Portfolio portfolio, FlowLayout layout)
    {
        var routing = new WaterRouting(portfolio, layout);
        routing.AddTurbines();
        routing.AddPumps();
        routing.AddGates();
        routing.AddReservoirs();
        return [.. routing.routes];
    }

    private void AddTurbines()
    {
        foreach (var (index, turbine) in portfolio.Turbines.Index())
        {
            AddDischarge(FlowLayout.TurbineEntry(index), turbine);
            if (!turbine.HasConstantEfficiency)
            {
                AddDischarge(layout.ExtraWaterEntry(index), turbine);
            }
        }
    }

    private void AddPumps()
    {
        foreach (var (index, pump) in portfolio.Pumps.Index())
        {
            AddLift(layout.PumpEntry(index), pump, liftingMwh: 1);
            if (pump.Commitment?.LossMw > 0)
            {
                // The pump's own entry counts all that it uses as lifting, so each MWh lost takes one back.
                AddLift(layout.PumpLossEntry(index), pump, liftingMwh: -1);
            }
        }
    }

    private void AddGates()
    {
        foreach (var (index, gate) in portfolio.Gates.Index())
        {
            AddBypass(layout.GateEntry(index), gate.From, gate.To, gate.TravelHours);
        }
    }

    private void AddReservoirs()
    {
        foreach (var (index, reservoir) in portfolio.Reservoirs.Index())
        {
            routes.Add(new WaterRoute(layout.InflowEntry(index), index, UnitsPerFlow: 1));
            AddBypass(layout.SpillEntry(index), index, reservoir.SpillTo, reservoir.SpillTravelHours);
            if (layout.HasWaterInTransit)
            {
                // The other routes credit a reservoir with all that sets out for it, so this takes back what is late.
                routes.Add(new WaterRoute(layout.InTransitEntry(index), index, UnitsPerFlow: -1) { IsArrival = true });
            }
        }
    }

    /// <summary>Routes a flow through a turbine, which is counted in MWh at the nominal efficiency.</summary>
    private void AddDischarge(int entry, Turbine turbine)
    {
        routes.Add(new WaterRoute(entry, turbine.From, -turbine.UnitsPerMwh) { IsRelease = true });
        foreach (var destination in turbine.To)
        {
            routes.Add(
                new WaterRoute(entry, destination.Reservoir, destination.UnitsPerMwh, turbine.TravelHours)
                {
                    IsArrival = true,
                }
            );
        }
    }

    /// <summary>Routes a flow through a pump, of which each unit stands for so many MWh of lifting.</summary>
    private void AddLift(int entry, Pump pump, double liftingMwh)
    {
        routes.Add(new WaterRoute(entry, pump.To.Reservoir, pump.To.UnitsPerMwh * liftingMwh));
        if (pump.From is { } source)
        {
            routes.Add(new WaterRoute(entry, source.Reservoir, -source.UnitsPerMwh * liftingMwh));
        }
    }

    /// <summary>Routes a flow through a gate or over a spillway, which is counted in the unit of its source.</summary>
    /// <param name="to">The reservoir below, or null if the water leaves the case.</param>
    private void AddBypass(int entry, int from, int? to, double travelHours)
    {
        routes.Add(new WaterRoute(entry, from, UnitsPerFlow: -1) { IsRelease = true });
        if (to is { } below)
        {
            var conversion = portfolio.Reservoirs[from].Unit.ConversionFactorTo(portfolio.Reservoirs[below].Unit);
            routes.Add(new WaterRoute(entry, below, conversion, travelHours) { IsArrival = true });
        }
    }
}
