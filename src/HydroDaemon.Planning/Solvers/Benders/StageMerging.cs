namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>Decides which consecutive stages are solved as one program.</summary>
/// <remarks>
/// Cuts learn slowly in many dimensions, and a stage that follows the one before for certain needs none. With integers
/// nothing is merged, because branch and bound would have to search all merged stages at once.
/// </remarks>
internal static class StageMerging
{
    // With fewer lakes than this, cuts converge quickly enough by themselves.
    private const int MinLakes = 3;

    // Beyond this size, one program takes longer than the cuts that it saves.
    private const int MaxColumns = 20_000;

    /// <summary>By stage, the last stage of the program that starts there.</summary>
    public static int[] FindLastMergedStages(Problem problem)
    {
        int[] lastStages = [.. Enumerable.Range(0, problem.Stages.Count)];
        if (problem.Portfolio.Lakes.Count < MinLakes || problem.HasIntegers)
        {
            return lastStages;
        }

        var finalStage = lastStages.Length - 1;
        var columnsOfNextProgram = problem.ColumnsPerNode(finalStage);
        for (var stage = finalStage - 1; stage >= 0; stage--)
        {
            var ownColumns = problem.ColumnsPerNode(stage);
            // Each midnight of the near term needs cuts of its own in any case.
            var mayMerge = !problem.Stages[stage].EndsNearTermDay && IsNextNodeCertain(problem, stage);
            if (mayMerge && ownColumns + columnsOfNextProgram <= MaxColumns)
            {
                lastStages[stage] = lastStages[stage + 1];
                columnsOfNextProgram += ownColumns;
            }
            else
            {
                columnsOfNextProgram = ownColumns;
            }
        }

        return lastStages;
    }

    /// <summary>Whether each node of a stage has exactly one successor, which it shares with no other node.</summary>
    private static bool IsNextNodeCertain(Problem problem, int stage)
    {
        var successorSets = problem.Stages[stage + 1].SuccessorSets;
        return successorSets.Count == problem.Stages[stage].Nodes.Count
            && successorSets.All(successors => successors.Length == 1);
    }
}
