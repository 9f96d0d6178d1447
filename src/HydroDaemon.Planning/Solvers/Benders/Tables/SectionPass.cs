using HydroDaemon.Planning.Solvers.Benders.Nodes;

namespace HydroDaemon.Planning.Solvers.Benders.Tables;

/// <summary>Computes one lake's section: the future's value along its level, with the rest of the state at its mean.</summary>
/// <remarks>
/// This is one backward pass over a grid of the lake's levels, into cut pools of its own. So it is dynamic programming
/// in one dimension, in which each step solves the whole valley. The cuts' slopes in the other lakes carry the interaction
/// with them, and a <see cref="BorrowedShape"/> keeps those lakes on the policy's course.
/// </remarks>
internal sealed class SectionPass
{
    // A program may overrate the future by this share of what the full lake earns at the highest price. A relative error
    // e in a slope costs about e² of that, so this keeps the error to some tenths of a per cent.
    private const double ToleranceShare = 1e-5;

    // A step of a seasonal lake's grid is halved while the slope falls over it by more than a share. That share grows with
    // each halving, so that only the sharpest bends get the finest steps. Beyond the tables a coarser grid will do, since
    // the scenarios in between average its errors out.
    private const int MaxHalvings = 5;
    private const double MaxFallNearTables = 0.015;
    private const double MaxFallBeyondTables = 0.1;
    private const double MaxFallGrowth = 1.3;
    private const int StagesNearTables = 2;

    // Of the curvature in another seasonal lake, the section's cuts have nothing if the two are independent, and all if
    // they stand in for each other. This weight borrows half of it.
    private static readonly double SeasonalLakeWeight = Math.Sqrt(0.5);

    private readonly Problem problem;
    private readonly FutureValueFunctions policyValues;
    private readonly FutureValueFunctions section;
    private readonly NodeSolver nodeSolver;
    private readonly int tableCount;
    private readonly int lakeIndex;

    /// <param name="tableCount">The number of stages, from the first, after which the section gives a table.</param>
    /// <param name="lakeIndex">The lake's place in the state.</param>
    public SectionPass(FutureValueFunctions policyValues, NodeSolver policySolver, int tableCount, int lakeIndex)
    {
        this.policyValues = policyValues;
        this.tableCount = tableCount;
        this.lakeIndex = lakeIndex;
        problem = policyValues.Problem;
        section = policyValues.Copy();
        AlongLake = policyValues.Copy();
        nodeSolver = policySolver.CopyFor(section);
        nodeSolver.Tolerance = new CutTolerance(Absolute: ToleranceShare * EstimateWorthOfFullLake());
    }

    /// <summary>The result: the cuts that were made along the lake, and the policy's in the stages not yet solved.</summary>
    public FutureValueFunctions AlongLake { get; }

    private int Lake => problem.Portfolio.Lakes[lakeIndex];

    private bool IsSeasonal => policyValues.SeasonalLakes.Contains(Lake);

    /// <summary>Begins a stage: solves it along the lake, into empty pools that take the place of the policy's.</summary>
    public void AddCutsAlongLake(SectionGrid grid)
    {
        foreach (var node in ListNodes(grid))
        {
            var pool = new SectionCuts(grid.MeanState.Length, lakeIndex);
            section[grid.Stage, node] = pool;
            AlongLake[grid.Stage, node] = pool.AlongLake;
        }

        var states = grid.ListStatesAlong(lakeIndex);
        AddCuts(grid.Stage, states);
        if (IsSeasonal)
        {
            RefineSteepSteps(grid.Stage, states);
        }
    }

    /// <summary>Ends a stage: gives its cuts their shape in the rest of the state, and forgets its programs.</summary>
    /// <param name="meanSlopesOf">Gives for a node the best slopes that are known at the mean state.</param>
    public void FinishStage(SectionGrid grid, Func<int, double[]> meanSlopesOf)
    {
        var weights = CreateWeights(grid.MeanState.Length);
        foreach (var node in ListNodes(grid))
        {
            var pool = (SectionCuts)section[grid.Stage, node];
            var ownSlopes = pool.LowestCutAt(grid.MeanState).Cut.Slopes;
            double[] tilt = [.. meanSlopesOf(node).Zip(ownSlopes, (best, own) => best - own)];
            tilt[lakeIndex] = 0;
            pool.Shape = new BorrowedShape(policyValues[grid.Stage, node], grid.MeanState, weights, tilt);
        }

        if (IsSeasonal && policyValues.SeasonalLakes.Count > 1)
        {
            AddCutsBeyondEnds(grid);
        }

        nodeSolver.ForgetPrograms(grid.Stage);
    }

    public void ReleaseSolvers() => nodeSolver.ReleaseSolvers();

    /// <summary>
    /// Where lakes stand in for each other, an empty lake draws the others down and a full one drives them up. So the section
    /// goes on at both ends, until all seasonal lakes are empty or full.
    /// </summary>
    private void AddCutsBeyondEnds(SectionGrid grid)
    {
        var alongLake = grid.ListStatesAlong(lakeIndex);
        AddCuts(grid.Stage, [grid.AllEmpty, grid.AllFull]);
        RefineSteepSteps(grid.Stage, [grid.AllEmpty, alongLake[0]]);
        RefineSteepSteps(grid.Stage, [alongLake[^1], grid.AllFull]);
    }

    /// <summary>Adds cuts halfway between neighbouring states, where the lake's water value differs much between them.</summary>
    /// <param name="states">States that have cuts already, from the driest to the wettest.</param>
    private void RefineSteepSteps(int stage, List<double[]> states)
    {
        var steps = states.Zip(states.Skip(1), (drier, wetter) => new GridStep(drier, wetter)).ToList();
        var maxFall = stage <= tableCount + StagesNearTables ? MaxFallNearTables : MaxFallBeyondTables;
        for (var halving = 0; halving < MaxHalvings && steps.Count > 0; halving++)
        {
            var steepSteps = steps.FindAll(step => IsSteep(stage, step, maxFall));
            AddCuts(stage, steepSteps.ConvertAll(step => step.Midpoint));
            steps = [.. steepSteps.SelectMany(step => step.Halves)];
            maxFall *= MaxFallGrowth;
        }
    }

    private bool IsSteep(int stage, GridStep step, double maxFall)
    {
        var drierSlope = section.ExpectedTangentAfter(stage - 1, step.Drier).Slopes[lakeIndex];
        var wetterSlope = section.ExpectedTangentAfter(stage - 1, step.Wetter).Slopes[lakeIndex];
        return drierSlope - wetterSlope > maxFall * Math.Abs(drierSlope);
    }

    private void AddCuts(int stage, List<double[]> states)
    {
        var trialPoints = states.ConvertAll(state => TrialPoints.ForAllNodes(problem.Stages[stage], state));
        new BackwardPass(section, nodeSolver).RunStage(stage, trialPoints);
    }

    private IEnumerable<int> ListNodes(SectionGrid grid) =>
        TrialPoints.ForAllNodes(problem.Stages[grid.Stage], grid.MeanState).Nodes.Select(branch => branch.Node);

    /// <summary>By part of the state, the weight with which the policy's curvature is borrowed.</summary>
    private double[] CreateWeights(int dimension)
    {
        double[] weights = [.. Enumerable.Repeat(1.0, dimension)];
        foreach (var (index, lake) in problem.Portfolio.Lakes.Index())
        {
            if (IsSeasonal && policyValues.SeasonalLakes.Contains(lake))
            {
                weights[index] = SeasonalLakeWeight;
            }
        }

        weights[lakeIndex] = 0;
        return weights;
    }

    /// <summary>What the lake's content earns at the highest price, in the unit of the cuts.</summary>
    private double EstimateWorthOfFullLake()
    {
        var capacity = problem.Graph.MaxValueOf(problem.Portfolio.Reservoirs[Lake].MaxLevel);
        var energyMwh = capacity * policyValues.EnergyEquivalents[Lake];
        return energyMwh * policyValues.MaxPricePerMwh / policyValues.MoneyUnit;
    }
}
