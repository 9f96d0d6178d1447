using HydroDaemon.Planning.Solvers.Benders.Nodes;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders.Tables;

/// <summary>Computes the sections of all lakes together, from the last stage that any needs to the first.</summary>
/// <remarks>
/// A lake's table is the slope of the future's value along its level. The policy's cuts give it poorly: they are close only
/// where the policy goes, and their small errors in a large lake hide all the curvature of a small one. So each lake has
/// its own <see cref="SectionPass"/>. After each stage, every section takes the other lakes' water values from theirs.
/// </remarks>
/// <param name="meanStates">By stage, the state after it around which its tables are made.</param>
internal sealed class SectionTraining(
    FutureValueFunctions policyValues,
    NodeSolver policySolver,
    TableSpans spans,
    List<double[]> meanStates
)
{
    // Slopes that differ by more than this share lie on two sides of a kink, such as that of a soft limit. The curvature is
    // the policy's, so the policy's slope is then kept.
    private const double MaxSlopeCorrection = 0.2;

    private readonly List<SectionPass> passes =
    [
        .. spans.EndStages.Select(
            (_, lakeIndex) => new SectionPass(policyValues, policySolver, spans.TableCount, lakeIndex)
        ),
    ];

    /// <summary>
    /// Whether the state is only water. Offers and the profit so far differ too much between scenarios to be put back to their
    /// mean in every stage, as a section does.
    /// </summary>
    public static bool Suits(FutureValueFunctions futureValues)
    {
        var keys = Enumerable
            .Range(0, futureValues.Problem.Stages.Count)
            .SelectMany(stage => futureValues.Layout.KeysBefore(stage));
        return futureValues.TotalRisk is null && keys.All(key => key.Kind is StateKind.Level or StateKind.InTransit);
    }

    public LakeSections Run()
    {
        try
        {
            for (var stage = spans.EndStages.DefaultIfEmpty().Max() - 1; stage > 0; stage--)
            {
                SolveStage(new SectionGrid(policyValues, stage, meanStates[stage - 1]));
            }
        }
        finally
        {
            passes.ForEach(pass => pass.ReleaseSolvers());
        }

        return new LakeSections(
            policyValues,
            passes.ConvertAll(pass => pass.AlongLake),
            meanStates[..spans.TableCount]
        );
    }

    private void SolveStage(SectionGrid grid)
    {
        // The sections lean on the policy's cuts at the mean state, so those are made to touch there first.
        var meanPoint = TrialPoints.ForAllNodes(policyValues.Problem.Stages[grid.Stage], grid.MeanState);
        new BackwardPass(policyValues, policySolver).RunStage(grid.Stage, [meanPoint]);

        var passesUnderWay = passes.Where((_, lakeIndex) => grid.Stage < spans.EndStages[lakeIndex]).ToList();
        passesUnderWay.ForEach(pass => pass.AddCutsAlongLake(grid));
        passesUnderWay.ForEach(pass => pass.FinishStage(grid, node => ComputeMeanSlopes(grid, node)));
    }

    /// <summary>A node's slopes at the mean state: in each lake that of its section, and elsewhere the policy's.</summary>
    private double[] ComputeMeanSlopes(SectionGrid grid, int node)
    {
        double[] slopes = [.. policyValues[grid.Stage, node].LowestCutAt(grid.MeanState).Cut.Slopes];
        foreach (var (lakeIndex, pass) in passes.Index())
        {
            var sectionSlope = pass.AlongLake[grid.Stage, node].LowestCutAt(grid.MeanState).Cut.Slopes[lakeIndex];
            if (Math.Abs(sectionSlope - slopes[lakeIndex]) <= MaxSlopeCorrection * Math.Abs(slopes[lakeIndex]))
            {
                slopes[lakeIndex] = sectionSlope;
            }
        }

        return slopes;
    }
}
