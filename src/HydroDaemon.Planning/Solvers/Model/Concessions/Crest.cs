using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Concessions;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Model.Concessions;

/// <summary>Knows what a spillway at the crest means for a reservoir.</summary>
/// <remarks>
/// Such a spillway passes at most what arrives by nature and from above, which is linear. That the lake must also be
/// full is not, and needs a <see cref="LevelSwitch"/>. But water that is kept can still be spilled later, so a plan
/// spills from a lake with room only if it gains by that. Where it cannot gain, the switch is left out.
/// </remarks>
internal static class Crest
{
    /// <summary>Whether a lake has a spillway at the crest, and a plan could gain by spilling it while it has room.</summary>
    public static bool NeedsSwitch(Problem problem, int index)
    {
        var lake = problem.Portfolio.Reservoirs[index];
        if (lake.Spillway != Spillway.Crest || lake.IsIntake)
        {
            return false;
        }

        var neverSpills =
            lake is { Inflow: ConstantParameter { Number: 0 }, MaxLevel: ConstantParameter }
            && !HasArrivals(problem, index);
        return !neverSpills && (HasUseForSpill(lake) || HasUseForRoom(problem, index));
    }

    /// <summary>Whether water from another reservoir's turbines, gates or spillway reaches a reservoir.</summary>
    public static bool HasArrivals(Problem problem, int index)
    {
        var layout = problem.FlowLayout;
        return layout.Routes.Any(route => route.IsArrival && route.Reservoir == index && route.UnitsPerFlow > 0);
    }

    /// <summary>
    /// The stored water that may have to go in the balance period that ends with a block, because the lake may start
    /// the period above the capacity that it has at the end.
    /// </summary>
    public static double ComputeLossOfCapacity(Problem problem, Reservoir lake, in BlockContext lastBlock)
    {
        var stage = lastBlock.Stage;
        var startsStage = !problem.IsOrdered(stage) || lastBlock.Block == 0;
        double highestStart;
        if (startsStage && stage == 0)
        {
            highestStart = lake.InitialLevel;
        }
        else if (lake.MaxLevel is ConstantParameter)
        {
            return 0;
        }
        else if (startsStage)
        {
            highestStart = problem.Graph.MaxValueOf(lake.MaxLevel, stage - 1, problem.LastBlockOf(stage - 1));
        }
        else
        {
            var previous = lastBlock.Block - 1;
            var date = problem.Stages[stage].Blocks[previous].Date;
            highestStart = lake.MaxLevel.ValueAt(lastBlock with { Block = previous, Date = date });
        }

        return Math.Max(0, highestStart - LevelRule.CapacityAfter(problem, lake, lastBlock));
    }

    /// <summary>Whether spill is of use below, or is cheaper or easier at one time than at a later one.</summary>
    private static bool HasUseForSpill(Reservoir lake) =>
        lake is not { SpillTo: null, MinOutflow: null, MaxSpill: null, Rules.MaxOutflow: null }
        || lake.SpillCost is not ConstantParameter { Number: >= 0 };

    /// <summary>Whether a lower level can be better than a higher one.</summary>
    private static bool HasUseForRoom(Problem problem, int index)
    {
        var portfolio = problem.Portfolio;
        var lake = portfolio.Reservoirs[index];
        return lake is not { FloodRoom: null, MaxRisePerDay: null, EndMax: null, EndValue: null or >= 0 }
            || portfolio.Pumps.Any(pump => pump.To.Reservoir == index)
            || portfolio.Reserves.Any(product => product.SustainHours > 0 && product.DownFactor > 0)
            || problem.PinnedLevels.Keys.Any(pin => pin.Reservoir == index);
    }
}
