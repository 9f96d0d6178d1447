using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Heads;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Makes the effect of the head on a turbine's output linear.</summary>
/// <remarks>
/// Output g is proportional to the discharge q times the head H(v), which rises with the level v of the lake. To first
/// order around a reference level v₀ and a reference output g₀, that product is
/// <code>
/// g = (nominal yield)·q·H(v₀)/H_nominal + g₀·H′(v₀)·(v − v₀)/H(v₀)
/// </code>
/// <see cref="Ratio"/> accounts for the first term, and <see cref="AddDeviation"/> for the second. The reference is
/// <see cref="Problem.HeadReference"/> or, without one, the case's trajectory and usual output.
/// </remarks>
internal static class HeadModel
{
    /// <summary>A turbine's head at the reference level, as a multiple of the nominal head.</summary>
    public static double Ratio(BlockModel block, int index)
    {
        var turbine = block.Portfolio.Turbines[index];
        return turbine.Head?.RatioAt(block.Portfolio.Reservoirs[turbine.From], ReferencePoint(block, index).Level) ?? 1;
    }

    public static HeadPoint ReferencePoint(BlockModel block, int index) =>
        block.Problem.HeadReference?.PointAt(block.Context.Stage, block.Node, block.Context.Block, index)
        ?? CreatePointFromCase(block, block.Portfolio.Turbines[index]);

    /// <summary>Adds the value of the power that is gained or lost because the level is off the reference.</summary>
    /// <remarks>
    /// The level v is the mean of those at the start and the end of the balance period. The term only steers the plan:
    /// it enters no power balance, and <see cref="HeadColumns"/> takes it out of the profit again.
    /// </remarks>
    public static void AddDeviation(BlockModel block, int index, LevelModel level)
    {
        var reference = ReferencePoint(block, index);

        // profit = profitPerUnit·((start + end)/2 − reference level)
        block.Program.AddProfit(level.StartColumn, reference.ProfitPerUnit / 2);
        block.Program.AddProfit(level.EndColumn, reference.ProfitPerUnit / 2);
        block.Program.AddFixedColumn(reference.Level, profit: -reference.ProfitPerUnit);
    }

    public static double MarketPrice(BlockModel block, Turbine turbine) =>
        block.ValueOf(block.FlowLayout.Revenues.PriceIn(turbine.Zone));

    private static HeadPoint CreatePointFromCase(BlockModel block, Turbine turbine)
    {
        var head = turbine.Head!;
        var lake = block.Portfolio.Reservoirs[turbine.From];
        var level = block.ValueOf(lake.ReferenceLevel!);
        var referenceMw = Math.Min(block.ValueOf(head.ReferenceMw), block.AvailableMw(turbine.Name, turbine.MaxMw));
        var turnover = Math.Max(0, MarketPrice(block, turbine)) * block.Hours * referenceMw;
        return HeadPoint.AtRest(level) with { ProfitPerUnit = turnover * head.GainPerUnit(lake, level) };
    }
}
