using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <param name="Duals">Those of the linear program that is left once the integers are fixed.</param>
internal sealed record TreeSolution(double Objective, double? Bound, double[] Values, double[] Duals, bool OutOfTime);

/// <summary>An unrolled tree, loaded into the solver.</summary>
internal sealed class TreeProgram : IDisposable
{
    private const int ColumnsForSecondOpinion = 3000;

    private readonly TreeObjective objective;
    private readonly Highs highs;

    public TreeProgram(Problem problem, int firstStage, Branch[] fan, IReadOnlyList<double> levels, double gap)
    {
        Tree = new UnrolledTree(problem, firstStage, fan, levels);
        objective = new TreeObjective(problem, Tree);
        highs = new Highs(Tree.Program, objective.Coefficients);
        highs.SetOption("mip_rel_gap", gap.ToString("R", System.Globalization.CultureInfo.InvariantCulture));
        if (problem is { IsLive: true, Chronological: true } && Integers.Count == 0)
        {
            highs.UseInteriorPoint();
        }
    }

    public UnrolledTree Tree { get; }

    private SortedSet<int> Integers => Tree.Program.IntegerColumns;

    public void FixColumn(int column, double value) => highs.SetColumnBounds(column, value, value);

    /// <summary>Null if the program is infeasible.</summary>
    public TreeSolution? Solve(TimeSpan limit)
    {
        var status = highs.Run(limit);
        if (status == SolverStatus.Infeasible)
        {
            return null;
        }

        if (Integers.Count == 0)
        {
            var (values, duals) = status == SolverStatus.Optimal ? highs.ReadSolution() : throw OutOfTime(limit);
            var optimum = highs.Objective + objective.TieBreakCost(values);
            return new TreeSolution(optimum, optimum, values, duals, false);
        }

        // With CVaR rows, HiGHS proves a wrong optimum for about one small case in 4,000, and for others without its presolve than with it.
        if (
            status == SolverStatus.Optimal
            && objective.RiskColumn is not null
            && Tree.Program.Lower.Count < ColumnsForSecondOpinion
        )
        {
            highs.SetPresolve(on: false);
            highs.SetStartSolution(highs.ReadSolution().Values);
            status = highs.Run(limit);
            highs.SetPresolve(on: true);
        }

        // With no incumbent yet, offering nothing is a plan.
        var bound = highs.IntegerBound;
        var polished = SolveWithFixedIntegers(
            highs.HasSolution ? highs.ReadSolution().Values : new double[Tree.Program.Lower.Count]
        );
        return polished is null
            ? status == SolverStatus.OutOfTime
                ? throw OutOfTime(limit)
                : null
            : polished with
            {
                Bound =
                    Math.Abs(bound) < 1e20
                        ? Math.Max(bound + objective.TieBreakCost(polished.Values), polished.Objective)
                        : null,
                OutOfTime = status == SolverStatus.OutOfTime,
            };
    }

    /// <summary>Among the plans as good as this one, that with the highest expected profit. The duals stay those of the objective.</summary>
    public TreeSolution BreakTies(TreeSolution best, TimeSpan limit)
    {
        if (objective.RiskColumn is not { } measure)
        {
            return best;
        }

        highs.SetColumnBounds(
            measure,
            best.Values[measure] - (1e-10 * Math.Max(1, Math.Abs(best.Values[measure]))),
            double.PositiveInfinity
        );
        highs.SetObjective(objective.ExpectedProfitCoefficients);
        highs.SetStartSolution(best.Values);
        var outOfTime = highs.Run(limit) == SolverStatus.OutOfTime;
        var values =
            !highs.HasSolution ? null
            : Integers.Count == 0 ? highs.ReadSolution().Values
            : SolveWithFixedIntegers(highs.ReadSolution().Values)?.Values;
        return best with { Values = values ?? best.Values, OutOfTime = best.OutOfTime || outOfTime };
    }

    public void Dispose() => highs.Dispose();

    private static TimeoutException OutOfTime(TimeSpan limit) =>
        new($"'extensive' found no plan in {limit.TotalSeconds:0.###} s. Allow more time with --time-limit.");

    /// <summary>The linear program that is left with the integers at some values. Null if it is infeasible.</summary>
    public TreeSolution? SolveWithFixedIntegers(double[] values)
    {
        foreach (var column in Integers)
        {
            highs.SetInteger(column, false);
            FixColumn(column, Math.Round(values[column]));
        }

        TreeSolution? result = null;
        if (highs.Run(Timeout.InfiniteTimeSpan) == SolverStatus.Optimal)
        {
            var (polished, duals) = highs.ReadSolution();
            result = new TreeSolution(highs.Objective + objective.TieBreakCost(polished), null, polished, duals, false);
        }

        foreach (var column in Integers)
        {
            highs.SetInteger(column, true);
            highs.SetColumnBounds(column, 0, Tree.Program.Upper[column]);
        }

        return result;
    }
}
