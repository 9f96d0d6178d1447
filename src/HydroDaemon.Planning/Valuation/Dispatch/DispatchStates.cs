namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>Numbers the states that a storage plant can be in between two hours.</summary>
/// <remarks>
/// A state is a level of the grid. If switching costs money, it also holds the last hour's loads of both machines:
/// <code>
/// state = (turbine load · PumpLoadCount + pump load) · LevelCount + level
/// </code>
/// The levels of one pair of loads thus lie side by side. With both machines off, the state is just the level.
/// </remarks>
internal sealed class DispatchStates(StoragePlant plant)
{
    private readonly int levelCount = plant.LevelCount;
    private readonly int pumpLoadCount = plant.PumpLoads.Length;
    private readonly bool holdsLoads = plant.HasSwitchingCosts;

    public int Count => holdsLoads ? plant.TurbineLoads.Length * pumpLoadCount * levelCount : levelCount;

    public int LevelOf(int state) => state % levelCount;

    /// <summary>Returns the state with the given loads and the lowest level.</summary>
    public int FirstWithLoads(int turbineLoad, int pumpLoad) =>
        holdsLoads ? ((turbineLoad * pumpLoadCount) + pumpLoad) * levelCount : 0;

    /// <summary>Returns the state to which an action leads from a level.</summary>
    public int StateAfter(in DispatchAction action, int levelBefore) =>
        FirstWithLoads(action.TurbineLoad, action.PumpLoad) + levelBefore + action.LevelChange;

    /// <summary>Returns the cost of going from the loads of a state to those of an action.</summary>
    public double SwitchingCost(int state, in DispatchAction action)
    {
        if (!holdsLoads)
        {
            return 0;
        }

        var (turbineLoad, pumpLoad) = Math.DivRem(state / levelCount, pumpLoadCount);
        return plant.TurbineSwitchingCost(turbineLoad, action.TurbineLoad)
            + plant.PumpSwitchingCost(pumpLoad, action.PumpLoad);
    }
}
