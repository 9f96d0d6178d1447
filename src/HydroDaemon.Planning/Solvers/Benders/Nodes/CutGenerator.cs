namespace HydroDaemon.Planning.Solvers.Benders.Nodes;

/// <summary>Solves a node from an incoming state, and adds to its cut pool what the solution shows.</summary>
/// <remarks>
/// A relaxed solution at the state s, with objective z and reduced costs π of the state's columns, gives the optimality
/// cut Q(x) ≤ z + π·(x − s). An infeasible state gives a feasibility cut, and an optimality cut at the nearest feasible
/// state. Different nodes may be solved on different threads at once.
/// </remarks>
internal sealed class CutGenerator(FutureValueFunctions futureValues)
{
    // A state this close to a feasible one counts as feasible, since the stage before was solved no more exactly.
    private const double FeasibleDistance = 2e-6;

    // The LP solver's own tolerance on rows and bounds.
    private const double SolverTolerance = 1e-7;

    // If the nearest feasible state fails by rounding, the box around it grows by this factor, up to this size.
    private const double SlackGrowth = 10;
    private const double MaxSlack = 1;

    // A cut is kept if it lowers the value by this share of the cut tolerance, and by more than rounding.
    private const double MinImprovementShare = 0.1;
    private const double MinImprovement = 1e-8;

    private int cutsAdded;

    /// <summary>How often a cut was added, or a node or a state was found infeasible.</summary>
    public int CutsAdded => cutsAdded;

    /// <summary>
    /// Whether one of a node's successors is infeasible from every state, which makes the node so too.
    /// </summary>
    public bool HasInfeasibleSuccessor(NodeProgram node) =>
        Array.Exists(node.Successors, branch => futureValues[node.NextStage, branch.Node].IsInfeasible);

    /// <summary>
    /// Solves the loaded node and adds its cuts. If the state is feasible, the solver then holds the solution.
    /// </summary>
    /// <returns>Whether the node can be operated from the state.</returns>
    public bool SolveAndAddCuts(SubproblemSolver solver, double[] state)
    {
        var node = solver.Program;
        var pool = futureValues[node.Stage, node.Node];
        solver.SetIncomingStateBounds(state, state);
        if (pool.IsInfeasible || HasInfeasibleSuccessor(node))
        {
            MarkInfeasible(pool, state);
            return false;
        }

        if (solver.SolveWithLazyCuts())
        {
            AddOptimalityCuts(solver, pool, state);
            return true;
        }

        var separation = FeasibilityCuts.Separate(futureValues, node, state);
        if (separation is null)
        {
            MarkInfeasible(pool, state);
            return false;
        }

        var isFeasible = separation.Distance < FeasibleDistance;
        if (!isFeasible)
        {
            AddFeasibilityCut(pool, separation, state);
        }

        SolveNear(solver, separation.NearestState);
        AddOptimalityCuts(solver, pool, solver.Values[..state.Length]);
        return isFeasible;
    }

    /// <summary>
    /// Solves from a state that is feasible but for rounding, within the smallest box around it that works.
    /// </summary>
    private static void SolveNear(SubproblemSolver solver, double[] state)
    {
        for (var slack = 0.0; slack <= MaxSlack; slack = Math.Max(SolverTolerance, SlackGrowth * slack))
        {
            var lower = Array.ConvertAll(state, value => value - slack);
            var upper = Array.ConvertAll(state, value => value + slack);
            solver.SetIncomingStateBounds(lower, upper);
            if (solver.SolveWithLazyCuts())
            {
                return;
            }
        }

        throw new InvalidOperationException("A stage is feasible and infeasible at once.");
    }

    private void MarkInfeasible(CutPool pool, double[] state)
    {
        // The nodes before it still look up its lowest cut, so the pool must have one.
        pool.TryAdd(new Cut(0, new double[state.Length]), state, tolerance: 0);
        if (!pool.IsInfeasible)
        {
            pool.IsInfeasible = true;
            Interlocked.Increment(ref cutsAdded);
        }
    }

    private void AddFeasibilityCut(CutPool pool, Separation separation, double[] state)
    {
        Interlocked.Increment(ref cutsAdded);
        var isKnown = pool.FeasibilityCuts.Exists(cut => cut.ValueAt(state) <= -separation.Distance + SolverTolerance);
        if (!isKnown)
        {
            pool.FeasibilityCuts.Add(separation.Cut);
        }
    }

    private void AddOptimalityCuts(SubproblemSolver solver, CutPool pool, double[] state)
    {
        var cut = Cut.ThroughPoint(state, solver.Objective, solver.ReducedCosts[..state.Length]);
        var minImprovement = Math.Max(MinImprovementShare * solver.Tolerance.Absolute, MinImprovement);
        if (pool.TryAdd(cut, state, minImprovement))
        {
            Interlocked.Increment(ref cutsAdded);
        }

        if (solver.Program.Parts.Count > 1)
        {
            AddCutsToMergedStages(solver);
        }
    }

    /// <summary>
    /// Gives each later stage of a merged program a cut too, because water values are read from those.
    /// </summary>
    /// <remarks>
    /// A later stage's value is the objective less the rewards before it. Its slopes are the negated duals of the
    /// rows that copy its incoming state.
    /// </remarks>
    private void AddCutsToMergedStages(SubproblemSolver solver)
    {
        var node = solver.Program;
        var values = node.ExpandSolution(solver.Values);
        var remainingValue = solver.Objective;
        for (var index = 1; index < node.Parts.Count; index++)
        {
            var previous = node.Parts[index - 1];
            var part = node.Parts[index];
            remainingValue -= previous.Columns.ObjectiveOf(values) / futureValues.MoneyUnit * futureValues.ProfitWeight;

            var state = Array.ConvertAll(previous.OutgoingStateColumns, column => values[column]);
            var stateDuals = solver.Duals[part.FirstStateRow..(part.FirstStateRow + state.Length)];
            var cut = Cut.ThroughPoint(state, remainingValue, Array.ConvertAll(stateDuals, dual => -dual));
            futureValues[node.Stage + index, part.Node].TryAdd(cut, state, tolerance: 0);
        }
    }
}
