using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Heads;

/// <summary>Counts the true efficiency of turbines in the blocks in which they cannot stand still.</summary>
/// <remarks>
/// A program follows the hull of an efficiency curve, which a turbine reaches by running at a better point for a part
/// of the block. It has to run at one steady load where it has no storage, or while it holds spinning reserve. It can
/// fall no lower than its minimum load while it is committed, nor below the part of a minimum outflow that only it
/// passes.
/// </remarks>
/// <param name="offersMw">By offer decision, the MW on the path, as far as they are decided.</param>
internal sealed class PartLoadLosses(Problem problem, int stage, int node, double[] offersMw)
{
    private readonly Portfolio portfolio = problem.Portfolio;
    private readonly FlowLayout layout = problem.FlowLayout;

    /// <summary>Whether some turbine has a curve, and something that may keep it from standing still.</summary>
    public static bool CanOccurIn(Portfolio portfolio)
    {
        foreach (var (index, turbine) in portfolio.Turbines.Index())
        {
            var source = portfolio.Reservoirs[turbine.From];
            var mayHaveToRun =
                source.IsIntake
                || source.MinOutflow is not null
                || turbine.Commitment is { IsContinuous: false }
                || portfolio.Reserves.Any(product => SpinsFor(index, product));
            if (turbine.OperatingPoints.Count > 1 && mayHaveToRun)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes the energy that is lost out of a block's flows, and returns the money that is lost.</summary>
    public double Deduct(int block, Span<double> flows)
    {
        var context = problem.Graph.ContextAt(stage, node, block);
        var lostMoney = 0.0;
        for (var index = 0; index < portfolio.Turbines.Count; index++)
        {
            var turbine = portfolio.Turbines[index];
            var lostMwh = ComputeLostMwh(index, context, flows);
            if (lostMwh > 0)
            {
                // The water stays the same.
                var price = layout.Revenues.PriceIn(turbine.Zone).ValueAt(context);
                flows[FlowLayout.TurbineEntry(index)] -= lostMwh;
                flows[layout.ExtraWaterEntry(index)] += lostMwh;
                flows[layout.Revenues.MachineEntry(MachineKind.Turbine, index)] -= lostMwh * price;
                lostMoney += lostMwh * (price - RunningCosts.PerMwh(turbine.Cost, turbine.Fuel, context));
            }
        }

        return lostMoney;
    }

    private static bool SpinsFor(int turbine, ReserveProduct product) =>
        !product.FromStandstill && product.Turbines.Contains(turbine);

    /// <summary>The discharge below which a turbine may not fall in a period in which it is on.</summary>
    private static double FindCommittedWater(Turbine turbine)
    {
        if (turbine.Commitment is not { IsContinuous: false } commitment)
        {
            return 0;
        }

        return Math.Max(turbine.SteadyWaterFor(commitment.MinMw), turbine.DataSheet.MinWater ?? 0);
    }

    private double ComputeLostMwh(int index, in BlockContext context, ReadOnlySpan<double> flows)
    {
        var turbine = portfolio.Turbines[index];
        var mwh = flows[FlowLayout.TurbineEntry(index)];
        if (turbine.OperatingPoints.Count <= 1 || mwh <= SoftLimit.Tolerance)
        {
            return 0;
        }

        var hours = problem.Stages[stage].Blocks[context.Block].Hours;
        var waterOnCurve = turbine.DataSheet.HasPowerCurve
            ? ReadNominalMwh(index, flows) / hours
            : turbine.WaterFor(mwh / hours, headRatio: 1);
        var leastWater = Math.Max(FindLeastShare(index, context, flows) * waterOnCurve, FindCommittedWater(turbine));
        if (leastWater <= 0)
        {
            return 0;
        }

        return mwh * (1 - turbine.ReachableShareOfHull(waterOnCurve, Math.Min(leastWater, waterOnCurve)));
    }

    /// <summary>The share of its mean discharge that a turbine's river or reserve needs at every moment.</summary>
    private double FindLeastShare(int index, in BlockContext context, ReadOnlySpan<double> flows)
    {
        var turbine = portfolio.Turbines[index];
        if (portfolio.Reservoirs[turbine.From].IsIntake || HoldsSpinningReserve(index, context.Block, flows))
        {
            return 1;
        }

        return FindShareForMinOutflow(index, context, flows);
    }

    /// <summary>The share of a turbine's discharge without which its lake would miss the minimum outflow.</summary>
    private double FindShareForMinOutflow(int index, in BlockContext context, ReadOnlySpan<double> flows)
    {
        var turbine = portfolio.Turbines[index];
        var lake = portfolio.Reservoirs[turbine.From];
        if (lake.MinOutflow is not { } minOutflow)
        {
            return 0;
        }

        var release = 0.0;
        foreach (var route in layout.Routes)
        {
            if (route.IsRelease && route.Reservoir == turbine.From)
            {
                release -= route.UnitsPerFlow * flows[route.Entry];
            }
        }

        var spareRelease = release - problem.VolumeOf(minOutflow, lake, context);
        return 1 - (spareRelease / (turbine.UnitsPerMwh * ReadNominalMwh(index, flows)));
    }

    private bool HoldsSpinningReserve(int turbine, int block, ReadOnlySpan<double> flows)
    {
        for (var product = 0; product < portfolio.Reserves.Count; product++)
        {
            if (SpinsFor(turbine, portfolio.Reserves[product]) && IsSold(product, block, flows))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsSold(int product, int block, ReadOnlySpan<double> flows)
    {
        if (problem.Stages[stage].Blocks[block].HeldReserves.TryGetValue(product, out var held))
        {
            return held.Mw > 0;
        }

        if (problem.ShortProducts.Contains(product))
        {
            return flows[layout.ShortReserveEntry(product)] > SoftLimit.Tolerance;
        }

        for (var offer = 0; offer < offersMw.Length; offer++)
        {
            if (
                offersMw[offer] > 0
                && problem.Offers[offer].Product == product
                && problem.Offers[offer].CoversStage(stage)
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A turbine's discharge, counted as the MWh of its nominal yield.</summary>
    private double ReadNominalMwh(int index, ReadOnlySpan<double> flows) =>
        flows[FlowLayout.TurbineEntry(index)] + flows[layout.ExtraWaterEntry(index)];
}
