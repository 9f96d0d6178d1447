using System.Diagnostics;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Descent;
using HydroDaemon.Planning.Solvers.Extensive;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>Solves stochastic unit commitment by Lagrangian relaxation, after Nowak (1996), sections 2 and 3.</summary>
/// <remarks>
/// <list type="number">
/// <item><see cref="ProximalBundle"/> maximises the dual of <see cref="LagrangianRelaxation"/>, for the bound.</item>
/// <item><see cref="CommitmentRepair"/> mends a few of the schedules that the units chose along the way.</item>
/// <item>With those on/off decisions fixed, the extensive form is a linear program, and gives the objective.</item>
/// </list>
/// </remarks>
internal sealed class LagrangeSolver : SpecialisedSolver
{
    // Limits the work on a bound that keeps creeping up.
    private const int MaxBundleSteps = 400;

    // The bundle method has converged once so many steps in a row were predicted to gain less than this share of the
    // target gap. One such step is not enough, because a small step size also makes the prediction small.
    private const int NegligibleStepsToConverge = 10;
    private const double NegligibleShareOfGap = 0.01;

    // The schedules at the best multipliers and of the last few steps are repaired. More may find a better plan.
    private const int MaxRepairedSchedules = 6;

    // From this size on, the linear program takes so long that only the first feasible schedule is dispatched.
    private const int LargeProgramColumns = 50_000;

    // Lengths of time that differ by no more than this count as equal.
    private const double TimeTolerance = 1e-9;

    public override string Name => "lagrange";

    /// <summary>
    /// Storages as the descent takes them, and what <see cref="SupplyCurve"/> and the units' subproblem read.
    /// </summary>
    protected override FeatureSet SupportedFeatures { get; } =
        StorageDispatch.SupportedFeatures.With(
            Feature.Intake,
            Feature.TurbineFuel,
            Feature.Thermals,
            Feature.Renewables,
            Feature.MustRun,
            Feature.ThermalFuel,
            Feature.CostSteps,
            Feature.FullCost,
            Feature.ThermalCommitment,
            Feature.StartCost,
            Feature.WarmStarts,
            Feature.MinUpAndDownTimes,
            Feature.InitialLoad,
            Feature.NoLoadCost,
            Feature.ZoneWithoutMarket,
            Feature.TradeLimits,
            Feature.ZoneGridFee,
            Feature.Demand,
            Feature.UnservedDemand,
            Feature.SpinningReserve
        );

    public override Solution? Solve(Problem problem, SolveOptions options)
    {
        var relaxation = new LagrangianRelaxation(problem, options.Parallel);
        var started = Stopwatch.GetTimestamp();
        if (!TryStartStorages(relaxation, problem.Portfolio))
        {
            return null;
        }

        var bundle = new ProximalBundle(relaxation, EstimateMultipliers(relaxation));
        var (lastEvaluations, hitTimeLimit) = MaximiseDual(bundle, options, started);
        var schedules = RepairSchedules(problem, relaxation, bundle, lastEvaluations);

        // If no repaired schedule is feasible, only the whole mixed-integer program can say whether any is.
        using var program = ExtensiveSolver.CreateProgram(problem, options);
        var best = FindBestDispatch(problem, relaxation.Tree, program, schedules) ?? program.Solve(options.AllowedTime);
        if (best is null)
        {
            return null;
        }

        // The dual value bounds the cost from below, so its negative bounds the profit from above.
        var bound = -bundle.Best.DualValue;
        var policy = new TreePolicy(problem, program.Tree, best, options);
        var solution = new Solution(policy, best.Objective, Error: 0, bound, hitTimeLimit);
        return BoundCheck.Verify(solution, problem, Name);
    }

    protected override string? FindStructuralRefusal(Problem problem) =>
        BlockTree.Refusal(problem)
        ?? new ExtensiveSolver().Refusal(problem)
        ?? RefusalOfBlocks(problem)
        ?? RefusalOfUnits(problem);

    private static string? RefusalOfBlocks(Problem problem)
    {
        var hours = problem.Stages[0].Blocks[0].Hours;
        var blocks = problem.Stages.SelectMany(stage => stage.Blocks);
        var lengthsDiffer = blocks.Any(block => Math.Abs(block.Hours - hours) > TimeTolerance * hours);
        var areUnordered = !problem.Chronological && problem.Stages.Any(stage => stage.Blocks.Count > 1);
        return lengthsDiffer || areUnordered ? "it needs blocks of one length, in the order of time" : null;
    }

    private static string? RefusalOfUnits(Problem problem) =>
        problem.CommittedMachines.Select(unit => RefusalOfUnit(problem, unit)).FirstOrDefault(why => why is not null);

    private static string? RefusalOfUnit(Problem problem, CommittedMachine unit)
    {
        var commitment = unit.Commitment;
        var blockHours = problem.Stages[0].Blocks[0].Hours;
        var memoryHours = Math.Max(commitment.MinUpHours, commitment.DownTimeMemoryHours);
        var oddHours = Math.Abs(Math.IEEERemainder(commitment.InitialHours, blockHours));
        if (commitment.InitialHours < memoryHours && oddHours > TimeTolerance)
        {
            return $"the initialHours of '{unit.Name}' are no whole number of blocks";
        }

        return MayEverBeUnavailable(problem, unit) ? $"the maxMw of '{unit.Name}' falls below its least load" : null;
    }

    private static bool MayEverBeUnavailable(Problem problem, CommittedMachine unit)
    {
        for (var stage = 0; stage < problem.Stages.Count; stage++)
        {
            for (var block = 0; block < problem.Stages[stage].Blocks.Count; block++)
            {
                if (problem.MayBeUnavailable(unit, stage, block))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Gives each storage a first feasible schedule. Returns false if one of them has none.</summary>
    private static bool TryStartStorages(LagrangianRelaxation relaxation, Portfolio portfolio)
    {
        foreach (var (storage, reservoir) in relaxation.Storages.Zip(portfolio.Reservoirs))
        {
            if (!storage.TryStartFrom(reservoir.InitialLevel))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Returns the multipliers to start from: power at its merit-order price, and reserve for free.</summary>
    private static double[] EstimateMultipliers(LagrangianRelaxation relaxation)
    {
        var curves = relaxation.SupplyCurves;
        var priceByCurve = curves.Distinct().ToDictionary(curve => curve, curve => curve.EstimateMarginalPrice());
        var powerPrices = curves.Select(curve => priceByCurve[curve]);
        var reservePrices = new double[relaxation.Tree.Count];
        return [.. powerPrices, .. reservePrices];
    }

    /// <summary>Runs the bundle method, for at most half of the allowed time. The rest is for the schedule.</summary>
    private static DualSearch MaximiseDual(ProximalBundle bundle, SolveOptions options, long started)
    {
        var lastEvaluations = new Queue<DualEvaluation>();
        var negligibleSteps = 0;
        for (var step = 0; step < MaxBundleSteps && negligibleSteps < NegligibleStepsToConverge; step++)
        {
            if (Stopwatch.GetElapsedTime(started) > options.AllowedTime / 2)
            {
                return new DualSearch(lastEvaluations, HitTimeLimit: true);
            }

            var (evaluation, predictedIncrease) = bundle.Iterate();
            lastEvaluations.Enqueue(evaluation);
            if (lastEvaluations.Count > MaxRepairedSchedules - 1)
            {
                lastEvaluations.Dequeue();
            }

            var negligibleIncrease = NegligibleShareOfGap * options.TargetGap * Math.Abs(bundle.Best.DualValue);
            negligibleSteps = predictedIncrease < negligibleIncrease ? negligibleSteps + 1 : 0;
        }

        return new DualSearch(lastEvaluations, HitTimeLimit: false);
    }

    /// <summary>Returns the repaired schedules, the cheapest first. Those of equal cost count as one.</summary>
    private static List<CommitmentSchedule> RepairSchedules(
        Problem problem,
        LagrangianRelaxation relaxation,
        ProximalBundle bundle,
        IEnumerable<DualEvaluation> lastEvaluations
    )
    {
        var energyEquivalents = problem.Portfolio.ComputeEnergyEquivalents();
        var maxPricePerMwh = Penalties.MaxPricePerMwh(problem.Portfolio, problem.Graph, energyEquivalents);
        var repair = new CommitmentRepair(relaxation, bundle.AggregatedStorageMw, maxPricePerMwh);

        var schedules = lastEvaluations.Prepend(bundle.Best).Select(evaluation => repair.Repair(evaluation.IsOnByUnit));
        return [.. schedules.OrderBy(schedule => schedule.Cost).DistinctBy(schedule => schedule.Cost)];
    }

    /// <summary>Dispatches generators and storages under the schedules. Returns null if none is feasible.</summary>
    private static TreeSolution? FindBestDispatch(
        Problem problem,
        BlockTree tree,
        TreeProgram program,
        List<CommitmentSchedule> schedules
    )
    {
        var isLarge = program.Tree.Program.Lower.Count >= LargeProgramColumns;
        var nodes = ListNodesInColumnOrder(tree, blocksPerStage: problem.Stages[0].Blocks.Count);
        var dispatches = new List<TreeSolution>();
        foreach (var schedule in schedules)
        {
            var dispatch = program.SolveWithFixedIntegers(ToColumnValues(schedule, nodes, program.Tree.Program));
            if (dispatch is null)
            {
                continue;
            }

            if (isLarge)
            {
                return dispatch;
            }

            dispatches.Add(dispatch);
        }

        return dispatches.MaxBy(dispatch => dispatch.Objective);
    }

    /// <summary>
    /// Returns the tree's nodes in the order in which the extensive form has their binaries. Within a stage, the tree
    /// lists all histories of one block before the next block, and the program all blocks of one history.
    /// </summary>
    private static List<int> ListNodesInColumnOrder(BlockTree tree, int blocksPerStage)
    {
        var nodes = new List<int>(tree.Count);
        for (var first = 1; first < tree.Count; first++)
        {
            var startsStage = tree.GraphBlocks[tree.GraphBlockOf[first]].Block == 0;
            if (!startsStage)
            {
                continue;
            }

            // The tree does not branch within a stage, so the next block is the only child.
            nodes.Add(first);
            for (var block = 1; block < blocksPerStage; block++)
            {
                nodes.Add(tree.FirstChild[nodes[^1]]);
            }
        }

        return nodes;
    }

    /// <summary>Returns a value for each column: 1 for the binary of a unit that is on, and otherwise 0.</summary>
    private static double[] ToColumnValues(CommitmentSchedule schedule, List<int> nodes, SparseProgram program)
    {
        var values = new double[program.Lower.Count];
        var decisions = nodes.SelectMany(node => schedule.IsOnByNode[node]);
        foreach (var (column, isOn) in program.IntegerColumns.Zip(decisions))
        {
            values[column] = isOn ? 1 : 0;
        }

        return values;
    }

    /// <summary>How the bundle method ended, with the evaluations of its last steps, the oldest first.</summary>
    private sealed record DualSearch(IEnumerable<DualEvaluation> LastEvaluations, bool HitTimeLimit);
}
