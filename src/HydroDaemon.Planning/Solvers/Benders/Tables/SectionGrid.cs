namespace HydroDaemon.Planning.Solvers.Benders.Tables;

/// <summary>Lists the states before one stage from which the sections are solved at first.</summary>
internal sealed class SectionGrid(FutureValueFunctions policyValues, int stage, double[] meanState)
{
    private readonly Problem problem = policyValues.Problem;

    public int Stage => stage;

    public double[] MeanState => meanState;

    /// <summary>The mean state with all seasonal lakes at the lowest level of their tables.</summary>
    public double[] AllEmpty => WithSeasonalLakesAt(0);

    /// <summary>The mean state with all seasonal lakes at the highest level of their tables.</summary>
    public double[] AllFull => WithSeasonalLakesAt(^1);

    /// <summary>The mean state, and the same with one lake at each level of its table, from the lowest to the highest.</summary>
    /// <param name="lakeIndex">The lake's place in the state.</param>
    public List<double[]> ListStatesAlong(int lakeIndex)
    {
        var states = new List<double[]>();
        foreach (var level in ListTableLevels(lakeIndex).Append(meanState[lakeIndex]).Order())
        {
            double[] state = [.. meanState];
            state[lakeIndex] = level;
            states.Add(state);
        }

        return states;
    }

    private double[] WithSeasonalLakesAt(Index cell)
    {
        double[] state = [.. meanState];
        foreach (var (lakeIndex, lake) in problem.Portfolio.Lakes.Index())
        {
            if (policyValues.SeasonalLakes.Contains(lake))
            {
                state[lakeIndex] = ListTableLevels(lakeIndex)[cell];
            }
        }

        return state;
    }

    private double[] ListTableLevels(int lakeIndex)
    {
        var lake = problem.Portfolio.Reservoirs[problem.Portfolio.Lakes[lakeIndex]];
        return problem.WaterValueLevels(lake, stage - 1);
    }
}
