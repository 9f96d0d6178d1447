using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Output is flow times head. This is that product to first order, around the lake's trajectory and the turbine's usual output.</summary>
internal static class HeadModel
{
    /// <summary>The water that a MWh takes on the trajectory, against the nominal.</summary>
    public static double WaterFactor(BlockModel block, Turbine turbine) =>
        turbine.Head is { } head ? head.NominalM / OnTrajectory(block, turbine).Metres : 1;

    /// <summary>
    /// The worth of the power that is gained or lost off the trajectory, at the mean of two levels.
    /// It counts as money alone: the turbine may be standing still, and then no grid has to take it.
    /// </summary>
    public static void AddDeviation(BlockModel block, Turbine turbine, int start, int end)
    {
        var (zones, (content, metres)) = (block.Problem.Portfolio.Zones, OnTrajectory(block, turbine));
        var price = zones
            .Prepend(zones[turbine.Zone])
            .Select(zone => zone.Price)
            .FirstOrDefault(price => price is not null)
            ?? Parameter.Zero;
        var usual = Math.Min(block.ValueOf(turbine.Head!.ReferenceMw), block.AvailableMw(turbine.Name, turbine.MaxMw));
        var perUnit =
            Math.Max(0, block.ValueOf(price))
            * block.Hours
            * usual
            * block.Problem.Portfolio.Reservoirs[turbine.From].LevelCurve!.MetresPerUnit(content)
            / metres;
        block.Program.AddProfit(start, perUnit / 2);
        block.Program.AddProfit(end, perUnit / 2);
        block.Program.AddColumn(content, content, -perUnit);
    }

    private static (double Content, double Metres) OnTrajectory(BlockModel block, Turbine turbine)
    {
        var lake = block.Problem.Portfolio.Reservoirs[turbine.From];
        var content = block.ValueOf(lake.Trajectory!);
        return (content, lake.LevelCurve!.MetresAt(content) - turbine.Head!.TailwaterM);
    }
}
