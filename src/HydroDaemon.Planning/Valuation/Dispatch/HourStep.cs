namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>What a plant may do in one hour while it holds some reserve, and what that earns.</summary>
/// <param name="Actions">The indexes of the actions that are allowed.</param>
/// <param name="Profits">By action of the plant, its profit in this hour.</param>
/// <param name="Reserve">The reserve that is held, which limits the level.</param>
/// <param name="ReserveRevenue">What that reserve earns in this hour.</param>
internal readonly record struct HourChoices(
    int[] Actions,
    double[] Profits,
    ReserveOption Reserve,
    double ReserveRevenue
);

/// <summary>
/// Takes one step of the Bellman recursion of <see cref="DayProgram"/>: from the states' values after an hour to their
/// values before it. It reuses its buffers, so each thread needs its own.
/// </summary>
internal sealed class HourStep
{
    private readonly StoragePlant plant;
    private readonly DispatchStates states;

    // The number of levels by which the storage falls in an hour of the turbine at full load.
    private readonly int maxFall;

    // These buffers serve a plant without switching costs.
    private readonly double[] profitByLevelChange;
    private readonly double[] paddedValuesAfter;
    private readonly double[] convolved;

    // These serve a plant with them, and are indexed by state.
    private readonly double[] valuesAtNewLoads;
    private readonly double[] valuesBeforePumpSwitch;

    public HourStep(StoragePlant plant, DispatchStates states)
    {
        this.plant = plant;
        this.states = states;
        maxFall = plant.TurbineLoads[^1].Levels;
        var maxRise = plant.PumpLoads[^1].Levels;

        profitByLevelChange = new double[maxFall + maxRise + 1];
        convolved = new double[plant.LevelCount + MaxPlus.BatchSize];
        paddedValuesAfter = new double[convolved.Length + profitByLevelChange.Length];
        valuesAtNewLoads = new double[states.Count];
        valuesBeforePumpSwitch = new double[states.Count];
    }

    /// <param name="valuesBefore">Receives the values by state, with minus infinity where nothing is allowed.</param>
    /// <param name="valuesAfter">By state, its value after the hour.</param>
    public void ComputeValuesBefore(double[] valuesBefore, double[] valuesAfter, in HourChoices choices)
    {
        Array.Fill(valuesBefore, double.NegativeInfinity);
        if (plant.HasSwitchingCosts)
        {
            StepWithSwitchingCosts(valuesBefore, valuesAfter, choices);
        }
        else
        {
            StepOnLevels(valuesBefore, valuesAfter, choices);
        }
    }

    /// <summary>
    /// Where the state is only the level, all that matters of an action is its profit and its change Δ of the level:
    /// before(level) = max over Δ of [profit(Δ) + reserve revenue + after(level + Δ)], which is a convolution.
    /// </summary>
    private void StepOnLevels(double[] valuesBefore, double[] valuesAfter, in HourChoices choices)
    {
        // Both inputs of the convolution are shifted by maxFall, so that no index is negative.
        Array.Fill(profitByLevelChange, double.NegativeInfinity);
        foreach (var action in choices.Actions)
        {
            ref var bestProfit = ref profitByLevelChange[maxFall + plant.Actions[action].LevelChange];
            bestProfit = double.MaxNative(bestProfit, choices.Profits[action]);
        }

        // The padding rules out every change that would leave the levels which the reserve allows.
        var minLevel = choices.Reserve.MinLevel;
        var levelCount = choices.Reserve.MaxLevel - minLevel + 1;
        Array.Fill(paddedValuesAfter, double.NegativeInfinity);
        Array.Copy(valuesAfter, minLevel, paddedValuesAfter, maxFall, levelCount);

        MaxPlus.Convolve(convolved, levelCount, profitByLevelChange, choices.ReserveRevenue, paddedValuesAfter);
        Array.Copy(convolved, 0, valuesBefore, minLevel, levelCount);
    }

    /// <summary>
    /// The two machines' switching costs add up, so the best new load can be found for one machine after the other.
    /// That is far less work than trying every pair of new loads from every pair of old ones.
    /// </summary>
    /// <remarks>
    /// With the old loads t and p of turbine and pump, and their new loads t′ and p′:
    /// <code>
    /// atNewLoads(t′, p′, level)      = profit(t′, p′) + reserve revenue + after(t′, p′, level + Δ)
    /// beforePumpSwitch(t′, p, level) = max over p′ of [atNewLoads(t′, p′, level) − cost(p → p′)]
    /// before(t, p, level)            = max over t′ of [beforePumpSwitch(t′, p, level) − cost(t → t′)]
    /// </code>
    /// </remarks>
    private void StepWithSwitchingCosts(double[] valuesBefore, double[] valuesAfter, in HourChoices choices)
    {
        Array.Fill(valuesAtNewLoads, double.NegativeInfinity);
        Array.Fill(valuesBeforePumpSwitch, double.NegativeInfinity);
        foreach (var index in choices.Actions)
        {
            // From these levels, the action both starts and ends within what the reserve allows.
            ref readonly var action = ref plant.Actions[index];
            var minLevel = choices.Reserve.MinLevel + Math.Max(0, -action.LevelChange);
            var maxLevel = choices.Reserve.MaxLevel - Math.Max(0, action.LevelChange);
            if (minLevel > maxLevel)
            {
                continue;
            }

            var firstState = states.FirstWithLoads(action.TurbineLoad, action.PumpLoad);
            var atNewLoads = valuesAtNewLoads.AsSpan(firstState + minLevel, maxLevel - minLevel + 1);
            var after = valuesAfter.AsSpan(states.StateAfter(action, minLevel));
            MaxPlus.Raise(atNewLoads, after, choices.Profits[index] + choices.ReserveRevenue);
            ConsiderPumpSwitchesTo(action);
        }

        ConsiderTurbineSwitches(valuesBefore);
    }

    private void ConsiderPumpSwitchesTo(in DispatchAction action)
    {
        var atNewLoads = valuesAtNewLoads.AsSpan(states.FirstWithLoads(action.TurbineLoad, action.PumpLoad));
        for (var oldLoad = 0; oldLoad < plant.PumpLoads.Length; oldLoad++)
        {
            var firstState = states.FirstWithLoads(action.TurbineLoad, oldLoad);
            var beforeSwitch = valuesBeforePumpSwitch.AsSpan(firstState, plant.LevelCount);
            MaxPlus.Raise(beforeSwitch, atNewLoads, -plant.PumpSwitchingCost(oldLoad, action.PumpLoad));
        }
    }

    private void ConsiderTurbineSwitches(double[] valuesBefore)
    {
        var statesPerLoad = plant.PumpLoads.Length * plant.LevelCount;
        for (var oldLoad = 0; oldLoad < plant.TurbineLoads.Length; oldLoad++)
        {
            var beforeSwitch = valuesBefore.AsSpan(oldLoad * statesPerLoad, statesPerLoad);
            for (var newLoad = 0; newLoad < plant.TurbineLoads.Length; newLoad++)
            {
                var afterSwitch = valuesBeforePumpSwitch.AsSpan(newLoad * statesPerLoad);
                MaxPlus.Raise(beforeSwitch, afterSwitch, -plant.TurbineSwitchingCost(oldLoad, newLoad));
            }
        }
    }
}
