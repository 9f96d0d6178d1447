using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>Gathers the generators and the market of the only zone into a <see cref="SupplyCurve"/>.</summary>
internal sealed class SupplyCurveBuilder
{
    private readonly Portfolio portfolio;
    private readonly Zone zone;
    private readonly List<SupplySegment> segments = [];
    private readonly List<MinimumGeneration> minimumGenerations = [];
    private double mustRunMw;
    private double fixedCostPerHour;
    private double generatorCapacityMw;

    private SupplyCurveBuilder(Portfolio portfolio)
    {
        this.portfolio = portfolio;
        zone = portfolio.Zones[0];
    }

    /// <summary>Returns the supply curve of one block of one node.</summary>
    public static SupplyCurve Build(Portfolio portfolio, in BlockContext at) =>
        new SupplyCurveBuilder(portfolio).Build(at);

    private SupplyCurve Build(in BlockContext at)
    {
        foreach (var generator in portfolio.Generators)
        {
            AddGenerator(generator, at);
        }

        var demandMw = zone.DemandMw.ValueAt(at);
        double maxSalesMw = 0;
        if (zone.Price is not null)
        {
            var price = zone.Price.ValueAt(at);
            var gridFee = zone.GridFee?.ValueAt(at) ?? 0;
            maxSalesMw = MaxSalesMw(demandMw, at);
            fixedCostPerHour -= maxSalesMw * price;
            AddAlwaysAvailable(price, maxSalesMw);
            AddAlwaysAvailable(price + gridFee, MaxPurchasesMw(demandMw, at));
        }

        if (zone.UnservedCost is not null)
        {
            AddAlwaysAvailable(zone.UnservedCost.ValueAt(at), demandMw);
        }

        return new SupplyCurve
        {
            Segments = [.. segments.Where(segment => segment.Mw > 0).OrderBy(segment => segment.Cost)],
            MinimumGenerations = [.. minimumGenerations],
            DemandMw = demandMw - mustRunMw + maxSalesMw,
            ReserveMw = zone.SpinningReserveMw?.ValueAt(at) ?? 0,
            FixedCostPerHour = fixedCostPerHour,
        };
    }

    private void AddGenerator(Generator generator, in BlockContext at)
    {
        var maxMw = Math.Max(0, generator.MaxMw.ValueAt(at));
        var minMw = Math.Clamp(generator.Commitment?.MinMw ?? generator.MinMw.ValueAt(at), 0, maxMw);
        var baseCostPerMwh = RunningCosts.PerMwh(generator.Cost, generator.Fuel, at);

        var stepCostPerHour = generator.CostSteps.Sum(step => step.ExtraCost * Math.Max(0, minMw - step.AboveMw));
        var noLoadCostPerHour = RunningCosts.PerHourOnline(generator.Commitment, generator.Fuel, at);
        var minimum = new MinimumGeneration(minMw, (minMw * baseCostPerMwh) + stepCostPerHour + noLoadCostPerHour);

        var unit = SupplySegment.NoUnit;
        if (generator.Commitment is null)
        {
            mustRunMw += minimum.Mw;
            fixedCostPerHour += minimum.CostPerHour;
        }
        else
        {
            unit = minimumGenerations.Count;
            minimumGenerations.Add(minimum);
        }

        AddSegments(generator, unit, minMw, maxMw, baseCostPerMwh);
        generatorCapacityMw += maxMw;
    }

    /// <summary>Splits a generator's range between minimum and maximum load at each step of its cost.</summary>
    private void AddSegments(Generator generator, int unit, double minMw, double maxMw, double baseCostPerMwh)
    {
        var fromMw = minMw;
        var costPerMwh = baseCostPerMwh;
        foreach (var step in generator.CostSteps)
        {
            var toMw = Math.Clamp(step.AboveMw, fromMw, maxMw);
            segments.Add(new SupplySegment(costPerMwh, toMw - fromMw, unit, IsSpinning: generator.IsThermal));
            fromMw = toMw;
            costPerMwh += step.ExtraCost;
        }

        segments.Add(new SupplySegment(costPerMwh, maxMw - fromMw, unit, IsSpinning: generator.IsThermal));
    }

    private void AddAlwaysAvailable(double costPerMwh, double mw) =>
        segments.Add(new SupplySegment(costPerMwh, mw, SupplySegment.NoUnit, IsSpinning: false));

    /// <summary>
    /// Returns the zone's limit on sales, or less if the plant could never reach it: no more can be sold than all
    /// machines could make, plus what is freed by leaving the demand unserved.
    /// </summary>
    private double MaxSalesMw(double demandMw, in BlockContext at)
    {
        var capacityMw = generatorCapacityMw;
        foreach (var turbine in portfolio.Turbines)
        {
            capacityMw += turbine.MaxMw.ValueAt(at);
        }

        return Math.Min(capacityMw + demandMw, zone.MaxSellMw?.ValueAt(at) ?? double.PositiveInfinity);
    }

    /// <summary>Returns the zone's limit on purchases, or what the demand and all pumps could use if less.</summary>
    private double MaxPurchasesMw(double demandMw, in BlockContext at)
    {
        double pumpCapacityMw = 0;
        foreach (var pump in portfolio.Pumps)
        {
            pumpCapacityMw += pump.MaxMw.ValueAt(at);
        }

        return Math.Min(demandMw + pumpCapacityMw, zone.MaxBuyMw?.ValueAt(at) ?? double.PositiveInfinity);
    }
}
