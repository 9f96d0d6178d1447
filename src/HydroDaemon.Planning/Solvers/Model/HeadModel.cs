using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Makes the effect of the head on a turbine's output linear.</summary>
/// <remarks>
/// Output g is proportional to the discharge q times the head H(v), which rises with the level v of the lake. To first
/// order around the lake's trajectory v₀ and the turbine's reference output g₀, that product is
/// <code>
/// g = (nominal yield)·q·H(v₀)/H_nominal + g₀·H′(v₀)·(v − v₀)/H(v₀)
/// </code>
/// <see cref="WaterFactor"/> accounts for the first term, and <see cref="AddDeviation"/> for the second.
/// </remarks>
internal static class HeadModel
{
    /// <summary>The water that a MWh takes on the lake's trajectory, as a multiple of the nominal amount.</summary>
    public static double WaterFactor(BlockModel block, Turbine turbine)
    {
        if (turbine.Head is not { } head)
        {
            return 1;
        }

        var lake = block.Portfolio.Reservoirs[turbine.From];
        return head.NominalM / HeadMetresAt(block.ValueOf(lake.ReferenceLevel!), lake, head);
    }

    /// <summary>Adds the value of the power that is gained or lost because the level is off the trajectory.</summary>
    /// <remarks>
    /// The level v is the mean of those at the start and the end of the balance period. The power counts as money
    /// alone, and enters no power balance: the turbine may be standing still, and then no grid has to take it.
    /// </remarks>
    public static void AddDeviation(BlockModel block, Turbine turbine, LevelModel level)
    {
        var head = turbine.Head!;
        var lake = block.Portfolio.Reservoirs[turbine.From];
        var trajectoryLevel = block.ValueOf(lake.ReferenceLevel!);
        var headMetres = HeadMetresAt(trajectoryLevel, lake, head);
        var metresPerUnit = lake.LevelCurve!.MetresPerUnit(trajectoryLevel);

        var price = Math.Max(0, block.ValueOf(FindMarketPrice(block.Portfolio, turbine)));
        var referenceMw = Math.Min(block.ValueOf(head.ReferenceMw), block.AvailableMw(turbine.Name, turbine.MaxMw));
        var profitPerUnit = price * block.Hours * referenceMw * metresPerUnit / headMetres;

        // profit = profitPerUnit·((start + end)/2 − trajectoryLevel)
        block.Program.AddProfit(level.StartColumn, profitPerUnit / 2);
        block.Program.AddProfit(level.EndColumn, profitPerUnit / 2);
        block.Program.AddFixedColumn(trajectoryLevel, profit: -profitPerUnit);
    }

    private static double HeadMetresAt(double level, Reservoir lake, Head head) =>
        lake.LevelCurve!.MetresAt(level) - head.TailwaterM;

    /// <summary>The price of the turbine's zone, or else that of the first zone with a market, or else 0.</summary>
    private static Parameter FindMarketPrice(Portfolio portfolio, Turbine turbine) =>
        portfolio.Zones[turbine.Zone].Price
        ?? portfolio.Zones.FirstOrDefault(zone => zone.Price is not null)?.Price
        ?? Parameter.Zero;
}
