using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Solvers.Model.Reserves;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Adds a turbine to a block, with its efficiency curve and the reserve that it already has to hold.</summary>
/// <remarks>
/// Its output g meets 0 ≤ g ≤ available − up and, if it holds spinning reserve, g + shortfall ≥ minMw + down: see
/// <see cref="Headroom"/>. Reserve is held only in live problems, whose limits are soft.
/// </remarks>
internal static class TurbineModel
{
    /// <summary>Held reserve that exceeds the turbine's range by no more than this still counts as fitting.</summary>
    private const double FitToleranceMw = 1e-9;

    /// <summary>Adds the turbine, and returns the range that its held reserve leaves for open offers.</summary>
    public static OperatingRange Add(BlockModel block, int index)
    {
        var turbine = block.Portfolio.Turbines[index];
        var availableMw = AvailableMw(block, index);
        var minMw = MinMw(block, index);
        var headroom = Headroom.None;

        // Pooled reserve is shared out among the machines later, by ReservePool.
        if (block.Block.HeldReserves.Count > 0 && !block.Problem.HasPooledReserve)
        {
            var needed = AddHeldReserves(block, index);
            var spinningRangeMw = Math.Max(0, availableMw - minMw);
            var spinning = FitIntoRange(block, index, needed.Spinning, spinningRangeMw);
            var standingRangeMw = spinning.IsNeeded ? Math.Max(0, spinningRangeMw - spinning.TotalMw) : availableMw;
            headroom = spinning + FitIntoRange(block, index, needed.Standing, standingRangeMw);
        }

        var floorMw = headroom.LowestLoadMw(minMw);
        var ceilingMw = Math.Max(0, headroom.HighestLoadMw(availableMw));
        var output = block.AddSupplyColumn(turbine.Zone, minMw: 0, ceilingMw);
        AddGeneration(block, index, output, mwh: block.Hours);
        if (turbine.EfficiencySegments.Count > 1)
        {
            AddEfficiencyCurve(block, index, output, availableMw);
        }

        var range = new OperatingRange(output, floorMw, ceilingMw)
        {
            HoldsReserve = headroom.IsNeeded,
            HeldStandingMw = headroom.StandingMw,
        };
        range = block.ShortReserve.AddShares(PoolMachine.Turbine(index), range);
        if (headroom.KeepsRunning)
        {
            var floorRow = block.Program.AddAtLeast([(range.BottomColumn, 1)], floorMw);
            block.AllowPowerShortfall(floorRow, LimitKind.Reserve, index, maxMw: floorMw);
        }

        return range;
    }

    /// <summary>
    /// Lets each unit of a column generate so many MWh at the turbine's best point, with their costs and their water.
    /// </summary>
    public static void AddGeneration(BlockModel block, int index, int column, double mwh)
    {
        var turbine = block.Portfolio.Turbines[index];
        block.AddProductionCost(column, mwh, turbine.Cost, turbine.Fuel, turbine.FullCost);
        block.Program.RecordFlow(column, FlowLayout.TurbineEntry(index), mwh);

        var extraMwh = 0.0;
        if (!turbine.HasConstantEfficiency)
        {
            var waterFactor = UnitsPerMwh(block, index) / turbine.UnitsPerMwh;
            extraMwh = mwh * (waterFactor - 1);
        }

        AddDischarge(block, index, column, mwh, extraMwh);
    }

    /// <summary>Lets each unit of a column take the nominal water of so many MWh, and generate nothing.</summary>
    public static void AddExtraWater(BlockModel block, int index, int column, double extraMwh) =>
        AddDischarge(block, index, column, generatedMwh: 0, extraMwh);

    /// <summary>The water that one MWh takes at the turbine's best point, and at the reference level.</summary>
    public static double UnitsPerMwh(BlockModel block, int index)
    {
        var turbine = block.Portfolio.Turbines[index];
        return turbine.UnitsPerMwh * turbine.BestPointWaterFactor / HeadModel.Ratio(block, index);
    }

    /// <summary>The capacity that is available, or the output of the most discharge if the head makes that less.</summary>
    public static double AvailableMw(BlockModel block, int index)
    {
        var turbine = block.Portfolio.Turbines[index];
        var availableMw = block.AvailableMw(turbine.Name, turbine.MaxMw);
        return turbine is { Head: not null, DataSheet.MaxWater: { } water }
            ? Math.Min(availableMw, turbine.OutputAtLimit(water, HeadModel.Ratio(block, index)))
            : availableMw;
    }

    /// <summary>The minimum load, which follows the head if it is given as a discharge.</summary>
    public static double MinMw(BlockModel block, int index)
    {
        var turbine = block.Portfolio.Turbines[index];
        return turbine is { Head: not null, DataSheet.MinWater: { } water }
            ? turbine.OutputAtLimit(water, HeadModel.Ratio(block, index))
            : turbine.MinMw;
    }

    /// <summary>Sends the nominal water of the generated MWh, and the extra water, through the turbine.</summary>
    private static void AddDischarge(BlockModel block, int index, int column, double generatedMwh, double extraMwh)
    {
        if (extraMwh != 0)
        {
            block.Program.RecordFlow(column, block.FlowLayout.ExtraWaterEntry(index), extraMwh);
        }

        // Both take the same routes, so one coefficient in each balance serves for the two.
        block.RouteWater(column, FlowLayout.TurbineEntry(index), generatedMwh + extraMwh);
    }

    /// <summary>Makes the output above the best point take more water.</summary>
    /// <remarks>
    /// The first segment of the curve ends at the best point, and the output has been charged at its water factor f[0].
    /// Each further segment k has a column x[k] for the output that lies in it, which takes f[k] − f[0] more:
    /// <code>
    /// 0 ≤ g − Σ x[k] ≤ best point,   0 ≤ x[k] ≤ width of segment k
    /// </code>
    /// The factors rise, so a plan that values its water fills the segments in order.
    /// </remarks>
    private static void AddEfficiencyCurve(BlockModel block, int index, int output, double availableMw)
    {
        var turbine = block.Portfolio.Turbines[index];
        var segments = turbine.EfficiencySegments;
        var headRatio = HeadModel.Ratio(block, index);

        // The corners of a power curve lie at fixed discharges, so their output follows the head.
        var cornerScale = turbine.DataSheet.HasPowerCurve ? headRatio : 1;
        var bestPointRow = block.Program.AddBetween(0, [(output, 1)], cornerScale * segments[0].ToMw);
        for (var k = 1; k < segments.Count; k++)
        {
            // The last segment goes on to whatever capacity there is.
            var startMw = cornerScale * segments[k - 1].ToMw;
            var endMw = k == segments.Count - 1 ? availableMw : cornerScale * segments[k].ToMw;
            var widthMw = Math.Max(0, endMw - startMw);
            var outputInSegment = block.Program.AddNonNegativeColumn(widthMw);
            block.Program.AddCoefficient(bestPointRow, outputInSegment, -1);

            var extraFactor = segments[k].WaterFactor - segments[0].WaterFactor;
            AddExtraWater(block, index, outputInSegment, extraFactor / headRatio * block.Hours);
        }
    }

    /// <summary>Adds the pay for the reserve that the turbine holds, and returns the headroom that it needs.</summary>
    private static Headroom AddHeldReserves(BlockModel block, int index)
    {
        var needed = Headroom.None;
        foreach (var (productIndex, held) in block.Block.HeldReserves)
        {
            // Without a pool, each product has exactly one turbine.
            var product = block.Portfolio.Reserves[productIndex];
            if (product.Turbines[0] == index && held.Mw > 0)
            {
                needed += Headroom.For(product, held.Mw);
                var price = held.Price ?? block.ValueOf(product.Price);
                block.Program.AddFixedColumn(held.Mw, profit: price * block.Hours);
            }
        }

        return needed;
    }

    /// <summary>
    /// Returns the part of some headroom that fits into the turbine's range. What does not fit, as in an outage, is
    /// added as a violation that cannot be avoided.
    /// </summary>
    private static Headroom FitIntoRange(BlockModel block, int index, Headroom needed, double rangeMw)
    {
        var missingMw = needed.TotalMw - rangeMw;
        if (missingMw <= FitToleranceMw)
        {
            return needed;
        }

        block.AddPowerViolationColumn(LimitKind.Reserve, index, minMw: missingMw, maxMw: missingMw);
        return needed.ScaledBy(rangeMw / needed.TotalMw);
    }
}
