using System.Globalization;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>A solution of the extensive form.</summary>
/// <param name="Bound">What no solution can exceed, or null if nothing has been proven.</param>
/// <param name="Values">By column, its value.</param>
/// <param name="Duals">By row, its dual in the linear program that is left once the integers are fixed.</param>
/// <param name="HitTimeLimit">Whether the time limit ended the search.</param>
internal sealed record TreeSolution(
    double Objective,
    double? Bound,
    double[] Values,
    double[] Duals,
    bool HitTimeLimit
);

/// <summary>Loads an unrolled tree and its objective into the HiGHS solver, and solves it.</summary>
internal sealed class TreeProgram : IDisposable
{
    // A risk-averse program with fewer columns is cheap enough to be solved twice.
    private const int MaxColumnsForSecondSolve = 3000;

    // From this size on, a number from HiGHS stands for infinity.
    private const double HighsInfinity = 1e20;

    // While ties are broken, the risk measure may fall by this share, so that rounding does not exclude the optimum.
    private const double TieTolerance = 1e-10;

    private readonly TreeObjective objective;
    private readonly Highs highs;

    /// <param name="gap">The relative gap at which the search for whole numbers may stop.</param>
    public TreeProgram(Problem problem, UnrolledTree tree, double gap)
    {
        Tree = tree;
        objective = new TreeObjective(problem, tree);
        highs = new Highs(tree.Program, objective.Coefficients);
        highs.SetOption(HighsOptions.MipRelativeGap, gap.ToString("R", CultureInfo.InvariantCulture));

        // The simplex method is very slow on a long chain of hourly water balances.
        if (problem.IsLive && problem.Chronological && IsLinear)
        {
            highs.UseInteriorPoint();
        }
    }

    public UnrolledTree Tree { get; }

    private bool IsLinear => Tree.Program.IntegerColumns.Count == 0;

    private int ColumnCount => Tree.Program.Lower.Count;

    public void FixColumn(int column, double value) => highs.SetColumnBounds(column, value, value);

    /// <summary>Returns the best solution that is found in time, or null if the program is infeasible.</summary>
    /// <exception cref="TimeoutException">The time ran out before any solution was found.</exception>
    public TreeSolution? Solve(TimeSpan limit) => IsLinear ? SolveLinear(limit) : SolveMixedInteger(limit);

    /// <summary>Solves the linear program that is left with the integers fixed, and then frees them again.</summary>
    /// <param name="values">By column, a value. Only those of the integer columns are read, and rounded.</param>
    /// <returns>The solution, without a bound, or null if these integers are infeasible.</returns>
    public TreeSolution? SolveWithFixedIntegers(double[] values)
    {
        foreach (var column in Tree.Program.IntegerColumns)
        {
            highs.SetInteger(column, integer: false);
            FixColumn(column, Math.Round(values[column]));
        }

        var status = highs.Run(Timeout.InfiniteTimeSpan);
        var solution = status == SolverStatus.Optimal ? ReadLinearSolution() : null;

        foreach (var column in Tree.Program.IntegerColumns)
        {
            highs.SetInteger(column, integer: true);
            highs.SetColumnBounds(column, 0, Tree.Program.Upper[column]);
        }

        return solution;
    }

    /// <summary>
    /// Among the solutions whose risk measure is as good as that of <paramref name="best"/>, finds the one with the
    /// highest expected profit. A pure CVaR has many, since it ignores all but the worst scenarios.
    /// </summary>
    /// <remarks>
    /// The objective and the duals stay those of the risk measure. The solver is left with the changed program, so
    /// this must be the last solve.
    /// </remarks>
    public TreeSolution BreakTies(TreeSolution best, TimeSpan limit)
    {
        if (objective.RiskColumn is not { } riskColumn)
        {
            return best;
        }

        var riskMeasure = best.Values[riskColumn];
        var minRiskMeasure = riskMeasure - (TieTolerance * Math.Max(1, Math.Abs(riskMeasure)));
        highs.SetColumnBounds(riskColumn, minRiskMeasure, double.PositiveInfinity);
        highs.SetObjective(objective.ExpectedProfitCoefficients);
        highs.SetStartSolution(best.Values);

        var status = highs.Run(limit);
        var values = ReadValuesWithExactIntegers() ?? best.Values;
        return best with { Values = values, HitTimeLimit = best.HitTimeLimit || status == SolverStatus.OutOfTime };
    }

    public void Dispose() => highs.Dispose();

    private static TimeoutException CreateTimeoutError(TimeSpan limit) =>
        new($"'extensive' found no plan in {limit.TotalSeconds:0.###} s. Allow more time with --time-limit.");

    private TreeSolution? SolveLinear(TimeSpan limit)
    {
        var status = highs.Run(limit);
        if (status == SolverStatus.Infeasible)
        {
            return null;
        }

        if (status != SolverStatus.Optimal)
        {
            throw CreateTimeoutError(limit);
        }

        var solution = ReadLinearSolution();
        return solution with { Bound = solution.Objective };
    }

    private TreeSolution? SolveMixedInteger(TimeSpan limit)
    {
        var status = highs.Run(limit);
        if (status == SolverStatus.Infeasible)
        {
            return null;
        }

        var isRiskAverse = objective.RiskColumn is not null;
        if (status == SolverStatus.Optimal && isRiskAverse && ColumnCount < MaxColumnsForSecondSolve)
        {
            status = SolveAgainWithoutPresolve(limit);
        }

        var solverBound = highs.IntegerBound;
        var isOutOfTime = status == SolverStatus.OutOfTime;

        // If the search has found no solution yet, all integers at zero may still give one: it offers no reserve.
        // Solving with the integers fixed also gives the duals, which a mixed-integer program does not have.
        var incumbent = highs.HasSolution ? highs.ReadSolution().Values : new double[ColumnCount];
        var solution = SolveWithFixedIntegers(incumbent);
        if (solution is not null)
        {
            return solution with { Bound = ToObjectiveBound(solverBound, solution), HitTimeLimit = isOutOfTime };
        }

        if (isOutOfTime)
        {
            throw CreateTimeoutError(limit);
        }

        return null;
    }

    /// <summary>
    /// With CVaR rows, HiGHS proves a wrong optimum for about one small case in 4,000. Without its presolve it errs on
    /// other cases, so a second solve that starts from the first one's solution catches the error.
    /// </summary>
    private SolverStatus SolveAgainWithoutPresolve(TimeSpan limit)
    {
        highs.SetPresolve(on: false);
        highs.SetStartSolution(highs.ReadSolution().Values);
        var status = highs.Run(limit);
        highs.SetPresolve(on: true);
        return status;
    }

    /// <summary>Takes the tie-break costs out of the solver's bound. Returns null if it has proven none.</summary>
    private double? ToObjectiveBound(double solverBound, TreeSolution solution)
    {
        var isFinite = Math.Abs(solverBound) < HighsInfinity;
        return isFinite ? solverBound + objective.TieBreakCost(solution.Values) : null;
    }

    private TreeSolution ReadLinearSolution()
    {
        var (values, duals) = highs.ReadSolution();
        var objectiveValue = highs.Objective + objective.TieBreakCost(values);
        return new TreeSolution(objectiveValue, Bound: null, values, duals, HitTimeLimit: false);
    }

    /// <summary>Returns the last run's values, solved again with rounded integers, or null if it has none.</summary>
    private double[]? ReadValuesWithExactIntegers()
    {
        if (!highs.HasSolution)
        {
            return null;
        }

        var values = highs.ReadSolution().Values;
        return IsLinear ? values : SolveWithFixedIntegers(values)?.Values;
    }
}
