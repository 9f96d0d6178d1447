using HydroDaemon.Planning.Solvers.Benders.Nodes;

namespace HydroDaemon.Planning.Solvers.Benders.Tables;

/// <summary>Trains the policy's own cuts for the water-value tables, where <see cref="SectionTraining"/> does not suit.</summary>
/// <remarks>
/// A cell of a table is as good as the cuts along the paths that start in it, so this runs forward and backward passes from
/// the cells. Cuts at fixed levels alone would not do: the lakes drift apart from them, and the table comes out too flat.
/// </remarks>
/// <param name="pathEnds">Paths of the policy. A path from a cell starts in one of their nodes.</param>
/// <param name="meanLevelsAfter">Gives for a stage the levels by reservoir, around which its tables are made.</param>
internal sealed class CellSweeps(
    FutureValueFunctions futureValues,
    NodeSolver nodeSolver,
    BendersWaterValues waterValues,
    List<ForwardStep> pathEnds,
    Func<int, double[]> meanLevelsAfter
)
{
    // After a year, the seasons have all but wiped out the level from which a path started.
    private const int PathWeeks = 52;

    // A sweep starts paths from so many of the tables, evenly spread. Those from one table pass through the next ones.
    private const int StartsPerSweep = 3;

    // No further sweep begins after so many sweeps, or so many node solves.
    private const int MaxSweeps = 8;
    private const int MaxSolves = 40_000;

    // Neighbouring cells differ by far less than the gap of the plan, so the cut tolerance shrinks to these shares.
    private const double ToleranceShareOnPaths = 0.3;
    private const double ToleranceShareInCells = 0.1;

    // Keeps these samples apart from those of the main training.
    private const int FirstSeed = 5000;

    private static readonly double[] SharesOfLowestStep = [0.1, 0.35];

    private readonly Problem problem = futureValues.Problem;
    private readonly ForwardPass forwardPass = new(futureValues, nodeSolver);
    private readonly BackwardPass backwardPass = new(futureValues, nodeSolver);

    private int passCount;
    private int solveCount;

    public void Run(TableSpans spans)
    {
        var tableStages = problem
            .CalendarStages.Select(stage => stage.Last)
            .Where(last => last < spans.TableCount)
            .ToList();
        if (tableStages.Count == 0)
        {
            return;
        }

        var tolerance = nodeSolver.Tolerance;
        nodeSolver.Tolerance = tolerance with { Absolute = ToleranceShareOnPaths * tolerance.Absolute };
        TrainAlongPaths(tableStages);

        nodeSolver.Tolerance = tolerance with { Absolute = ToleranceShareInCells * tolerance.Absolute };
        AddCutsInCells(tableStages[0], tableStages[^1]);
        nodeSolver.Tolerance = tolerance;
    }

    private void TrainAlongPaths(List<int> tableStages)
    {
        // The later tables come first, so that the earlier ones build on them.
        var startStages = Enumerable
            .Range(0, StartsPerSweep)
            .Select(start => tableStages[start * tableStages.Count / StartsPerSweep])
            .Distinct()
            .Reverse()
            .ToList();

        for (var sweep = 0; sweep < MaxSweeps && solveCount < MaxSolves; sweep++)
        {
            var cutsBefore = nodeSolver.CutsAdded;
            startStages.ForEach(TrainFromCellsAfter);
            if (nodeSolver.CutsAdded == cutsBefore)
            {
                return;
            }
        }
    }

    /// <summary>Follows one path from each cell of the seasonal lakes, and adds cuts along them all.</summary>
    private void TrainFromCellsAfter(int stage)
    {
        var starts = new List<ForwardStep>();
        foreach (var levels in ListCells(stage, futureValues.SeasonalLakes))
        {
            var guide = pathEnds[(passCount + starts.Count) % pathEnds.Count];
            var node = guide.PathToRoot().First(step => step.Stage == stage).Node;
            var arrival = new NodeSolution(
                waterValues.StateWithLevels(stage, levels),
                Operation: null,
                NextStage: null
            );
            starts.Add(new ForwardStep(parent: null, stage, node) { Solution = arrival });
        }

        var ends = forwardPass.Explore(
            [.. starts],
            TableSpans.FindEndOfSpan(problem, stage + 1, PathWeeks),
            FirstSeed + passCount
        );
        var trialPoints = TrialPoints.AlongPaths(problem.Stages, ends);
        TrialPoints.CoverAllNodes(problem.Stages, trialPoints);
        backwardPass.Run(trialPoints);

        passCount++;
        solveCount += trialPoints.SelectMany(points => points).Sum(point => point.Nodes.Length + 1);
    }

    /// <summary>Gives every cell a cut of its own in every node, so that no cell shows the slope of another.</summary>
    private void AddCutsInCells(int firstStage, int lastStage)
    {
        var trialPoints = problem.Stages.Select(_ => new List<TrialPoint>()).ToArray();
        for (var stage = firstStage; stage <= lastStage; stage++)
        {
            foreach (var levels in ListCells(stage, problem.Portfolio.Lakes))
            {
                var state = waterValues.StateWithLevels(stage, levels);
                trialPoints[stage + 1].Add(TrialPoints.ForAllNodes(problem.Stages[stage + 1], state));
            }
        }

        backwardPass.Run(trialPoints, includeMergedStages: true);
    }

    /// <summary>The mean levels after a stage, and then each of some lakes at each level of its table.</summary>
    private List<double[]> ListCells(int stage, IReadOnlyList<int> lakes)
    {
        var levelGrids = Enumerable
            .Range(0, problem.Portfolio.Reservoirs.Count)
            .Select(index => lakes.Contains(index) ? ListLevels(index, stage) : []);
        return StageWaterValues.EvaluationPoints(meanLevelsAfter(stage), [.. levelGrids]);
    }

    /// <summary>The levels of a lake's table. A seasonal lake gets more just above its lowest, where its value falls fastest.</summary>
    private double[] ListLevels(int lake, int stage)
    {
        var levels = problem.WaterValueLevels(problem.Portfolio.Reservoirs[lake], stage);
        if (levels.Length < 2 || !futureValues.SeasonalLakes.Contains(lake))
        {
            return levels;
        }

        return [.. levels, .. SharesOfLowestStep.Select(share => double.Lerp(levels[0], levels[1], share))];
    }
}
