using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Limits how far a lake's level may rise and fall over a run of blocks.</summary>
/// <remarks>
/// <code>
/// −Σ maxFallPerDay·days ≤ end − start ≤ Σ maxRisePerDay·days
/// </code>
/// </remarks>
/// <param name="startColumn">The column of the level before the blocks.</param>
internal sealed class RampModel(int lake, int startColumn)
{
    private double maxRise;
    private double maxFall;

    /// <summary>Adds the change of level that the block just built allows.</summary>
    public void AllowForBlock(BlockModel block)
    {
        var reservoir = block.Portfolio.Reservoirs[lake];
        maxRise += MaxChangeIn(block, reservoir.MaxRisePerDay);
        maxFall += MaxChangeIn(block, reservoir.MaxFallPerDay);
    }

    /// <param name="block">The last block of the run, just built.</param>
    /// <param name="endColumn">The column of the level after it.</param>
    public void AddLimits(BlockModel block, int endColumn)
    {
        if (double.IsFinite(maxRise))
        {
            var row = block.Program.AddAtLeast([(startColumn, 1), (endColumn, -1)], -maxRise);
            block.AllowWaterShortfall(row, LimitKind.Rise, lake);
        }

        if (double.IsFinite(maxFall))
        {
            var row = block.Program.AddAtLeast([(startColumn, -1), (endColumn, 1)], -maxFall);
            block.AllowWaterShortfall(row, LimitKind.Fall, lake);
        }
    }

    private static double MaxChangeIn(BlockModel block, Parameter? maxPerDay) =>
        maxPerDay is null
            ? double.PositiveInfinity
            : block.ValueOf(maxPerDay) * block.Hours / NodaConstants.HoursPerDay;
}
