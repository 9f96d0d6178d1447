using System.Diagnostics;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Descent;
using HydroDaemon.Planning.Solvers.Extensive;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>Stochastic unit commitment after Nowak: a bound by Lagrangian relaxation, and a schedule by repair and a last linear program.</summary>
internal sealed class LagrangeSolver : ISolver
{
    private const int MostSteps = 400;
    private const int Repaired = 6;
    private const int ColumnsForMoreTries = 50_000;

    public string Name => "lagrange";

    public string? Refusal(Problem problem)
    {
        var hours = problem.Stages[0].Blocks[0].Hours;
        return BlockTree.Refusal(problem)
            ?? new ExtensiveSolver().Refusal(problem)
            ?? (
                problem.Stages.Any(stage =>
                    stage.Blocks.Any(block => Math.Abs(block.Hours - hours) > 1e-9 * hours)
                    || (stage.Blocks.Count > 1 && !problem.Chronological)
                )
                    ? "it needs blocks of one length, in the order of time"
                    : problem.CommittedMachines.Select(Unfit).FirstOrDefault(why => why is not null)
            );

        string? Unfit(CommittedMachine unit) =>
            unit.Commitment.IsContinuous ? $"'{unit.Name}' has a continuous commitment"
            : unit.Commitment.ChangeCost > 0 ? $"'{unit.Name}' has a changeCost"
            : unit.Commitment.InitialHours < Math.Max(unit.Commitment.MinUpHours, unit.Commitment.DownTimeMemoryHours)
            && Math.Abs(Math.IEEERemainder(unit.Commitment.InitialHours, hours)) > 1e-9
                ? $"the initialHours of '{unit.Name}' are no whole number of blocks"
            : problem
                .Stages.Index()
                .Any(stage =>
                    stage.Item.Blocks.Where((_, block) => problem.MayBeUnavailable(unit, stage.Index, block)).Any()
                )
                ? $"the maxMw of '{unit.Name}' falls below its least load"
            : null;
    }

    public Solution? Solve(Problem problem, SolveOptions options)
    {
        var (relaxation, started) = (new LagrangianRelaxation(problem, options.Parallel), Stopwatch.GetTimestamp());
        if (
            !relaxation
                .Storages.Zip(problem.Portfolio.Reservoirs)
                .All(storage => storage.First.TryStartFrom(storage.Second.InitialLevel))
        )
        {
            return null;
        }

        var usual = relaxation
            .SupplyCurves.Distinct()
            .ToDictionary(supply => supply, supply => supply.EstimateMarginalPrice());
        var bundle = new ProximalBundle(
            relaxation,
            [.. relaxation.SupplyCurves.Select(supply => usual[supply]), .. new double[relaxation.Tree.Count]]
        );
        var (answers, isLate) = (new List<DualEvaluation>(), false);
        for (
            var (step, calm) = (0, 0);
            step < MostSteps && calm < 10 && !(isLate = Stopwatch.GetElapsedTime(started) > options.AllowedTime / 2);
            step++
        )
        {
            var (response, promise) = bundle.Iterate();
            (answers, calm) = (
                [.. answers.TakeLast(Repaired - 2), response],
                promise < 0.01 * options.TargetGap * Math.Abs(bundle.Best.DualValue) ? calm + 1 : 0
            );
        }

        var repair = new CommitmentRepair(
            relaxation,
            bundle.AggregatedStorageMw,
            Penalties.MaxPricePerMwh(problem.Portfolio, problem.Graph, problem.Portfolio.ComputeEnergyEquivalents())
        );
        var schedules = answers
            .Prepend(bundle.Best)
            .Select(answer => repair.Repair(answer.On))
            .OrderBy(one => one.Cost)
            .DistinctBy(one => one.Cost)
            .ToList();
        using var program = ExtensiveSolver.CreateProgram(problem, options);
        var dispatched = schedules
            .Select(schedule =>
                program.SolveWithFixedIntegers(Columns(problem, relaxation.Tree, program.Tree.Program, schedule.On))
            )
            .OfType<TreeSolution>();

        // Where no repair is feasible, the whole program must say whether anything is.
        var best = dispatched
            .Take(program.Tree.Program.Lower.Count < ColumnsForMoreTries ? Repaired : 1)
            .MaxBy(result => result.Objective)
            ?? program.Solve(options.AllowedTime);
        return best is null
            ? null
            : new Solution(
                new TreePolicy(problem, program.Tree, best, options),
                best.Objective,
                0,
                Math.Max(best.Objective, -bundle.Best.DualValue),
                isLate
            );
    }

    // The program has its binaries history by history, and the tree its nodes block by block.
    private static double[] Columns(Problem problem, BlockTree tree, SparseProgram program, bool[][] on)
    {
        var (values, blocks) = (new double[program.Lower.Count], problem.Stages[0].Blocks.Count);
        var nodes = Enumerable
            .Range(1, tree.Count - 1)
            .Where(k => tree.GraphBlocks[tree.GraphBlockOf[k]].Block == 0)
            .SelectMany(first =>
                Enumerable
                    .Range(0, blocks)
                    .Select(block => Enumerable.Range(0, block).Aggregate(first, (k, _) => tree.FirstChild[k]))
            );
        foreach (var (column, isOn) in program.IntegerColumns.Zip(nodes.SelectMany(k => on[k])))
        {
            values[column] = isOn ? 1 : 0;
        }

        return values;
    }
}
