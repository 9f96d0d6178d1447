using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>So many MW at one cost per MWh.</summary>
/// <param name="Unit">The unit that must be on for it, or −1.</param>
/// <param name="IsSpinning">Whether what is not used of it counts as spinning reserve.</param>
internal readonly record struct SupplySegment(double Cost, double Mw, int Unit, bool IsSpinning);

/// <summary>What a unit brings just by being on, and what that costs an hour.</summary>
internal readonly record struct MinimumGeneration(double Mw, double Cost);

/// <summary>All that can meet the demand in one block of one node, the storages aside. Selling is demand that may be left out at its price.</summary>
internal sealed class SupplyCurve
{
    public SupplyCurve(Problem problem, in BlockContext at)
    {
        var (portfolio, zone, bands, floors) = (
            problem.Portfolio,
            problem.Portfolio.Zones[0],
            new List<SupplySegment>(),
            new List<MinimumGeneration>()
        );
        var (demand, made, pumped) = (zone.DemandMw.ValueAt(at), 0.0, 0.0);
        foreach (var generator in portfolio.Generators)
        {
            var (most, unit) = (
                Math.Max(0, generator.MaxMw.ValueAt(at)),
                generator.Commitment is null ? -1 : floors.Count
            );
            var (least, cost) = (
                Math.Clamp(generator.Commitment?.MinMw ?? generator.MinMw.ValueAt(at), 0, most),
                generator.Cost.ValueAt(at) + (generator.Fuel?.HeatRate * generator.Fuel?.CostPerFuelMwh(at) ?? 0)
            );
            var floor = new MinimumGeneration(
                least,
                (least * cost)
                    + generator.CostSteps.Sum(step => step.ExtraCost * Math.Max(0, least - step.AboveMw))
                    + (generator.Commitment?.NoLoadCostPerHour(generator.Fuel, at) ?? 0)
            );
            var from = least;
            foreach (var step in generator.CostSteps.Append(new CostStep(most, 0)))
            {
                var to = Math.Clamp(step.AboveMw, from, most);
                bands.AddRange(
                    to > from
                        ? [new SupplySegment(cost, to - from, unit, generator.IsThermal)]
                        : ReadOnlySpan<SupplySegment>.Empty
                );
                (from, cost) = (to, cost + step.ExtraCost);
            }

            floors.AddRange(unit >= 0 ? [floor] : ReadOnlySpan<MinimumGeneration>.Empty);
            (DemandMw, FixedCost, made) = (
                DemandMw - (unit < 0 ? floor.Mw : 0),
                FixedCost + (unit < 0 ? floor.Cost : 0),
                made + most
            );
        }

        foreach (var turbine in portfolio.Turbines)
        {
            made += turbine.MaxMw.ValueAt(at);
        }

        foreach (var pump in portfolio.Pumps)
        {
            pumped += pump.MaxMw.ValueAt(at);
        }

        // No more can be sold than all could make, and no more bought than all could use.
        var price = zone.Price?.ValueAt(at);
        var (sold, bought) = price is null
            ? (0, 0)
            : (
                Math.Min(made + demand, zone.MaxSellMw?.ValueAt(at) ?? made + demand),
                Math.Min(demand + pumped, zone.MaxBuyMw?.ValueAt(at) ?? demand + pumped)
            );
        SupplySegment[] trade =
        [
            new(price ?? 0, sold, -1, false),
            new(price + zone.GridFee?.ValueAt(at) ?? price ?? 0, bought, -1, false),
            new(zone.UnservedCost?.ValueAt(at) ?? 0, zone.UnservedCost is null ? 0 : demand, -1, false),
        ];
        (DemandMw, FixedCost, ReserveMw) = (
            DemandMw + demand + sold,
            FixedCost - (sold * price ?? 0),
            zone.SpinningReserveMw?.ValueAt(at) ?? 0
        );
        (Segments, MinimumGenerations) = (
            [.. bands.Concat(trade).Where(band => band.Mw > 0).OrderBy(band => band.Cost)],
            [.. floors]
        );
    }

    /// <summary>The cheapest first.</summary>
    public SupplySegment[] Segments { get; }

    /// <summary>By unit.</summary>
    public MinimumGeneration[] MinimumGenerations { get; }

    public double DemandMw { get; }

    public double ReserveMw { get; }

    /// <summary>An hour.</summary>
    public double FixedCost { get; }

    /// <summary>The least cost of an hour with some units on. Each MW that is missing, or too much, costs a penalty.</summary>
    /// <param name="storedMw">What the storages give.</param>
    public double DispatchCost(ReadOnlySpan<bool> on, double storedMw, double penalty)
    {
        var (needed, cost, spare) = (DemandMw - storedMw, FixedCost, -ReserveMw);
        for (var unit = 0; unit < on.Length; unit++)
        {
            (needed, cost) = on[unit]
                ? (needed - MinimumGenerations[unit].Mw, cost + MinimumGenerations[unit].Cost)
                : (needed, cost);
        }

        foreach (ref readonly var band in Segments.AsSpan())
        {
            spare += band.IsSpinning && (band.Unit < 0 || on[band.Unit]) ? band.Mw : 0;
        }

        (cost, spare) = (cost + (penalty * (Math.Max(0, -needed) + Math.Max(0, -spare))), Math.Max(0, spare));
        for (var i = 0; i < Segments.Length && needed > 0; i++)
        {
            ref readonly var band = ref Segments[i];
            var used =
                band.Unit >= 0 && !on[band.Unit]
                    ? 0
                    : Math.Min(needed, band.IsSpinning ? Math.Min(spare, band.Mw) : band.Mw);
            (needed, cost, spare) = (needed - used, cost + (used * band.Cost), band.IsSpinning ? spare - used : spare);
        }

        return cost + (penalty * Math.Max(0, needed));
    }

    /// <summary>Where the demand meets the units' costs at full load.</summary>
    public double EstimateMarginalPrice()
    {
        var units = MinimumGenerations.Select(
            (floor, unit) =>
                Segments.Where(band => band.Unit == unit).ToList() is var own
                && floor.Mw + own.Sum(band => band.Mw) is > 0 and var mw
                    ? new SupplySegment((floor.Cost + own.Sum(band => band.Cost * band.Mw)) / mw, mw, unit, true)
                    : default
        );
        var (order, left) = (
            units.Concat(Segments.Where(band => band.Unit < 0)).OrderBy(band => band.Cost).ToList(),
            DemandMw
        );
        return order.FirstOrDefault(band => (left -= band.Mw) <= 0, order.LastOrDefault()).Cost;
    }
}
